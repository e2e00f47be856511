using VppWorker.Dispatch;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Bookings;

/// <summary>One pool in memory, under the worker's rules and default settings. It counts the revisions that it would publish.</summary>
internal sealed class BookingDesk : INetworkSource
{
    private readonly RoadNetwork network;
    private readonly MemoryPool pool;
    private readonly PoolSimulation simulation;
    private long batches;

    public BookingDesk(RoadNetwork network, PlanningOptions options, TimeSpan replanAhead = default)
    {
        this.network = network;
        var rules = new DispatchRules(options, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000))
        {
            Notice = TimeSpan.FromMinutes(1),
            TimeLimit = TimeSpan.FromMinutes(1),
            ReplanAhead = replanAhead,
        };
        pool = new MemoryPool([], changes => Revisions += changes.Revisions.Count);
        simulation = new PoolSimulation(pool, "roads", this, rules, Solve, CancellationToken.None);
    }

    public int Revisions { get; private set; }

    public double Saving => pool.Assignments.Sum(trip => trip.Trip.SoloCost - trip.Trip.Cost);

    public Task BookAsync(IEnumerable<Trip> trips, DateTimeOffset time) => simulation.ReceiveAsync(BatchOf(trips, time));

    public Task ReplanAsync(DateTimeOffset time) => simulation.ReceiveAsync(BatchOf([], time) with { Replan = DepartureRange.All });

    public Task AdvanceToAsync(DateTimeOffset time) => simulation.AdvanceToAsync(time);

    Task<NetworkVersion?> INetworkSource.LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation) =>
        Task.FromResult<NetworkVersion?>(new NetworkVersion(1, network));

    Task<RoadNetwork> INetworkSource.GetAsync(int id, CancellationToken cancellation) => Task.FromResult(network);

    private static SolverRun Solve(SolveRequest request, CancellationToken cancellation) =>
        new(Guid.NewGuid(), Planner.Plan(request.Problem, control: null, cancellation), request.Problem.Options.Algorithm, TimeSpan.Zero);

    private Batch BatchOf(IEnumerable<Trip> trips, DateTimeOffset time)
    {
        batches++;
        var stamp = new BatchStamp(batches, $"batch-{batches}", SentAt: null, time, TraceParent: null);
        return new Batch(stamp, "roads", [.. trips.Select(trip => new Booking(trip))], Cancellations: [], Unreadable: []);
    }
}
