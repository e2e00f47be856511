using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>A pool on the <see cref="Motorway"/> under EU hours, which gets a batch of positions each minute.</summary>
internal sealed class FeedDesk : INetworkSource
{
    private readonly List<RoadNetwork> networks = [Motorway.Open];
    private readonly MemoryPool pool;
    private readonly PoolSimulation simulation;
    private readonly FeedChecker checker = new();
    private long batches;

    private FeedDesk()
    {
        var options = new PlanningOptions
        {
            DriverRules = DriverRules.Eu,
            CostPerKm = 0.5,
            CostPerHour = 30,
            CostPerHourAtOrigin = 6,
            TimeMargin = 0.1,
            MinStopTime = TimeSpan.FromMinutes(5),
            Threads = 1,
        };
        var rules = new DispatchRules(options, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000))
        {
            Notice = TimeSpan.FromMinutes(1),
            TimeLimit = TimeSpan.FromMinutes(1),
        };
        pool = new MemoryPool([], Publish);
        simulation = new PoolSimulation(pool, "roads", this, rules, Solve, CancellationToken.None);
    }

    /// <summary>Minutes after 06:00.</summary>
    public int Minute { get; private set; } = -180;

    public List<(int Minute, Assignment Trip)> History { get; } = [];

    public List<Refusal> Refusals { get; } = [];

    public Assignment this[string tripId] => pool.Trips[tripId].Assignment!;

    public static async Task<FeedDesk> BookAsync(params Trip[] trips)
    {
        var desk = new FeedDesk();
        await desk.SendAsync(Messages.Batch(trips));
        return desk;
    }

    /// <summary>The revisions after the first.</summary>
    public int RevisionsOf(string tripId) => History.Count(revision => revision.Trip.TripId == tripId) - 1;

    /// <summary>A trip's waits at stops, to the minute, as in "m16 45 Break".</summary>
    public string WaitsOf(string tripId) => string.Join(
        "; ",
        this[tripId].Trip.Waits.Select(wait => $"{this[tripId].Trip.Nodes[wait.RouteIndex]} {wait.Duration.TotalMinutes:0} {wait.Reason}"));

    /// <summary>Sends a batch, and lets its window close within the minute.</summary>
    public async Task SendAsync(Message message)
    {
        batches++;
        DateTimeOffset now = At(Minute).AddMilliseconds(batches);
        var stamp = new BatchStamp(batches, $"b{batches}", now, now, TraceParent: null);
        await simulation.ReceiveAsync(new Batch(stamp, "roads", message.Trips, message.Cancellations, []) { Reports = message.Reports });
        if (message.Trips.Count > 0)
            await simulation.AdvanceToAsync(At(++Minute));
    }

    /// <summary>Sends one position at the full minute after it.</summary>
    public Task ReportAsync(double minute, Report position)
    {
        Minute = (int)Math.Ceiling(minute);
        return SendAsync(Messages.Batch() with { Reports = [position] });
    }

    /// <summary>Each box sends a position at each minute from one to another.</summary>
    public async Task DriveAsync(int from, int until, params Box[] boxes)
    {
        for (Minute = from; Minute <= until; Minute++)
            await SendAsync(Messages.Batch() with { Reports = [.. boxes.Select(box => box.Sends(Minute))] });
        Minute = until;
    }

    public Task ImportAsync(RoadNetwork network)
    {
        networks.Add(network);
        return simulation.CarryOverAsync(new NetworkVersion(networks.Count, network), At(Minute).AddSeconds(10));
    }

    Task<NetworkVersion?> INetworkSource.LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation) =>
        Task.FromResult<NetworkVersion?>(new NetworkVersion(networks.Count, networks[^1]));

    Task<RoadNetwork> INetworkSource.GetAsync(int id, CancellationToken cancellation) => Task.FromResult(networks[id - 1]);

    private static SolverRun Solve(SolveRequest request, CancellationToken cancellation)
    {
        Plan plan = Planner.Plan(request.Problem, control: null, cancellation);
        return new SolverRun(Guid.NewGuid(), plan, request.Problem.Options.Algorithm, TimeSpan.Zero);
    }

    private void Publish(PoolChanges changes)
    {
        Refusals.AddRange(changes.Rejections.Select(rejection => rejection.Refusal));
        History.AddRange(changes.Revisions.Select(revision => revision.Assignment).OfType<Assignment>().Select(trip => (Minute, trip)));
        checker.Check(changes);
    }
}
