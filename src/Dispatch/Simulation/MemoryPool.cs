using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;

namespace VppWorker.Dispatch.Simulation;

/// <summary>A pool that exists only in memory. As in the database, what a report looks for is indexed.</summary>
internal sealed class MemoryPool : IPoolStore
{
    private readonly Action<PoolChanges> publish;
    private readonly Dictionary<string, TripState> trips = [];
    private readonly TripIndex<Guid> byPlan = new();
    private readonly TripIndex<string> byVehicle = new();
    private readonly HashSet<string> replanning = [];
    private readonly Dictionary<string, Track> tracks = [];
    private readonly Dictionary<(int NetworkId, int Edge), RoadSeen> roadsSeen = [];
    private long revisions;

    /// <param name="start">Its trips so far.</param>
    /// <param name="publish">Is given what the worker would publish.</param>
    public MemoryPool(IEnumerable<TripState> start, Action<PoolChanges> publish)
    {
        this.publish = publish;
        foreach (TripState trip in start)
            Put(Numbered(trip));
    }

    public IReadOnlyDictionary<string, TripState> Trips => trips;

    public bool HasReplanning => replanning.Count > 0;

    /// <summary>The entries of the windows that are not planned yet.</summary>
    public List<WindowEntry> Waiting { get; } = [];

    public IEnumerable<Assignment> Assignments => Trips.Values.Select(trip => trip.Assignment).OfType<Assignment>();

    public void Save(PoolChanges changes)
    {
        // As in the database, each revision gets a number of its own.
        HashSet<string> revised = [.. changes.Revisions.Select(revision => revision.TripId)];
        foreach (TripState trip in changes.Trips)
        {
            bool isRevised = trip.Assignment is not null && revised.Contains(trip.TripId);
            Put(isRevised ? Numbered(trip) : trip);
        }

        foreach ((string tripId, Track track) in changes.Tracks)
            tracks[tripId] = track;
        foreach (RoadSeen road in changes.RoadsSeen)
            roadsSeen[(road.NetworkId, road.Edge)] = road;
        publish(changes);
    }

    /// <summary>As the worker's retention does, it spares a plan with a trip that arrives later, and all who may have met one.</summary>
    public void ForgetBefore(DateTimeOffset time)
    {
        DateTimeOffset cutOff = Assignments.Where(trip => trip.Arrival >= time).Select(trip => trip.Departure).Append(time).Min();
        HashSet<Guid?> livePlans = [.. Assignments.Where(trip => trip.Arrival >= cutOff).Select(trip => trip.PlanId)];
        foreach (TripState trip in trips.Values.Where(trip => trip.Order.ReceivedAt < cutOff && !(trip.Departure >= cutOff)))
        {
            if (livePlans.Contains(trip.Assignment?.PlanId))
                continue;
            Unindex(trip.TripId);
            trips.Remove(trip.TripId);
            tracks.Remove(trip.TripId);
        }
    }

    public Task<List<TripState>> FindTripsAsync(string[] tripIds) => Found(tripIds.Select(Trips.GetValueOrDefault).OfType<TripState>());

    public Task<Dictionary<string, Track>> FindTracksAsync(string[] tripIds) =>
        Task.FromResult(tripIds.Where(tracks.ContainsKey).ToDictionary(tripId => tripId, tripId => tracks[tripId]));

    public Task<List<RoadSeen>> FindRoadsSeenAsync(DateTimeOffset from) =>
        Found(roadsSeen.Values.Where(road => road.At >= from.ToUnixTimeMilliseconds()));

    public Task<List<TripState>> FindByPlansAsync(Guid[] planIds) => Found(byPlan.Find(planIds).Select(tripId => trips[tripId]));

    public Task<List<TripState>> FindReplanningAsync() => Found(replanning.Select(tripId => trips[tripId]));

    public Task<List<TripState>> FindDueForReviewAsync(DateTimeOffset time) => Found(Trips.Values.Where(trip => trip.ReviewAt <= time));

    public Task<List<Assignment>> FindPublishedAsync(DateTimeOffset from, DateTimeOffset leavingBy, string[] vehicleIds)
    {
        HashSet<string?> vehicles = [.. vehicleIds];
        IEnumerable<Assignment> candidates = leavingBy == DateTimeOffset.MinValue
            ? byVehicle.Find(vehicleIds).Select(tripId => trips[tripId].Assignment!)
            : Assignments;
        return Found(
            candidates.Where(trip => trip.Arrival >= from && (trip.Departure <= leavingBy || vehicles.Contains(trip.Trip.VehicleId))));
    }

    public Task<List<(string TripId, BatchStamp Batch)>> FindWaitingAsync(string[] tripIds)
    {
        HashSet<string> wanted = [.. tripIds];
        return Found(Waiting.SelectMany(entry => entry.TripIds.Where(wanted.Contains).Select(tripId => (tripId, entry.Batch))));
    }

    public Task<DateTimeOffset?> FirstDepartureAsync(string[] tripIds) =>
        Task.FromResult(tripIds.Min(tripId => Trips.GetValueOrDefault(tripId)?.Assignment?.Departure));

    private void Put(TripState trip)
    {
        Unindex(trip.TripId);
        trips[trip.TripId] = trip;
        if (trip.Assignment is not { } assignment)
            return;

        byPlan.Add(assignment.PlanId, trip.TripId);
        if (assignment.Trip.VehicleId is { } vehicleId)
            byVehicle.Add(vehicleId, trip.TripId);
        if (assignment.Replanning)
            replanning.Add(trip.TripId);
    }

    private void Unindex(string tripId)
    {
        if (trips.GetValueOrDefault(tripId)?.Assignment is not { } assignment)
            return;

        byPlan.Remove(assignment.PlanId, tripId);
        if (assignment.Trip.VehicleId is { } vehicleId)
            byVehicle.Remove(vehicleId, tripId);
        replanning.Remove(tripId);
    }

    private TripState Numbered(TripState trip)
    {
        revisions++;
        return trip.Assignment is null ? trip : trip with { Assignment = trip.Assignment with { Id = revisions } };
    }

    private static Task<List<T>> Found<T>(IEnumerable<T> items) => Task.FromResult(items.ToList());
}
