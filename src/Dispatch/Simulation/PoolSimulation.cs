using VppWorker.Dispatch.Planning;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;

namespace VppWorker.Dispatch.Simulation;

/// <summary>The worker's own rules, run on one pool in memory and on a simulated clock, in which a solve takes no time.</summary>
internal sealed class PoolSimulation(
    MemoryPool pool, string networkName, INetworkSource networks, DispatchRules rules, Solve solve, CancellationToken cancellation)
{
    private readonly Dictionary<long, Batch> batches = [];
    private readonly EarlyClose earlyClose = new(rules);
    private Window? open;

    /// <summary>The plans made so far, without their trips and platoons: the pool has those.</summary>
    public List<SolverRun> Runs { get; } = [];

    public DateTimeOffset? NextClosing => open?.ClosesAt;

    /// <summary>Moves the clock on to the batch's arrival, and takes it in. Batches must come in order of arrival.</summary>
    public async Task ReceiveAsync(Batch batch)
    {
        DateTimeOffset now = batch.Stamp.ReceivedAt;
        await AdvanceToAsync(now);
        var book = new TripBook(pool, networks, cancellation);
        if (await networks.LatestAsync(networkName, now, cancellation) is not { } network)
        {
            await BatchEffects.RejectForNetworkAsync(book, batch);
            pool.Save(book.Close());
            return;
        }

        DateTimeOffset forAmendments = await earlyClose.ForAmendmentsAsync(pool, batch.TripIds());
        DateTimeOffset forDeadlines = earlyClose.ForDeadlines(earlyClose.TripsAtRisk(batch, now), network.Roads, now, cancellation);
        await BatchEffects.ApplyAsync(book, batch, rules, now);
        pool.Save(book.Close());

        batches[batch.Stamp.Id] = batch;
        var windows = new WindowFiller(open, rules.Window);
        windows.Add(batch, Times.Earlier(forAmendments, forDeadlines), now);
        await PlanDueAsync(windows, now);
    }

    /// <summary>Lets the open window close, if it is due by then.</summary>
    public async Task AdvanceToAsync(DateTimeOffset time)
    {
        if (NextClosing is { } closing && closing <= time)
            await PlanDueAsync(new WindowFiller(open, rules.Window), closing);
    }

    private async Task PlanDueAsync(WindowFiller windows, DateTimeOffset now)
    {
        windows.CloseIfDue(now);
        open = windows.Open;
        pool.Waiting.AddRange(windows.Entries);
        foreach (Window window in windows.Closed)
            await PlanAsync(window, now);
        while (pool.Assignments.Any(trip => trip.Replanning))
            await PlanAsync(Window.ForReplans(rules.Window, now), now);
    }

    private async Task PlanAsync(Window window, DateTimeOffset now)
    {
        var content = new WindowContent();
        foreach (WindowEntry entry in pool.Waiting.Where(entry => entry.WindowId == window.Id))
            content.Add(batches[entry.Batch.Id], entry.TripIds);

        NetworkVersion network = (await networks.LatestAsync(networkName, now, cancellation))!;
        var solver = new WindowSolver(prepare => prepare(pool), networks, rules, solve, cancellation);
        TimeSpan allowance = rules.Allowance(content.Versions.Count, network.Roads);
        while (true)
        {
            SolvedWindow solved = await solver.SolveAsync(content, network, now, notBefore: now + rules.Notice + allowance);
            var commit = new WindowCommit(new TripBook(pool, networks, cancellation), solved, rules, now);
            if (await commit.ApplyAsync() is { } changes)
            {
                Store(window, solved.Run, changes);
                return;
            }

            allowance *= 2;
        }
    }

    private void Store(Window window, SolverRun? run, PoolChanges changes)
    {
        if (run is not null)
            Runs.Add(run with { Plan = run.Plan with { Trips = [], Platoons = [], ReplacedPlatoons = [] } });
        pool.Waiting.RemoveAll(entry => entry.WindowId == window.Id);
        pool.Save(changes);
    }
}
