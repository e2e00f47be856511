using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Intake;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Tests;

/// <summary>Live dispatch of one pool, at the worker's defaults. After every single change it checks what a subscriber knows.</summary>
internal sealed class Desk : INetworkSource
{
    private const string NetworkName = "roads";

    private readonly List<RoadNetwork> networks;
    private readonly MemoryPool pool;
    private DispatchRules rules;
    private PoolSimulation simulation;
    private long batches;

    public Desk(RoadNetwork network, PlanningOptions? options = null, TimeSpan replanAhead = default)
    {
        networks = [network];
        PlanningOptions inForce = (options ?? new PlanningOptions()) with { MaxHold = TimeSpan.FromMinutes(5), Threads = 1 };
        rules = new DispatchRules(inForce, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000))
        {
            Notice = TimeSpan.FromMinutes(1),
            TimeLimit = TimeSpan.FromMinutes(1),
            ReplanAhead = replanAhead,
        };
        Checker = new PoolChecker(network, rules.Options, rules.Notice);
        pool = new MemoryPool([], Publish);
        simulation = new PoolSimulation(pool, NetworkName, this, rules, Solve, CancellationToken.None);
    }

    public DateTimeOffset Now { get; private set; } = TestNetworks.Start;

    public Subscriber Seen { get; } = new();

    public PoolChecker Checker { get; }

    /// <summary>Each solve takes one of these batches of cancellations or reports in before it ends.</summary>
    public Queue<Message> DuringSolves { get; } = [];

    /// <summary>Asked during each solve, with the ids of its trips. The reports that it gives arrive before the solve ends.</summary>
    public Func<HashSet<string>, List<Report>> ReportsDuringSolve { get; set; } = _ => [];

    public IReadOnlyList<Plan> Plans => simulation.Runs.ConvertAll(run => run.Plan);

    /// <summary>Leaves the window open.</summary>
    public async Task SendAsync(Message message)
    {
        await AdvanceToAsync(Now.AddMilliseconds(1));
        await simulation.ReceiveAsync(Receive(message));
    }

    /// <summary>Sends each batch in a window of its own.</summary>
    public async Task PlanAsync(params Message[] messages)
    {
        foreach (Message message in messages)
        {
            await SendAsync(message);
            await AdvanceToAsync(Now.AddSeconds(rules.Window.MaxSeconds));
        }
    }

    /// <summary>Imports a new version of the network. From then on the pool is checked against it, or else against the one given.</summary>
    public async Task ImportAsync(RoadNetwork network, RoadNetwork? checkedOn = null)
    {
        if (network != networks[^1])
            Checker.Network = checkedOn ?? network;
        networks.Add(network);
        await simulation.CarryOverAsync(new NetworkVersion(networks.Count, network), Now);
    }

    /// <summary>Plans the open window, and starts the worker again with other settings.</summary>
    public async Task RestartAsync(Func<PlanningOptions, PlanningOptions> change)
    {
        await AdvanceToAsync(Now.AddSeconds(rules.Window.MaxSeconds));
        rules = rules with { Options = change(rules.Options) };
        Checker.Options = rules.Options;
        simulation = new PoolSimulation(pool, NetworkName, this, rules, Solve, CancellationToken.None);
    }

    public async Task AdvanceToAsync(DateTimeOffset time)
    {
        // In steps, so that Now is the time at which a window is planned.
        while (simulation.NextClosing is { } closing && closing <= time)
        {
            Now = closing;
            await simulation.AdvanceToAsync(closing);
        }

        Now = time;
    }

    Task<NetworkVersion?> INetworkSource.LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation) =>
        Task.FromResult<NetworkVersion?>(new NetworkVersion(networks.Count, networks[^1]));

    Task<RoadNetwork> INetworkSource.GetAsync(int id, CancellationToken cancellation) => Task.FromResult(networks[id - 1]);

    private Batch Receive(Message message)
    {
        batches++;
        Checker.Hear(message);
        var stamp = new BatchStamp(batches, message.BatchId, message.SentAt, Now, TraceParent: null);
        return new Batch(stamp, NetworkName, message.Trips, message.Cancellations, Unreadable: [])
        {
            Reports = message.Reports,
            NotDeparted = message.NotDeparted,
            Replan = message.Replan,
        };
    }

    private SolverRun Solve(SolveRequest request, CancellationToken cancellation)
    {
        if (DuringSolves.TryDequeue(out Message? message))
            TakeIn(message);
        if (ReportsDuringSolve([.. request.Problem.Trips.Select(trip => trip.Id)]) is { Count: > 0 } reports)
            TakeIn(new Message([], []) { Reports = reports });

        Plan plan = Planner.Plan(request.Problem, control: null, cancellation);
        return new SolverRun(Guid.NewGuid(), plan, request.Problem.Options.Algorithm, TimeSpan.Zero);
    }

    private void TakeIn(Message message)
    {
        var book = new TripBook(pool, this, CancellationToken.None);
        BatchEffects.ApplyAsync(book, Receive(message), rules, Now).GetAwaiter().GetResult();
        pool.Save(book.Close());
    }

    private void Publish(PoolChanges changes)
    {
        int known = Seen.History.Count;
        Seen.Take(changes, Now);
        Checker.Remember(Seen.History.Skip(known));
        if (changes.Revisions.Count > 0)
            Checker.Check(Seen.Assigned, Seen.EverCancelled, Now);
    }
}
