using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Formats;
using VppWorker.Formats.Plans;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Plans;
using VppWorker.Persistence.Pools;
using VppWorker.Solver;
using VppWorker.Worker.Planning;

namespace VppWorker.Worker.Replay;

/// <summary>A stored plan made again from its recorded input. It is exact when no option that bears on the plan was changed.</summary>
internal sealed record PlanReplay(PlanDocument Original, PlanDocument Plan, NetworkVersion Network, bool IsExact)
{
    /// <summary>The same routes, times, platoons and costs.</summary>
    public bool Matches =>
        Plan.Cost == Original.Cost
        && Plan.Trips.Count == Original.Trips.Count
        && Plan.Trips.Zip(Original.Trips).All(pair => IsSame(pair.First, pair.Second))
        && Plan.Platoons.Select(platoon => platoon.PlatoonId).SequenceEqual(Original.Platoons.Select(platoon => platoon.PlatoonId))
        && Plan.Rejected.Select(trip => (trip.TripId, trip.Code)).SequenceEqual(Original.Rejected.Select(trip => (trip.TripId, trip.Code)));

    /// <summary>Plans it again, and stores the result as a replay.</summary>
    public static async Task<PlanReplay> RunAsync(
        Database database, NetworkCache networks, StoredPlan stored, Func<PlanOptions, PlanOptions> change, CancellationToken cancellation)
    {
        PlanDocument original = stored.Document;
        PlanRecipe recorded = stored.Recipe
            ?? throw new InputException($"plan {original.PlanId} sums up a replay of {stored.ReplayOf}; replay those instead.");
        List<Assignment> published = await FindPublishedAsync(database, stored, recorded.Input, cancellation);
        var network = new NetworkVersion(stored.NetworkId, await networks.GetAsync(stored.NetworkId, cancellation));

        PlanOptions options = change(recorded.Options);
        bool isExact = (options with { Threads = 1 }).Resolved() == (recorded.Options with { Threads = 1 }).Resolved();

        // The recorded work is that of the method that made the plan. After a fallback, that is not the one asked for.
        PlanOptions toRun = isExact ? options with { Algorithm = original.Algorithm } : options;
        PlanningProblem problem = recorded.Input.ToProblem(network, toRun.ToSolverOptions(), published);
        SolverRun run = PlanRunner.Solve(
            new SolveRequest(problem, TimeSpan.FromSeconds(options.TimeLimitSeconds)),
            new PlanningControl { StopAfterWork = isExact ? WorkOf(original) : null },
            fallBackToAuto: options.Algorithm == recorded.Options.Algorithm,
            cancellation);
        cancellation.ThrowIfCancellationRequested();

        PlanDocument plan = run.ToDocument(network.Roads, options, recorded.Input.Refused);
        if (isExact && original.Fallback is not null)
            plan = plan with { Fallback = original.Fallback, Options = plan.Options with { Algorithm = original.Options.Algorithm } };

        var replay = new StoredPlan(stored.Pool, network.Id, plan, recorded with { Options = options })
        {
            ReplayOf = $"plan {original.PlanId}",
        };
        await database.AddReplayAsync(replay, TimeProvider.System.Now(), cancellation);
        return new PlanReplay(original, plan, network, isExact);
    }

    /// <summary>Work stands in for the clock, also for a plan that ran to its end: this machine may be slower.</summary>
    private static long WorkOf(PlanDocument plan) => plan.StopReason == StopReasons.Completed ? long.MaxValue : plan.WorkDone;

    private static async Task<List<Assignment>> FindPublishedAsync(
        Database database, StoredPlan stored, PlanInput input, CancellationToken cancellation)
    {
        await using PoolTransaction view = await PoolStore.Uncached(database).SnapshotAsync(stored.Pool, cancellation);
        List<Assignment> published = await view.FindRevisionsAsync(input.Published);
        if (published.Count < input.Published.Count)
        {
            throw new InputException(
                $"plan {stored.Document.PlanId} cannot be replayed: trips that it could join are past the retention period.");
        }

        return published;
    }

    private static bool IsSame(PlannedTripDocument one, PlannedTripDocument other) =>
        one.TripId == other.TripId
        && one.Nodes.SequenceEqual(other.Nodes)
        && one.SkippedAtStart == other.SkippedAtStart
        && one.SkippedAtEnd == other.SkippedAtEnd
        && one.Departure == other.Departure
        && one.Arrival == other.Arrival
        && one.Waits.SequenceEqual(other.Waits)
        && one.Cost == other.Cost
        && one.Share == other.Share;
}
