using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Simulation.Humans;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>A day with human drivers, all booked at the start, on roads whose shapes are as long as they are said to be.</summary>
internal sealed record HumanDays(RoadNetwork Network, PlanningOptions Options)
{
    private const double MetresPerSecond = 80 / 3.6;
    private const double MetresPerDegree = 111_195;

    public IDayDelays Delays { get; init; } = new ListedDelays(new Dictionary<string, TimeSpan>(), []);

    public int Seed { get; init; }

    public bool HasTachographs { get; init; }

    public bool SendsReports { get; init; } = true;

    public Action<Batch>? OnBatch { get; init; }

    public Action<PoolChanges, DateTimeOffset>? OnChange { get; init; }

    /// <summary>A two-way road along the equator from r0 on, at 80 km/h, with a stop every 20 minutes.</summary>
    public static RoadNetwork Road(int hours, int secondsPerEdge)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        double metres = secondsPerEdge * MetresPerSecond;
        for (int node = 0; node <= hours * 3600 / secondsPerEdge; node++)
        {
            builder.AddNode($"r{node}", new Position(node * metres / MetresPerDegree, 0));
            if (node * secondsPerEdge % 1200 == 0)
                builder.MarkStop(node);
            if (node == 0)
                continue;
            builder.AddRoad(new Road(node - 1, node, metres, secondsPerEdge, metres));
            builder.AddRoad(new Road(node, node - 1, metres, secondsPerEdge, metres));
        }

        return builder.Build();
    }

    /// <summary>The point of such a road that lies so many minutes from its start.</summary>
    public static Place After(double minutes) => Place.AtCoordinate(60 * minutes * MetresPerSecond / MetresPerDegree, 0);

    public Task<HumanRecord> DriveAsync(params IEnumerable<Trip> trips)
    {
        var rules = new DispatchRules(Options, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000))
        {
            Notice = TimeSpan.FromMinutes(1),
            TimeLimit = TimeSpan.FromMinutes(1),
        };
        var day = new HumanDay(Network, rules, Solve, Delays, CancellationToken.None)
        {
            Seed = Seed,
            HasTachographs = HasTachographs,
            SendsReports = SendsReports,
            OnBatch = OnBatch,
            OnChange = OnChange,
        };
        return day.RunAsync(trips.Select(trip => new DayBooking(trip, Start)));

        static SolverRun Solve(SolveRequest request, CancellationToken cancellation) =>
            new(Guid.NewGuid(), Planner.Plan(request.Problem, control: null, cancellation), Algorithm.Auto, TimeSpan.Zero);
    }
}
