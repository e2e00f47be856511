using System.Runtime.CompilerServices;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Pools;

/// <summary>
/// A working copy of the trips that one change of a pool touches. It loads them as they are needed and writes nothing:
/// <see cref="Close"/> tells what differs, so a trip gets one revision however many steps changed it, and none if they cancel out.
/// </summary>
internal sealed class TripBook(IPoolStore store, INetworkSource networkSource, CancellationToken cancellation)
{
    /// <summary>A stored assignment outlasts a book, and each batch of positions looks at thousands of them.</summary>
    private static readonly ConditionalWeakTable<PlannedTrip, Schedule> Schedules = [];

    private readonly Dictionary<string, TripState?> original = [];
    private readonly Dictionary<string, TripState> changed = [];
    private readonly Dictionary<int, RoadNetwork> networks = [];
    private readonly HashSet<Guid> loadedPlans = [];
    private readonly List<Revision> cancellations = [];
    private readonly List<(BatchStamp Batch, Refusal Refusal)> refusals = [];
    private readonly List<ReportOutcome> reports = [];

    public IPoolStore Store => store;

    public TrackBook Tracks { get; } = new(store);

    /// <summary>The current assignments of all the trips that are loaded.</summary>
    public IEnumerable<Assignment> Assignments => original.Keys.Select(AssignmentOf).OfType<Assignment>();

    /// <summary>The trips that have been edited, each with its assignment as it was loaded.</summary>
    public IEnumerable<(TripState Trip, Assignment? Before)> Edits =>
        changed.Values.Select(trip => (trip, original[trip.TripId]?.Assignment));

    /// <summary>A trip that is loaded; null if the pool has never heard of it.</summary>
    public TripState? this[string tripId] => changed.GetValueOrDefault(tripId) ?? original[tripId];

    public Assignment? AssignmentOf(string tripId) => this[tripId]?.Assignment;

    /// <summary>What to plan a loaded trip again from: its request, held back by a late start that its assignment had room for.</summary>
    public Trip RequestOf(Assignment trip) => this[trip.TripId]?.ReadyAt is { } readyAt && readyAt > trip.ReadyAt
        ? trip.Request.NotLeavingBefore(Times.Earlier(readyAt, trip.Departure))
        : trip.Request;

    /// <summary>A loaded trip's assignment with that request.</summary>
    public Assignment AsReported(Assignment trip) => trip with { Request = RequestOf(trip) };

    /// <summary>Whether a loaded trip still asks for the same, and is to drive the same, as when a solve saw it.</summary>
    public bool IsAsSeen(Assignment seen) =>
        AssignmentOf(seen.TripId) is { } current
        && RequestOf(current) == seen.Request
        && current.ReachedIndex == seen.ReachedIndex
        && current.DrivesLike(seen.Trip);

    /// <summary>Whether a loaded trip can still be joined as a solve saw it: it has not been released, or given other times.</summary>
    public bool CanStillBeJoined(Assignment seen) =>
        AssignmentOf(seen.TripId) is { Replanning: false } current && current.Role == seen.Role && current.DrivesLike(seen.Trip);

    /// <summary>A loaded trip with the times that it has.</summary>
    public TripTimes TimesOf(Assignment trip) => new(trip, AsReported(trip).Duty, ScheduleOf(trip), trip.Easing);

    public bool IsLoaded(string tripId) => original.ContainsKey(tripId);

    public RoadNetwork NetworkOf(Assignment assignment) => networks[assignment.NetworkId];

    public Schedule ScheduleOf(Assignment assignment)
    {
        RoadNetwork network = NetworkOf(assignment);
        if (!Schedules.TryGetValue(assignment.Trip, out Schedule? schedule) || schedule.Network != network)
        {
            schedule = Schedule.Of(network, assignment.Trip);
            Schedules.AddOrUpdate(assignment.Trip, schedule);
        }

        return schedule;
    }

    public void AddNetwork(NetworkVersion network) => networks[network.Id] = network.Roads;

    public async Task LoadAsync(IEnumerable<string> tripIds)
    {
        string[] missing = [.. tripIds.Where(id => !IsLoaded(id)).Distinct()];
        if (missing.Length == 0)
            return;

        await AddAsync(await store.FindTripsAsync(missing));
        foreach (string id in missing)
            original.TryAdd(id, null);
    }

    /// <summary>Loads everyone who shares a platoon with one of these trips.</summary>
    public Task LoadPartnersAsync(IEnumerable<string> tripIds) => LoadAsync(tripIds.SelectMany(id => AssignmentOf(id)?.Partners() ?? []));

    public async Task LoadPlansAsync(IEnumerable<Guid> planIds)
    {
        Guid[] missing = [.. planIds.Except(loadedPlans)];
        if (missing.Length == 0)
            return;

        loadedPlans.UnionWith(missing);
        await AddAsync(await store.FindByPlansAsync(missing));
    }

    /// <summary>Loads the trips that wait to be planned again, and returns their assignments.</summary>
    public async Task<List<Assignment>> LoadReplanningAsync()
    {
        List<TripState> trips = await store.FindReplanningAsync();
        await AddAsync(trips);
        return [.. trips.Select(trip => trip.Assignment).OfType<Assignment>()];
    }

    /// <summary>Loads the trips that are due to be reviewed by then, and returns them.</summary>
    public async Task<List<TripState>> LoadDueForReviewAsync(DateTimeOffset time)
    {
        List<TripState> trips = await store.FindDueForReviewAsync(time);
        await AddAsync(trips);
        return trips;
    }

    /// <summary>The network of any assignment, loaded or not.</summary>
    public async Task<RoadNetwork> LoadNetworkAsync(Assignment assignment)
    {
        if (!networks.ContainsKey(assignment.NetworkId))
            networks[assignment.NetworkId] = await networkSource.GetAsync(assignment.NetworkId, cancellation);
        return NetworkOf(assignment);
    }

    /// <summary>By trip, the batches whose version of it is in a window that is not planned yet.</summary>
    public async Task<ILookup<string, BatchStamp>> FindWaitingAsync(string[] tripIds)
    {
        List<(string TripId, BatchStamp Batch)> waiting = tripIds.Length == 0 ? [] : await store.FindWaitingAsync(tripIds);
        return waiting.ToLookup(version => version.TripId, version => version.Batch);
    }

    /// <summary>As <see cref="IPoolStore.FindPublishedAsync"/>, but with this book's changes. It loads nothing.</summary>
    public async Task<List<Assignment>> FindCurrentAsync(DateTimeOffset from, DateTimeOffset leavingBy, string[] vehicleIds)
    {
        List<Assignment> stored = await store.FindPublishedAsync(from, leavingBy, vehicleIds);
        IEnumerable<Assignment> edited = changed.Values.Select(trip => trip.Assignment).OfType<Assignment>()
            .Where(trip => trip.Arrival >= from && (trip.Departure <= leavingBy || vehicleIds.Contains(trip.Trip.VehicleId)));
        return [.. stored.Where(trip => !changed.ContainsKey(trip.TripId)), .. edited];
    }

    /// <summary>By vehicle, the assignments of some vehicles that arrive at some time or later.</summary>
    public async Task<ILookup<string?, Assignment>> FindLegsAsync(IEnumerable<string?> vehicles, DateTimeOffset from)
    {
        string[] vehicleIds = [.. vehicles.OfType<string>().Distinct()];
        List<Assignment> legs = vehicleIds.Length == 0 ? [] : await FindCurrentAsync(from, DateTimeOffset.MinValue, vehicleIds);
        return legs.ToLookup(leg => leg.Trip.VehicleId);
    }

    public void Count(ReportOutcome outcome) => reports.Add(outcome);

    public void Put(TripState trip) => changed[trip.TripId] = trip;

    public void Put(Assignment assignment) =>
        Put(this[assignment.TripId]! with { Assignment = assignment, Departure = assignment.Departure });

    public void Remove(Assignment assignment) => Put(this[assignment.TripId]! with { Assignment = null });

    /// <summary>Takes back the admission of a version that cannot be planned, so that it outranks nothing that comes later.</summary>
    public void Reinstate(string tripId)
    {
        if (original[tripId] is { } before)
            Put(this[tripId]! with { Order = before.Order, Cancelled = before.Cancelled, Departure = before.Departure });
    }

    public void PutCancelled(TripState trip, BatchStamp batch)
    {
        int revision = NextRevision(trip);
        Put(trip with { Cancelled = true, Assignment = null, Revision = revision });
        cancellations.Add(new Revision(trip.TripId, revision, batch, Assignment: null, Network: null) { TripUnknown = !trip.Seen });
    }

    /// <summary>The trip must be loaded.</summary>
    public void Reject(BatchStamp batch, Refusal refusal) => refusals.Add((batch, refusal));

    /// <summary>What differs from the pool as it was loaded.</summary>
    public PoolChanges Close()
    {
        var changes = new PoolChanges();
        foreach ((BatchStamp batch, Refusal refusal) in refusals)
            changes.Rejections.Add(new Rejection(batch, refusal, StaysAssigned(refusal.TripId)));
        changes.Reports.AddRange(reports);
        Tracks.ListIn(changes);
        changes.Revisions.AddRange(cancellations);
        foreach (TripState trip in changed.Values.OrderBy(trip => trip.TripId, StringComparer.Ordinal))
            ListTripChange(trip, changes);
        ListPlatoonChanges(changes);
        return changes;
    }

    private static bool IsSame(Assignment now, Assignment? before) =>
        before is not null
        && now.PlanId == before.PlanId
        && now.Batch.Id == before.Batch.Id
        && now.Replanning == before.Replanning
        && now.Trip == before.Trip
        && now.Platoons.SequenceEqual(before.Platoons, PlatoonStretches.Comparer);

    private int NextRevision(TripState trip) => Math.Max(trip.Revision, store.RevisionFloor) + 1;

    private bool StaysAssigned(string tripId) =>
        original[tripId]?.Assignment is not null && AssignmentOf(tripId) is { IsCancelled: false };

    private void ListTripChange(TripState trip, PoolChanges changes)
    {
        TripState? before = original[trip.TripId];
        if (trip.Assignment is { } assignment && !IsSame(assignment, before?.Assignment))
        {
            int revision = NextRevision(trip);
            assignment = assignment with { Changes = assignment.Since(before?.Assignment) };
            changes.Trips.Add(trip with { Revision = revision, Assignment = assignment });
            changes.Revisions.Add(new Revision(trip.TripId, revision, assignment.Batch, assignment, NetworkOf(assignment)));
            return;
        }

        // An assignment that has not changed stays the stored one.
        TripState kept = trip.Assignment is null ? trip : trip with { Assignment = before?.Assignment };
        if (kept != before)
            changes.Trips.Add(kept);
    }

    private void ListPlatoonChanges(PoolChanges changes)
    {
        IEnumerable<Platoon> platoonsBefore = changed.Keys.SelectMany(id => original[id]?.Assignment?.Platoons ?? []);
        var listed = new HashSet<Platoon>(platoonsBefore, PlatoonStretches.Comparer);
        if (listed.Count > 0)
        {
            IEnumerable<Platoon> platoonsNow = Assignments.SelectMany(assignment => assignment.Platoons);
            changes.EndedPlatoonIds.AddRange(listed.Except(platoonsNow, PlatoonStretches.Comparer).Select(platoon => platoon.Id));
        }

        foreach (Assignment assignment in changed.Values.Select(trip => trip.Assignment).OfType<Assignment>())
        {
            foreach (Platoon platoon in assignment.Platoons)
            {
                if (listed.Add(platoon))
                    changes.NewPlatoons.Add((platoon, NetworkOf(assignment)));
            }
        }
    }

    private async Task AddAsync(List<TripState> trips)
    {
        foreach (TripState trip in trips)
        {
            original.TryAdd(trip.TripId, trip);
            if (trip.Assignment is { } assignment)
                await LoadNetworkAsync(assignment);
        }
    }
}
