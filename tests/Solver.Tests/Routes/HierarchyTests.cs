using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Routes;

/// <summary>Plans on a network with a hierarchy, held to the checker and to the plain search on the same network.</summary>
public class HierarchyTests
{
    /// <summary>A town then has several times the edges that the search near a goal covers, so the hierarchy guides the rest.</summary>
    private const int Side = 36;

    [Fact]
    public void One_hierarchy_gives_the_distances_at_every_price_of_time() => Seeds.Run(0, 6, seed =>
    {
        var random = new Random(seed);
        RoadNetwork network = Cases.Grid(random, 12, 12, awkward: true);
        Graph roads = network.Graph;
        Hierarchy hierarchy = Contraction.Of(network);
        int[] edges = [.. Enumerable.Range(0, roads.EdgeCount)];
        foreach ((int perCost, int perMillisecond) in new[] { (1, 0), (1, 1), (1, 9), (1, 40), (0, 1) })
        {
            var metric = new Metric(perCost, perMillisecond);
            long[] weights = Array.ConvertAll(edges, edge => (long)metric.Of(roads.Cost[edge], roads.Duration[edge]));
            var plain = new PathSearch(new Graph(roads.NodeCount, roads.Tail, roads.Head, weights, weights, roads.ClosedToPlatoons));
            int from = random.Next(roads.EdgeCount);
            plain.GrowFrom(roads.Head[from]);
            Dictionary<int, Climb> climbs = UpwardSearch.From([(hierarchy.VertexAfter[from], 0)], hierarchy.Up, metric);
            foreach (int to in edges.DistinctBy(edge => roads.Head[edge]))
            {
                double distance = UpwardSearch.From([(hierarchy.VertexAfter[to], 0)], hierarchy.Down, metric)
                    .Where(descent => climbs.ContainsKey(descent.Key))
                    .Select(descent => descent.Value.Weight + climbs[descent.Key].Weight)
                    .Append(Units.Infinite)
                    .Min();
                Assert.Equal(plain.DistanceTo(roads.Head[to]), distance);
            }
        }

        return hierarchy;
    });

    [Fact]
    public void Plans_on_awkward_roads_are_valid()
    {
        List<Plan> plans =
        [
            .. Seeds.Run(0, 25, seed => PlanChecker.Checked(Prepared(RoadCases.Awkward(seed)))),
            .. Seeds.Run(0, 15, seed => PlanChecker.Checked(Prepared(Cases.Awkward(seed)))),
            .. Seeds.Run(0, 15, seed => PlanChecker.Checked(Prepared(FreightCases.Awkward(seed)))),
        ];

        Assert.Contains(plans, plan => plan.Platoons.Count > 0 && plan.Trips.Any(trip => trip.SkippedAtStart > 0));
    }

    /// <summary>Each trip is planned by itself, so that no other trip's roads can make up for a wrong choice.</summary>
    [Theory]
    [InlineData(0, 0, DriverRules.None)]
    [InlineData(1, 40, DriverRules.None)]
    [InlineData(2, 40, DriverRules.Eu)]
    public void A_trip_alone_costs_what_the_plain_search_finds(int seed, double costPerHour, DriverRules rules)
    {
        var random = new Random(seed);
        PlanningOptions options =
            Cases.Quick with { Algorithm = Algorithm.Solo, CostPerKm = 0.5, CostPerHour = costPerHour, DriverRules = rules };
        var problem = new PlanningProblem(Town(random), [], options);
        problem = problem with { Trips = [.. Enumerable.Range(0, 30).Select(trip => AnyTrip($"t{trip:00}", problem.Network, random))] };
        PlanningProblem prepared = Prepared(problem);

        Plan plain = Solve(problem);
        Plan[] each = [.. problem.Trips.Select(trip => Solve(prepared with { Trips = [trip] }))];

        Assert.Equal(plain.Rejected, each.SelectMany(plan => plan.Rejected));
        Assert.All(
            plain.Trips.Zip(each.SelectMany(plan => plan.Trips)),
            pair => Assert.Equal(CostOf(pair.First), CostOf(pair.Second), tolerance: 0.05));
        Assert.Contains(plain.Rejected, trip => trip.Reason == RejectionReason.DeadlineUnreachable);
        Assert.Equal(rules == DriverRules.Eu, plain.Trips.Any(trip => trip.Waits.Count > 0));

        static double CostOf(PlannedTrip trip) => trip.SoloCost + trip.SoloTimeCost;
    }

    [Fact]
    public void The_chosen_roads_save_about_what_all_roads_do_whatever_the_threads()
    {
        var random = new Random(3);
        RoadNetwork town = Town(random);
        Trip[] trips = [.. Enumerable.Range(0, 60).Select(trip => AnyTrip($"t{trip}", town, random) with { LatestArrival = null })];
        var problem = new PlanningProblem(town, trips, Cases.Quick with { Effort = 0.1 });
        PlanningProblem prepared = Prepared(problem);

        Plan plain = Solve(problem);
        Plan plan = Solve(prepared);

        Assert.InRange((plan.SoloCost - plan.Cost) / (plain.SoloCost - plain.Cost), 0.9, 1.2);
        Assert.Equal(Cases.Text(plan), Cases.Text(Solve(prepared with { Options = prepared.Options with { Threads = 2 } })));
    }

    [Fact]
    public void A_new_trip_joins_a_published_one_off_its_own_route()
    {
        RoadNetwork network = Cases.Network(("a", "d", 1000, 60), ("a", "b", 10, 60), ("b", "d", 1010, 60));
        var published = new PublishedTrip("old", ["a", "b", "d"], Cases.Start.AddMinutes(1), Cases.Start.AddMinutes(3));
        var problem = new PlanningProblem(network, [Cases.Trip("new", "a", "d")], Cases.Quick) { PublishedTrips = [published] };

        Assert.Equal(["old"], Solve(Prepared(problem)).JoinedTrips);
    }

    [Fact]
    public void The_fastest_road_is_that_of_the_plain_search()
    {
        var random = new Random(4);
        RoadNetwork network = Cases.Grid(random, Side, Side, awkward: true);
        var plain = new FastestRoads(network);
        var guided = new FastestRoads(network.With(Contraction.Of(network, cancellation: TestContext.Current.CancellationToken)));
        for (int pair = 0; pair < 50; pair++)
        {
            int from = random.Next(network.NodeCount / 2);
            int to = random.Next(network.NodeCount / 2, network.NodeCount);
            Assert.Equal(DurationOf(plain.Between(from, to)), DurationOf(guided.Between(from, to)));
        }

        long? DurationOf(int[]? route) => route is null ? null : network.Graph.DurationOf(route);
    }

    private static PlanningProblem Prepared(PlanningProblem problem) =>
        problem with { Network = problem.Network.With(Contraction.Of(problem.Network)) };

    private static Plan Solve(PlanningProblem problem) => Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

    /// <summary>A grid of some hours across, with one-way and local roads, stops, and turns forbidden over two to four edges.</summary>
    private static RoadNetwork Town(Random random)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        List<Road> roads = [];
        for (int node = 0; node < Side * Side; node++)
        {
            builder.AddNode($"{node}", new Position(0.018 * (node % Side), 0.018 * (node / Side)));
            if (random.Next(12) == 0)
                builder.MarkStop(node);
            foreach (int other in new[] { node % Side > 0 ? node - 1 : -1, node - Side }.Where(other => other >= 0))
            {
                var road = new Road(node, other, 2000, random.Next(300, 900), random.Next(5000, 15_000)) { IsLocal = random.Next(10) == 0 };
                Road[] both = [road, road with { From = other, To = node }];
                roads.AddRange(random.Next(6) == 0 ? [both[random.Next(2)]] : both);
            }
        }

        roads.ForEach(builder.AddRoad);
        ILookup<int, int> onward = roads.ToLookup(road => road.From, road => road.To);
        for (int turn = 0; turn < Side * Side; turn++)
        {
            List<int> walk = [random.Next(Side * Side)];
            for (int length = random.Next(3, 6); walk.Count < length && onward.Contains(walk[^1]);)
                walk.Add(onward[walk[^1]].ElementAt(random.Next(onward[walk[^1]].Count())));
            if (walk.Count >= 3)
                builder.ForbidTurn([.. walk]);
        }

        return builder.Build();
    }

    /// <summary>Its ends are nodes or in mid-edge, and every other one has a deadline that may call for a faster route.</summary>
    private static Trip AnyTrip(string id, RoadNetwork town, Random random)
    {
        (Place origin, Position from) = AnyPlace();
        (Place destination, Position to) = AnyPlace();
        double steps = (Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y)) / 0.018;
        return new Trip(id, origin, destination)
        {
            EarliestDeparture = Cases.Start,
            LatestArrival = random.Next(2) == 0 ? null : Cases.Start.AddSeconds(steps * random.Next(500, 700)),
        };

        (Place, Position) AnyPlace()
        {
            Road road = town.RoadAt(random.Next(town.EdgeCount));
            Position point = town.PositionOf(road.From).Towards(town.PositionOf(road.To), 0.3, CoordinateSystem.Geographic);
            return (random.Next(2) == 0 ? Place.AtNode(town.IdOf(road.From)) : Place.AtCoordinate(point.X, point.Y), point);
        }
    }
}
