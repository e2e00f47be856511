using VppWorker.Contracts.Plans;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Formats.Plans;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Plans;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Replay;

/// <summary>
/// One pool's batches, at the time and in a replay. The plan holds the last assignment that the replay gave each of their trips.
/// </summary>
internal sealed record ReplayedPool(Figures Original, Figures Replay, PlanDocument Plan, NetworkVersion Network)
{
    /// <summary>Batches that shared a window with these at the time, and that the replay lacks.</summary>
    public int OtherBatches { get; init; }
}

/// <summary>Runs stored batches through a <see cref="PoolSimulation"/> that starts from their pool as it then stood.</summary>
/// <param name="database">Read, but for the one row that stores the replay.</param>
/// <param name="networks">The stored networks.</param>
/// <param name="configured">The settings for batches that have no plan or window to take them from.</param>
/// <param name="change">From the original's settings to the replay's.</param>
internal sealed class BatchReplay(
    Database database, INetworkSource networks, DispatchSettings configured, Func<DispatchSettings, DispatchSettings> change)
{
    /// <summary>Null if the pool's network has never been imported.</summary>
    public async Task<ReplayedPool?> RunAsync(
        Pool pool, IReadOnlyList<StoredBatch> stored, string description, CancellationToken cancellation)
    {
        if (await networks.LatestAsync(pool.Network, null, cancellation) is not { } network)
            return null;

        Batch[] batches = [.. stored.Select(BatchMapping.ToBatch)];
        long[] rows = [.. batches.Select(batch => batch.Stamp.Id)];
        string[] tripIds = [.. batches.SelectMany(TripsNamedIn).Distinct()];
        OriginalRun original = await database.OriginalRunAsync(pool, rows, cancellation);
        DispatchSettings settings = change(SettingsOf(original));

        List<TripState> start = await database.TripsAsOfAsync(pool, batches[0].Stamp.ReceivedAt, tripIds, rows, cancellation);
        List<Refusal> refusals = [];
        var memory = new MemoryPool(start, changes => refusals.AddRange(changes.Rejections.Select(rejection => rejection.Refusal)));
        var simulation = new PoolSimulation(memory, pool.Network, networks, settings.ToRules(), PlanRunner.Solve, cancellation);
        foreach (Batch batch in batches)
            await simulation.ReceiveAsync(batch);
        await simulation.AdvanceToAsync(DateTimeOffset.MaxValue);

        List<Assignment> assignments = AssignmentsFrom(rows, memory.Trips.Values);
        if (assignments.Count > 0)
        {
            int newest = assignments.Max(trip => trip.NetworkId);
            network = new NetworkVersion(newest, await networks.GetAsync(newest, cancellation));
        }

        PlanDocument plan = SimulatedPlan.SumUp(assignments, refusals, simulation.Runs, network.Roads, settings.Options);
        var replay = new StoredPlan(pool, network.Id, plan, Recipe: null) { ReplayOf = description };
        await database.AddReplayAsync(replay, TimeProvider.System.Now(), cancellation);

        List<TripState> atTheTime = SettledAt(original, batches) is { } settled
            ? await database.TripsAsOfAsync(pool, settled, tripIds, exceptBatches: [], cancellation)
            : [];
        List<PlannedTripDocument> originalTrips = AssignmentsFrom(rows, atTheTime)
            .ConvertAll(trip => trip.Trip.ToDocument(network.Roads, trip.CostPerKm));
        return new ReplayedPool(
            new Figures(originalTrips, original.Plans, original.SolveSeconds),
            new Figures(plan.Trips, simulation.Runs.Count, plan.SolveSeconds),
            plan,
            network)
        {
            OtherBatches = original.OtherBatches,
        };
    }

    private static IEnumerable<string> TripsNamedIn(Batch batch) =>
        [.. batch.TripIds(), .. batch.Cancellations, .. batch.Reports.Select(report => report.TripId)];

    /// <summary>A report leaves no trace of when it was answered, which was just after it arrived.</summary>
    private static DateTimeOffset? SettledAt(OriginalRun original, Batch[] batches) => batches
        .Where(batch => batch.Reports.Count > 0)
        .Select(batch => (DateTimeOffset?)(batch.Stamp.ReceivedAt + DispatchRules.LeastAllowance))
        .Append(original.SettledAt)
        .Max();

    /// <summary>The assignments that stem from these batches, in order of trip id.</summary>
    private static List<Assignment> AssignmentsFrom(long[] batchRows, IEnumerable<TripState> trips)
    {
        HashSet<long> rows = [.. batchRows];
        return
        [
            .. trips.Select(trip => trip.Assignment)
                .OfType<Assignment>()
                .Where(trip => rows.Contains(trip.Batch.Id))
                .OrderBy(trip => trip.TripId, StringComparer.Ordinal),
        ];
    }

    private DispatchSettings SettingsOf(OriginalRun original)
    {
        PlanOptions options = (original.Options ?? configured.Options) with { Threads = null };
        WindowSettings window = original is { MaxSeconds: { } seconds, MaxTrips: { } trips }
            ? new WindowSettings { MaxSeconds = seconds, MaxTrips = trips }
            : configured.Window;
        return new DispatchSettings(options, window);
    }
}
