using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;

namespace VppWorker.Dispatch.Simulation;

/// <summary>A pool that exists only in memory. What the worker would publish goes to <paramref name="publish"/>.</summary>
internal sealed class MemoryPool(IEnumerable<TripState> start, Action<PoolChanges> publish) : IPoolStore
{
    private long revisions;

    public Dictionary<string, TripState> Trips => field ??= start.Select(Numbered).ToDictionary(trip => trip.TripId);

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
            Trips[trip.TripId] = isRevised ? Numbered(trip) : trip;
        }

        publish(changes);
    }

    public Task<List<TripState>> FindTripsAsync(string[] tripIds) => Found(tripIds.Select(Trips.GetValueOrDefault).OfType<TripState>());

    public Task<List<TripState>> FindByPlansAsync(Guid[] planIds) =>
        Found(Trips.Values.Where(trip => trip.Assignment is { } assignment && planIds.Contains(assignment.PlanId)));

    public Task<List<TripState>> FindReplanningAsync() => Found(Trips.Values.Where(trip => trip.Assignment is { Replanning: true }));

    public Task<List<TripState>> FindDueForReviewAsync(DateTimeOffset time) => Found(Trips.Values.Where(trip => trip.ReviewAt <= time));

    public Task<List<Assignment>> FindPublishedAsync(DateTimeOffset from, DateTimeOffset leavingBy, string[] vehicleIds)
    {
        HashSet<string?> vehicles = [.. vehicleIds];
        return Found(
            Assignments.Where(trip => trip.Arrival >= from && (trip.Departure <= leavingBy || vehicles.Contains(trip.Trip.VehicleId))));
    }

    public Task<List<(string TripId, BatchStamp Batch)>> FindWaitingAsync(string[] tripIds)
    {
        HashSet<string> wanted = [.. tripIds];
        return Found(Waiting.SelectMany(entry => entry.TripIds.Where(wanted.Contains).Select(tripId => (tripId, entry.Batch))));
    }

    public Task<DateTimeOffset?> FirstDepartureAsync(string[] tripIds) =>
        Task.FromResult(tripIds.Min(tripId => Trips.GetValueOrDefault(tripId)?.Assignment?.Departure));

    private TripState Numbered(TripState trip)
    {
        revisions++;
        return trip.Assignment is null ? trip : trip with { Assignment = trip.Assignment with { Id = revisions } };
    }

    private static Task<List<T>> Found<T>(IEnumerable<T> items) => Task.FromResult(items.ToList());
}
