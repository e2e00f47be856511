using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Pools;

/// <summary>One consistent view of one pool: a transaction in the worker, plain memory in a simulation.</summary>
internal interface IPoolStore
{
    /// <summary>Every new revision is above this. It is 0 until a restore from a backup has forgotten published ones.</summary>
    int RevisionFloor => 0;

    Task<List<TripState>> FindTripsAsync(string[] tripIds);

    Task<Dictionary<string, Track>> FindTracksAsync(string[] tripIds);

    /// <summary>What vehicles have seen of the roads from some time on.</summary>
    Task<List<RoadSeen>> FindRoadsSeenAsync(DateTimeOffset from);

    /// <summary>The trips whose assignment comes from one of these plans.</summary>
    Task<List<TripState>> FindByPlansAsync(Guid[] planIds);

    /// <summary>The trips that wait to be planned again.</summary>
    Task<List<TripState>> FindReplanningAsync();

    /// <summary>The trips whose <see cref="TripState.ReviewAt"/> is no later than this.</summary>
    Task<List<TripState>> FindDueForReviewAsync(DateTimeOffset time);

    /// <summary>
    /// The assignments that arrive at <paramref name="from"/> or later, and that either leave by <paramref name="leavingBy"/> or belong
    /// to one of the vehicles.
    /// </summary>
    Task<List<Assignment>> FindPublishedAsync(DateTimeOffset from, DateTimeOffset leavingBy, string[] vehicleIds);

    /// <summary>The versions of these trips in windows that are not planned yet.</summary>
    Task<List<(string TripId, BatchStamp Batch)>> FindWaitingAsync(string[] tripIds);

    /// <summary>The first departure among the assignments of these trips.</summary>
    Task<DateTimeOffset?> FirstDepartureAsync(string[] tripIds);
}
