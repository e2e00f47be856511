using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.RoadCases;

namespace VppWorker.Solver.Tests.Routes;

/// <summary>Trips between coordinates. <see cref="RoadCases.Network"/> explains the notation.</summary>
public class MidEdgeTests
{
    [Theory]
    [InlineData("00-10-20-30", 0.25, 2.5, "00 10 20 30", 0.25, 0.5, 2250)]
    [InlineData("00-10-20-30", 2.5, 0.25, "30 20 10 00", 0.5, 0.25, 2250)]
    [InlineData("00-10-20-30", 1.7, 1.2, "20 10", 0.3, 0.2, 500)]
    [InlineData("00-10-20-30", 1.0005, 2, "10 20", 0, 0, 1000)]
    [InlineData("00>10", 0.4, 0.4, "00 10", 0.4, 0.6, 0)]
    [InlineData("00>10>11>00", 0.7, 0.2, "00 10 11 00 10", 0.7, 0.8, 2500)]
    public void A_trip_drives_from_point_to_point(
        string roads, double from, double to, string route, double skippedAtStart, double skippedAtEnd, double cost)
    {
        PlannedTrip trip = Assert.Single(Plan(Network(roads), Between("a", At(from, 0), At(to, 0))).Trips);

        Assert.Equal((route, skippedAtStart, skippedAtEnd), (string.Join(' ', trip.Nodes), trip.SkippedAtStart, trip.SkippedAtEnd));
        Assert.Equal((cost, 2 * cost), (trip.Cost, trip.DistanceMetres));
        Assert.Equal(TimeSpan.FromMinutes(cost / 1000), trip.Arrival - trip.Departure);
    }

    [Fact]
    public void Nobody_is_in_a_platoon_on_an_edge_that_is_driven_in_part()
    {
        Plan plan = Plan(Network("00-10-20-30"), Between("a", At(0.5, 0), At(2.5, 0)), Between("b", At(0.5, 0), At(2.5, 0)));

        Assert.Equal(["10", "20"], Assert.Single(plan.Platoons).Nodes);
        Assert.Equal(3900, plan.Cost);
    }

    [Fact]
    public void A_published_trip_is_joined_where_it_drives_whole_edges_and_at_its_true_times()
    {
        RoadNetwork network = Network("00-10-20-30");
        var published = new PublishedTrip("old", ["00", "10", "20", "30"], Cases.Start.AddSeconds(100), Cases.Start.AddSeconds(220))
        {
            SkippedAtStart = 0.5,
            SkippedAtEnd = 0.5,
        };
        var problem = new PlanningProblem(network, [Cases.Trip("new", "00", "30")], Cases.Quick) { PublishedTrips = [published] };

        Platoon platoon = Assert.Single(Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken).Platoons);

        Assert.Equal(["10", "20"], platoon.Nodes);
        Assert.Equal(Cases.Start.AddSeconds(130), platoon.Start);
    }

    [Theory]
    [InlineData("00=10=20 00-01-11-21-20", 0.3, "01")]
    [InlineData("00=10=20 00-01-11-21-20", 0.1, "00")]
    [InlineData("00=10=20", 0.3, "00")]
    public void A_trip_starts_on_a_motorway_only_where_no_other_road_is_near(string roads, double north, string first)
    {
        PlannedTrip trip = Assert.Single(Plan(Network(roads), Between("a", At(0.9, north), Place.AtNode("20"))).Trips);

        Assert.Equal(first, trip.Nodes[0]);
    }

    [Fact]
    public void A_place_that_cannot_be_reached_is_not_swapped_for_one_that_can()
    {
        Plan plan = Plan(Network("00-10-20 01-11"), Between("a", At(0, 0), At(0.5, 0.6)));

        Assert.Equal(RejectionReason.NoRoute, Assert.Single(plan.Rejected).Reason);
    }

    [Fact]
    public void A_point_near_a_town_of_a_sketched_network_is_that_town()
    {
        PlannedTrip trip = Assert.Single(Plan(Network("00-90"), Between("a", At(0.3, 0.1), At(4.5, 0))).Trips);

        Assert.Equal((0, 0.5), (trip.SkippedAtStart, trip.SkippedAtEnd));
    }

    [Fact]
    public void A_shape_covers_what_is_driven()
    {
        IReadOnlyList<Position> shape = Network("00-10-11").ShapeAlong(["00", "10", "11"], skippedAtStart: 0.25, skippedAtEnd: 0.5);

        Assert.Equal([(0.0045, 0), (0.018, 0), (0.018, 0.009)], shape.Select(point => (Math.Round(point.X, 7), Math.Round(point.Y, 7))));
    }

    private static Trip Between(string id, Place origin, Place destination) =>
        new(id, origin, destination) { EarliestDeparture = Cases.Start };

    private static Plan Plan(RoadNetwork network, params Trip[] trips) =>
        Planner.Plan(new PlanningProblem(network, trips, Cases.Quick), cancellation: TestContext.Current.CancellationToken);
}
