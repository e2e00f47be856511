using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.Cases;

namespace VppWorker.Solver.Tests.Planning;

public class AdmissionTests
{
    private static readonly RoadNetwork Town = Geographic(
        [("west", 11.50, 48.1), ("east", 11.55, 48.1), ("isle", 11.50, 48.0995), ("pier", 11.50, 48.099), ("sink", 11.5505, 48.1)],
        [("west", "east"), ("east", "west"), ("isle", "pier"), ("pier", "isle"), ("east", "sink")]);

    [Theory]
    [InlineData(11.50, 48.0994, 11.55, 48.1, "west", "east")]
    [InlineData(11.50, 48.0994, 11.50, 48.099, "isle", "pier")]
    [InlineData(11.5505, 48.1, 11.50, 48.0994, "east", "west")]
    [InlineData(11.50, 48.0994, 11.5505, 48.1, "west", "sink")]
    public void Coordinates_snap_past_scraps_of_road_on_which_the_trip_cannot_be_driven(
        double lon, double lat, double toLon, double toLat, string from, string to)
    {
        var trip = Assert.Single(Plan(Town, Between(Place.AtCoordinate(lon, lat), Place.AtCoordinate(toLon, toLat))).Trips);

        Assert.Equal((from, to), (trip.Nodes[0], trip.Nodes[^1]));
    }

    [Fact]
    public void Snapping_works_across_the_antimeridian_and_reports_the_distance()
    {
        var network = Geographic([("a", 179.9995, 0), ("b", -179.95, 0)], [("a", "b")]);

        var trip = Assert.Single(Plan(network, Between(Place.AtCoordinate(-179.9995, 0), Place.AtNode("b"))).Trips);

        Assert.Equal(("a", 111.2, null), (trip.Nodes[0], trip.OriginSnapMetres, trip.DestinationSnapMetres));
    }

    [Fact]
    public void A_trip_against_a_one_way_road_does_not_shrink_to_a_point()
    {
        var network = Geographic([("a", 11.5, 48.1), ("b", 11.501, 48.1)], [("a", "b")]);

        var plan = Plan(network, Between(Place.AtCoordinate(11.501, 48.1), Place.AtCoordinate(11.5, 48.1)));

        Assert.Equal(RejectionReason.NoRoute, Assert.Single(plan.Rejected).Reason);
    }

    [Theory]
    [InlineData(48.1, 11.5, RejectionReason.OffNetwork, "swapped")]
    [InlineData(0, 0, RejectionReason.OffNetwork, "missing position")]
    [InlineData(11.5, 48.2, RejectionReason.OffNetwork, "2000 m of lon 11.5, lat 48.2")]
    [InlineData(691_000, 5_334_000, RejectionReason.Invalid, "projected")]
    [InlineData(11.5, 91, RejectionReason.Invalid, "between -90 and 90")]
    [InlineData(double.NaN, 48, RejectionReason.Invalid, "numbers")]
    public void A_coordinate_that_cannot_be_placed_gets_a_hint(double lon, double lat, RejectionReason reason, string hint)
    {
        var rejected = Assert.Single(Plan(Town, Between(Place.AtCoordinate(lon, lat), Place.AtNode("east"))).Rejected);

        Assert.Equal(reason, rejected.Reason);
        Assert.StartsWith("origin: ", rejected.Message);
        Assert.Contains(hint, rejected.Message);
    }

    [Fact]
    public void Bad_trips_are_rejected_one_by_one()
    {
        var plan = Plan(
            Town,
            Trip("fine", "west", "east"),
            Trip("fine", "east", "west"),
            Trip("stays", "west", "west"),
            Trip("backwards", "west", "east", 60, 0),
            Trip("cut-off", "west", "isle"),
            Trip("nowhere", "west", "north"),
            Trip("tight", "west", "east", 0, 299),
            Trip("timeless", "west", "east") with { EarliestDeparture = null },
            Trip("too-late", "west", "east") with { EarliestDeparture = DateTimeOffset.MaxValue });

        Assert.Equal([("fine", 1000), ("stays", 0)], plan.Trips.Select(trip => (trip.Id, trip.Cost)));
        Assert.Equal(
            [
                ("backwards", RejectionReason.Invalid), ("cut-off", RejectionReason.NoRoute), ("fine", RejectionReason.DuplicateTrip),
                ("nowhere", RejectionReason.UnknownNode), ("tight", RejectionReason.DeadlineUnreachable),
                ("timeless", RejectionReason.Invalid),
                ("too-late", RejectionReason.DeadlineUnreachable),
            ],
            plan.Rejected.Select(trip => (trip.Id, trip.Reason)));
    }

    [Theory]
    [InlineData(800, 200)]
    [InlineData(799, 0)]
    public void A_vehicles_trip_waits_for_a_platoon_only_if_its_next_can_still_be_in_time(double deadline, double wait)
    {
        var plan = Plan(
            Town,
            Trip("out", "west", "east") with { VehicleId = "v" },
            Trip("return", "east", "west", 300, deadline) with { VehicleId = "v" },
            Trip("partner", "west", "east", 200));

        Assert.Equal(wait, plan.Trips.Single(trip => trip.Id == "out").Wait.TotalSeconds);
    }

    [Fact]
    public void A_vehicles_trip_that_cannot_be_in_time_after_the_one_before_is_rejected()
    {
        var plan = Plan(
            Town, Trip("out", "west", "east") with { VehicleId = "v" }, Trip("return", "east", "west", 1, 599) with { VehicleId = "v" });

        var rejected = Assert.Single(plan.Rejected);
        Assert.Equal(("return", RejectionReason.VehicleConflict), (rejected.Id, rejected.Reason));
        Assert.Contains("'out'", rejected.Message);
    }

    [Theory]
    [InlineData(700, 700.0)]
    [InlineData(701, null)]
    [InlineData(1000, 2000.0)]
    [InlineData(1500, 2000.0)]
    public void A_new_trip_keeps_clear_of_its_vehicles_published_one(double earliest, double? departure)
    {
        var problem = new PlanningProblem(Town, [Trip("new", "west", "east", earliest) with { VehicleId = "v" }], Quick)
        {
            PublishedTrips = [new PublishedTrip("old", [], Start.AddSeconds(1000), Start.AddSeconds(2000)) { VehicleId = "v" }],
        };

        var plan = Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(departure, (plan.Trips.SingleOrDefault()?.Departure - Start)?.TotalSeconds);
        Assert.All(plan.Rejected, trip => Assert.Equal(RejectionReason.VehicleConflict, trip.Reason));
    }

    private static Trip Between(Place origin, Place destination) => new("t", origin, destination) { EarliestDeparture = Start };

    private static Plan Plan(RoadNetwork network, params Trip[] trips) =>
        Planner.Plan(new(network, trips, Quick), cancellation: TestContext.Current.CancellationToken);

    private static RoadNetwork Geographic((string Id, double Lon, double Lat)[] nodes, (string From, string To)[] roads)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        var index = nodes.ToDictionary(node => node.Id, node => builder.AddNode(node.Id, new(node.Lon, node.Lat)));
        foreach (var (from, to) in roads)
        {
            double metres = builder.PositionOf(index[from]).MetresTo(builder.PositionOf(index[to]), CoordinateSystem.Geographic);
            builder.AddRoad(new Road(index[from], index[to], metres, 300, 1000));
        }

        return builder.Build();
    }
}
