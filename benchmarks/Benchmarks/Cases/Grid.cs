using VppWorker.Solver;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Cases;

/// <summary>
/// The paper's distorted grid: nodes a kilometre apart, each moved up to 300 m both ways, joined by straight two-way roads. They take
/// whole minutes at about 30 km/h, which keeps a time-expanded programme small.
/// </summary>
internal sealed class Grid
{
    private static readonly DateTimeOffset Morning = new(2030, 1, 7, 6, 0, 0, TimeSpan.Zero);

    private readonly int side;

    public Grid(int side)
    {
        this.side = side;
        var random = new Random(side);
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        for (int node = 0; node < side * side; node++)
        {
            builder.AddNode(
                $"{node}", new Position((1000 * (node % side)) + random.Next(-300, 301), (1000 * (node / side)) + random.Next(-300, 301)));
            if (node % side > 0)
                Join(node - 1, node);
            if (node >= side)
                Join(node - side, node);
        }

        Network = builder.Build();

        void Join(int a, int b)
        {
            double metres = Math.Round(builder.PositionOf(a).MetresTo(builder.PositionOf(b), CoordinateSystem.Planar));
            var road = new Road(a, b, metres, 60 * Math.Round(metres / 500), metres);
            builder.AddRoad(road);
            builder.AddRoad(road with { From = b, To = a });
        }
    }

    public RoadNetwork Network { get; }

    /// <summary>Trips between the western and the eastern quarter, each in either direction.</summary>
    public Leg[] Crossing(int trips, int draw)
    {
        Random random = Seeded(trips, draw);
        return [.. Enumerable.Range(0, trips)
            .Select(_ => random.Next(2) == 0 ? new Leg(West(random), East(random)) : new Leg(East(random), West(random)))];
    }

    /// <summary>Trips from the western quarter to one node of the eastern.</summary>
    public Leg[] ToOneNode(int trips, int draw)
    {
        Random random = Seeded(trips, draw);
        int end = East(random);
        return [.. Enumerable.Range(0, trips).Select(_ => new Leg(West(random), end))];
    }

    public Case RouteOnly(int trips, double eta) => Case.RouteOnly($"grid{side}-{trips}", Network, Crossing(trips, draw: 0), eta);

    /// <summary>Crossing trips that may leave within some minutes of each other, and arrive a quarter of an hour late.</summary>
    public Case Timed(int trips, int minutes)
    {
        Case untimed = RouteOnly(trips, eta: 0.9);
        Random random = Seeded(trips, draw: 1);
        Trip[] timed =
            [.. untimed.Problem.Trips.Select(trip => trip with { EarliestDeparture = Morning.AddMinutes(random.Next(minutes)) })];
        return untimed with { Problem = new PlanningProblem(Network, timed, new PlanningOptions()) };
    }

    private Random Seeded(int trips, int draw) => new(new Random((1_000_003 * side) + (1009 * trips) + draw).Next());

    private int West(Random random) => (side * random.Next(side)) + random.Next(side / 4);

    private int East(Random random) => (side * side) - 1 - West(random);
}
