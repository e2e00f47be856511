using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Planning;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Plans;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Plans;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using VppWorker.Solver;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Planning;

/// <summary>One attempt at a window: reads it, solves it with no transaction open, and stores the plan with its events in one.</summary>
internal sealed partial class WindowPlanner(
    Database database,
    PoolStore pools,
    INetworkSource networks,
    PoolWriter writer,
    DispatchSettings settings,
    DispatchRules rules,
    Solve solve,
    WorkerMetrics metrics,
    TimeProvider clock,
    ILogger<WindowPlanner> logger)
{
    public async Task PlanAsync(WindowAttempt attempt, SolveMode mode, CancellationToken cancellation)
    {
        var content = new WindowContent { Task = attempt.Task };
        List<BatchStamp> batches = await database.ReadEntriesAsync(
            attempt.WindowId, (batch, tripIds) => content.Add(batch.ToBatch(tripIds), tripIds), cancellation);
        using Activity? span = StartSpan(attempt, batches);
        span?.SetTag("vpp.trips", content.Versions.Count);

        NetworkVersion network = await networks.LatestAsync(attempt.Pool.Network, null, cancellation)
            ?? throw new InvalidDataException($"Network '{attempt.Pool.Network}' is no longer in the database.");
        var solver = new WindowSolver(ViewAsync, networks, rules, solve, cancellation) { Mode = mode };
        TimeSpan allowance = rules.Allowance(content.Versions.Count, network.Roads);
        while (true)
        {
            DateTimeOffset began = clock.Now();
            SolvedWindow solved = await solver.SolveAsync(content, network, began, notBefore: began + rules.Notice + allowance);
            StoredPlan? plan = PlanOf(attempt, solved, mode);
            span?.SetTag("vpp.plan.id", plan?.Document.PlanId);
            if (await TryStoreAsync(attempt, solved, plan, cancellation))
                return;

            TimeSpan took = clock.Now() - began;
            allowance = rules.Allowance(solved.Draft.Trips.Count, network.Roads) + (2 * took);
            LogOvertaken(attempt.WindowId, took.TotalSeconds);
        }

        async Task<WindowDraft> ViewAsync(Func<IPoolStore, Task<WindowDraft>> prepare)
        {
            await using PoolTransaction view = await pools.SnapshotAsync(attempt.Pool, cancellation);
            return await prepare(view);
        }
    }

    private static Activity? StartSpan(WindowAttempt attempt, List<BatchStamp> batches)
    {
        List<ActivityLink> links = [];
        foreach (BatchStamp batch in batches)
        {
            ActivityContext context = TraceContext.FromStored(batch.TraceParent).Span;
            if (context != default)
                links.Add(new ActivityLink(context, new ActivityTagsCollection { ["vpp.batch.id"] = batch.BatchId }));
        }

        return Pipeline.Spans.StartActivity("window", ActivityKind.Internal, parentContext: default, links: links)
            ?.SetTag("vpp.window.id", attempt.WindowId.ToString())
            .SetTag("vpp.window.attempt", attempt.Number)
            .SetTag("vpp.network", attempt.Pool.Network)
            .SetTag("vpp.pool", attempt.Pool.Name);
    }

    /// <summary>Null when the window had nothing left to solve.</summary>
    private StoredPlan? PlanOf(WindowAttempt attempt, SolvedWindow solved, SolveMode mode)
    {
        if (solved is not { Run: { } run, Input: { } input })
            return null;

        PlanOptions used = mode == SolveMode.AsConfigured
            ? settings.Options
            : settings.Options with { Algorithm = OptionsMapping.NameOf(Algorithm.Solo) };
        PlanDocument document = run.ToDocument(solved.Network.Roads, settings.Options, input.Refused);
        return new StoredPlan(attempt.Pool, solved.Network.Id, document, new PlanRecipe(used, input)) { WindowId = attempt.WindowId };
    }

    /// <summary>False if the window must be solved again.</summary>
    private async Task<bool> TryStoreAsync(WindowAttempt attempt, SolvedWindow solved, StoredPlan? plan, CancellationToken cancellation)
    {
        using Activity? span = Pipeline.Spans.StartActivity("store");
        await using PoolTransaction pool = await pools.LockAsync(attempt.Pool.Network, attempt.Pool.Name, cancellation);
        DateTimeOffset now = clock.Now();
        if (!await pool.MarkPlannedAsync(attempt.WindowId, now))
            return true;

        var commit = new WindowCommit(new TripBook(pool, networks, cancellation), solved, rules, now);
        if (await commit.ApplyAsync() is not { } changes)
            return false;

        // The window that an import put in line may have been planned before this one.
        if (await pool.HasNetworkAfterAsync(solved.Network.Id))
            changes.NextTasks.Add(WindowTask.NewNetwork);

        List<OutboxMessage> completed = [];
        if (plan is not null)
        {
            await pool.AddPlanAsync(plan, solved.Network.Roads, now);
            completed.Add(Events.Of(pool.Pool, plan.Document, now, Activity.Current?.Id));
        }

        await writer.CommitAsync(pool, changes, now, windowsMoved: true, completed);
        metrics.Planned(solved, plan?.Document, changes, clock.Now());
        if (plan?.Document is { } done)
        {
            double saving = done.SoloCost - done.Cost;
            LogPlanned(done.PlanId, pool.Pool.Network, pool.Pool.Name, done.Trips.Count, done.Rejected.Count, saving, done.SolveSeconds);
        }

        return true;
    }

    [LoggerMessage(
        LogLevel.Information,
        "Stored plan {PlanId} of {Network}/{Pool}: {Trips} trips, {Rejected} rejected, saving {Saving:0}, solved in {Seconds:0.000} s")]
    private partial void LogPlanned(string planId, string network, string pool, int trips, int rejected, double saving, double seconds);

    [LoggerMessage(
        LogLevel.Warning,
        "Window {WindowId} took {Seconds:0.0} s, too long for its first departures, and is solved again with later ones")]
    private partial void LogOvertaken(Guid windowId, double seconds);
}
