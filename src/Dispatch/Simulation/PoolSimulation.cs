using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Intake;
using VppWorker.Dispatch.Planning;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Reviews;
using VppWorker.Dispatch.Windows;

namespace VppWorker.Dispatch.Simulation;

/// <summary>The worker's own rules, run on one pool in memory and on a simulated clock, in which a solve takes no time.</summary>
internal sealed class PoolSimulation(
    MemoryPool pool, string networkName, INetworkSource networks, DispatchRules rules, Solve solve, CancellationToken cancellation)
{
    /// <summary>Those with trips in a window that is not planned yet.</summary>
    private readonly Dictionary<long, Batch> batches = [];
    private readonly EarlyClose earlyClose = new(rules);
    private readonly Queue<Window> line = [];
    private Window? open;
    private int? networkId;

    /// <summary>The plans made so far, without their trips and platoons: the pool has those.</summary>
    public List<SolverRun> Runs { get; } = [];

    /// <summary>Is given each planned window once its changes are saved. <see cref="Runs"/> then stays empty.</summary>
    public Action<SolvedWindow>? Planned { get; init; }

    /// <summary>When the open window closes, or trips are due to be planned again ahead, whichever is first.</summary>
    public DateTimeOffset? NextClosing => new[] { open?.ClosesAt, NextReview }.Min();

    private DateTimeOffset? NextReview { get; set; }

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

        await CarryOverAsync(network, now);
        Urgency urgency = earlyClose.ForDeadlines(earlyClose.TripsAtRisk(batch, now), network.Roads, now, cancellation)
            .And(earlyClose.ForWaitingVehicles(batch, now))
            .And(EarlyClose.ForAmendments(batch, await earlyClose.FindAmendedAsync(pool, batch.TripIds(), now)));
        await BatchEffects.ApplyAsync(book, batch, rules, now);
        pool.Save(book.Close());

        var windows = new WindowFiller(open, rules.Window);
        windows.Add(batch, urgency, now);
        if (windows.Entries.Count > 0)
            batches[batch.Stamp.Id] = batch with { Reports = [] };
        await PlanDueAsync(windows, now);
    }

    /// <summary>Plans the windows that are due by then.</summary>
    public async Task AdvanceToAsync(DateTimeOffset time)
    {
        while (NextClosing is { } closing && closing <= time)
            await PlanDueAsync(new WindowFiller(open, rules.Window), closing);
    }

    /// <summary>Carries the trips over to a version of the network, if it is new to the pool. Each batch does so for the latest.</summary>
    public async Task CarryOverAsync(NetworkVersion network, DateTimeOffset now)
    {
        bool isNew = networkId is not null && networkId != network.Id;
        networkId = network.Id;
        if (!isNew)
            return;

        line.Enqueue(Window.For(WindowTask.NewNetwork, rules.Window, now));
        await PlanDueAsync(new WindowFiller(open, rules.Window), now);
    }

    private async Task PlanDueAsync(WindowFiller windows, DateTimeOffset now)
    {
        windows.CloseIfDue(now);
        open = windows.Open;
        pool.Waiting.AddRange(windows.Entries);
        windows.Closed.ForEach(line.Enqueue);
        if (NextReview <= now)
            Save(await ReviewsAhead.StartDueAsync(new TripBook(pool, networks, cancellation), now), now);

        while (line.Count > 0 || pool.HasReplanning)
            await PlanAsync(line.TryDequeue(out Window? window) ? window : Window.ForReplans(rules.Window, now), now);
    }

    private async Task PlanAsync(Window window, DateTimeOffset now)
    {
        var content = new WindowContent { Task = window.Task };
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
                Store(window, solved, changes, now);
                return;
            }

            allowance = 2 * (solved.Draft.NotBefore - now - rules.Notice);
        }
    }

    private void Store(Window window, SolvedWindow solved, PoolChanges changes, DateTimeOffset now)
    {
        if (Planned is null && solved.Run is { } run)
            Runs.Add(run with { Plan = run.Plan with { Trips = [], Platoons = [], ReplacedPlatoons = [] } });
        pool.Waiting.RemoveAll(entry => entry.WindowId == window.Id);
        foreach (long planned in batches.Keys.Except(pool.Waiting.Select(entry => entry.Batch.Id)).ToList())
            batches.Remove(planned);
        Save(changes, now);
        Planned?.Invoke(solved);
    }

    private void Save(PoolChanges changes, DateTimeOffset now)
    {
        pool.Save(changes);
        foreach (WindowTask task in changes.NextTasks)
            line.Enqueue(Window.For(task, rules.Window, now));
        if (rules.ReplanAhead > TimeSpan.Zero)
            NextReview = pool.Trips.Values.Min(trip => trip.ReviewAt);
    }
}
