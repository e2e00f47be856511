using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Tests.Planning;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.RoadCases;

namespace VppWorker.Solver.Tests.Routes;

/// <summary>Forbidden turns, turning back and local roads. <see cref="RoadCases.Network"/> explains the notation.</summary>
public class RouteRuleTests
{
    [Theory]
    [InlineData("00-10-11 10-20>30>31>21>11", "00>10>11", "", "00 10 20 30 31 21 11")]
    [InlineData("00-10-11 10-20>30>31>20", "00>10>11", "", "00 10 20 30 31 20 10 11")]
    [InlineData("00-10-11 10-20", "00>10>11", "20", "00 10 20 10 11")]
    [InlineData("00-10-20-21-11 20-30-31-21", "00>10>20>21", "", "00 10 20 30 31 21 11")]
    [InlineData("00-10-20-21-11 20-30-31-21 01-10", "01>10>20>21", "", "00 10 20 21 11")]
    [InlineData("00-10~11 10-20-21-11", "", "", "00 10 20 21 11")]
    [InlineData("00~10-11 00-01-02-12-11", "", "", "00 01 02 12 11")]
    [InlineData("00~10-20~11", "", "", "00 10 20 11")]
    [InlineData("01-00~10-11", "", "", "00 10 11")]
    public void Every_method_takes_the_cheapest_route_that_is_allowed(string roads, string forbidden, string stops, string route)
    {
        Assert.All(Enum.GetValues<Algorithm>(), algorithm =>
        {
            Trip[] trips = [Cases.Trip("a", "00", "11"), Cases.Trip("b", "00", "11")];

            Plan plan = PlanChecker.Checked(new(Network(roads, forbidden, stops), trips, Cases.Quick with { Algorithm = algorithm }));

            Assert.Equal([route, route], plan.Trips.Select(trip => string.Join(' ', trip.Nodes)));
        });
    }

    [Theory]
    [InlineData("00-10-11 10-20", "00>10>11")]
    [InlineData("00-10~20-11", "")]
    public void A_trip_that_only_the_rules_keep_from_its_destination_is_told_so(string roads, string forbidden)
    {
        Plan plan = PlanChecker.Checked(new(Network(roads, forbidden), [Cases.Trip("a", "00", "11")], Cases.Quick));

        Assert.Contains("forbidden turn", Assert.Single(plan.Rejected).Message);
    }

    [Theory]
    [InlineData(Algorithm.Auto)]
    [InlineData(Algorithm.DualAp)]
    public void Trips_meet_on_a_road_whatever_they_may_do_after_it(Algorithm algorithm)
    {
        RoadNetwork network = Network("00-11-21-30 02-11 21-32", forbidden: "00>11>21>32");
        Trip[] trips = [Cases.Trip("a", "00", "30"), Cases.Trip("b", "02", "32", earliest: 100)];

        Plan plan = PlanChecker.Checked(new(network, trips, Cases.Quick with { Algorithm = algorithm }));

        Assert.Equal(["11", "21"], Assert.Single(plan.Platoons).Nodes);
    }

    [Theory]
    [InlineData("", "20", "00", "10 00")]
    [InlineData("", "00", "00", "10 20 21 11 10 00")]
    [InlineData("00>10>11 10>11>21", "00", "11", "10 20 21 11")]
    [InlineData("00>10>11 10>11>21", "20", "11", "10 11")]
    public void A_vehicle_under_way_goes_on_from_the_road_that_it_came_by(string forbidden, string cameFrom, string to, string route)
    {
        Trip trip = Cases.Trip("a", "10", to) with
        {
            Replanning = new Replanning { UnderWay = ReplanningTests.UnderWay(Cases.Quick, reading: default, cameFrom, "10") },
        };
        RoadNetwork network = Network("00-10-20>21>11 10-11", forbidden);

        Plan plan = Planner.Plan(new(network, [trip], Cases.Quick), cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(route, string.Join(' ', Assert.Single(plan.Trips).Nodes));
    }

    [Fact]
    public void A_turn_is_forbidden_on_both_of_two_parallel_roads()
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        int[] nodes = [.. "abc".Select(id => builder.AddNode($"{id}", new Position(id, 0)))];
        builder.AddRoad(new Road(0, 1, 1, 9, 1));
        builder.AddRoad(new Road(0, 1, 2, 3, 2));
        builder.AddRoad(new Road(1, 2, 1, 1, 1));
        builder.ForbidTurn(nodes);

        RoadNetwork network = builder.Build();

        Assert.Equal(["a b c", "a a~b b c"], network.ForbiddenTurns.Select(turn => string.Join(' ', turn.Select(network.IdOf))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Plans_on_awkward_roads_are_valid(int block)
    {
        List<Plan> plans = Seeds.Run(block, 40, seed => PlanChecker.Checked(Awkward(seed)));

        Assert.Contains(plans, plan => plan.Platoons.Count > 0 && plan.Trips.Any(trip => trip.SkippedAtStart > 0));
    }

    [Theory]
    [InlineData(Algorithm.Ap)]
    [InlineData(Algorithm.RegionAp)]
    [InlineData(Algorithm.ExactDp)]
    [InlineData(Algorithm.HubAp)]
    [InlineData(Algorithm.HtAp)]
    [InlineData(Algorithm.HtApOcg)]
    [InlineData(Algorithm.DualAp)]
    public void So_are_those_of_the_papers_methods(Algorithm algorithm)
    {
        List<bool> arePlanned = Seeds.Run((int)algorithm, 20, seed =>
        {
            PlanningProblem problem = Awkward(seed, maxTrips: 5);
            Exception? error = Record.Exception(() => PlanChecker.Checked(problem with
            {
                Trips = [.. problem.Trips.Select(trip => trip with { Destination = problem.Trips[0].Destination })],
                Options = problem.Options with { Algorithm = algorithm },
            }));
            Assert.True(error is null or UnfitAlgorithmException, error?.ToString());
            return error is null;
        });

        Assert.InRange(arePlanned.Count(isPlanned => isPlanned), 16, 20);
    }

    /// <summary>So many trips have landmarks to guide them, whose bounds must hold in mid-edge too.</summary>
    [Fact]
    public void Many_trips_each_find_their_cheapest_route() => Seeds.Run(0, 8, seed =>
    {
        PlanningProblem problem = Awkward(seed, maxTrips: 80);
        return PlanChecker.Checked(problem with { Options = problem.Options with { Algorithm = Algorithm.Solo } });
    });
}
