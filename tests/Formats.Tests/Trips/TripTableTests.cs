using VppWorker.Contracts.Plans;
using VppWorker.Formats.Tests.Files;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Tests.Trips;

public sealed class TripTableTests
{
    private const string Header = "trip_id,origin_node,destination_node,earliest_departure,latest_arrival\n";

    private static readonly DateTimeOffset Six = new(2030, 1, 7, 6, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("trip_id,origin_lon,origin_lat,destination_lon,destination_lat,earliest_departure\n1,8.5,50.25,-9,51,2030-01-07T06:00:00Z")]
    [InlineData("Week 2\n\n Trip ID ;Origin Lng;Origin Lat;DEST_LON;DEST_LAT;Departure;\n;;;;;;\n1;8,5;50,25;−9;51;07.01.2030 06:00;\n")]
    [InlineData("origin\tfromLon\tfromLat\ttoLon\ttoLat\tDate\tDeparture time\nMainz\t8.5\t50.25\t-9\t51\t7 Jan 2030\t6:00 AM")]
    [InlineData("VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n"
        + "2,2030-01-07 06:00:00 +00:00,2030-01-07 06:01:00,8.5,50.25,-9,51")]
    [InlineData(
        """{"trips": [{"tripId": 1, "origin": {"lon": 8.5, "lat": 50.25}, "destination": {"lon": -9, "lat": 51}, """
        + "\"earliestDeparture\": \"2030-01-07 06:00\"}]}")]
    public void Usual_layouts_give_the_same_trip(string text) => Assert.Equal(
        new Trip("1", Place.AtCoordinate(8.5, 50.25), Place.AtCoordinate(-9, 51)) { EarliestDeparture = Six },
        Assert.Single(Inputs.Trips(text).Trips));

    [Fact]
    public void Other_headers_can_be_mapped_and_are_named_until_they_are()
    {
        const string Text = "Von,Nach,Frist\na,b,2030-01-07T06:00:00Z";
        Dictionary<string, string> columns = new() { ["origin_node"] = "von", ["destination_node"] = "Nach" };

        Assert.Contains("the header is 'Von', 'Nach', 'Frist'", Inputs.Refusal(() => Inputs.Trips(Text)));
        Assert.Contains("ignored the columns 'Frist'", Inputs.Trips(Text, new() { Columns = columns }).Notices[0]);
        columns["latest_arrival"] = "Frist";
        Assert.Equal(Six, Inputs.Trips(Text, new() { Columns = columns }).Trips[0].LatestArrival);
    }

    [Fact]
    public void A_missing_id_is_the_row_number_and_is_marked()
    {
        TripTable table = Inputs.Trips($"Title\n{Header}3,a,b\n\n,a,b\n,a,b\n#4,a,b");

        Assert.Equal(["3", "2", "row-3", "#4"], table.Trips.Select(trip => trip.Id));
        Assert.Equal(["2", "row-3"], table.GeneratedIds.Order());
        Assert.Equal([3, 5, 6, 7], table.Lines);
        Assert.False(table.HasTimes);
    }

    [Fact]
    public void A_row_may_give_a_node_or_a_coordinate()
    {
        TripTable table = Inputs.Trips("origin_node,origin_lon,origin_lat,destination_node\na,,,z\n,8,50,z\n,8,,z");

        Assert.Equal([Place.AtNode("a"), Place.AtCoordinate(8, 50)], table.Trips.Select(trip => trip.Origin));
        Assert.Equal("line 4: origin_lat is empty.", Assert.Single(table.Rejected).Message);
    }

    [Theory]
    [InlineData("x,,b,,", "origin_node is empty")]
    [InlineData("x,a", "destination_node is empty")]
    [InlineData("x,a,b,soon,", "earliest_departure 'soon' is not a date and time")]
    [InlineData("x,a,b,,2030-01-07", "latest_arrival '2030-01-07' has no time of day")]
    [InlineData("x,Frankfurt, Main,b,,2030-01-07T06:00:00Z", "the row has 6 cells but the header has 5")]
    [InlineData("x\0,a,b,,", @"trip_id 'x\u0000' holds a line break or another control character")]
    public void A_bad_row_is_rejected_with_its_line_and_the_others_stand(string row, string expected)
    {
        TripTable table = Inputs.Trips($"{Header}first,a,b,,\"\r\n\"\r\n{row}\r\nlast,a,b,,");

        Assert.Equal(["first", "last"], table.Trips.Select(trip => trip.Id));
        Assert.StartsWith($"line 4: {expected}", Assert.Single(table.Rejected).Message);
    }

    [Fact]
    public void An_id_has_a_limit() =>
        Assert.Contains("over the limit of 200", Inputs.Trips($"{Header}{new string('x', 201)},a,b").Rejected[0].Message);

    [Theory]
    [InlineData("1,\"a,b,,\n2,a,b,,\n3,a,b,,", "line 2: a quote is left open")]
    [InlineData("1,\"a,b,,\n2,\"a\",b,,\n3,a,b,,", "line 2: a quote is left open")]
    [InlineData("\n\n", "no trips")]
    public void No_row_is_lost_without_a_word(string rows, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Inputs.Trips(Header + rows)));

    [Fact]
    public void A_column_that_occurs_twice_is_refused() =>
        Assert.Contains("twice", Inputs.Refusal(() => Inputs.Trips("origin_node,destination_node,Origin Node\na,b,c")));

    [Fact]
    public void A_forgotten_departure_is_rejected()
    {
        TripTable table = Inputs.Trips($"{Header}1,a,b,,\n2,a,b,2030-01-07T06:00:00Z,").WithDepartures(Six);

        Assert.Equal([3], table.Lines);
        Assert.StartsWith("line 2: earliest_departure is empty", Assert.Single(table.Rejected).Message);
    }

    [Fact]
    public void With_deadlines_only_trips_may_leave_now() =>
        Assert.Equal(Six, Inputs.Trips($"{Header}1,a,b,,2030-01-07T09:00:00Z").WithDepartures(Six).Trips[0].EarliestDeparture);

    [Fact]
    public void A_route_only_plan_loses_no_trip_to_a_bad_time() =>
        Assert.Single(Inputs.Trips($"{Header}1,a,b,soon,", new() { IgnoreTimes = true }).Trips);

    [Theory]
    [InlineData("4711.0", "4711")]
    [InlineData("4.711", "4711")]
    [InlineData("Ko\u0308ln", "Köln")]
    [InlineData("köln", "Köln")]
    [InlineData("KOELN", "Köln")]
    [InlineData("Koln", "Köln")]
    [InlineData("Kiel", "Kiel")]
    [InlineData("7", "7")]
    public void A_node_id_that_a_program_respelt_finds_its_node_if_only_one_fits(string written, string expected)
    {
        var network = Inputs.Network(
            "from,to,length_m,duration_s,from_x,from_y,to_x,to_y\n4711,Köln,1,1,0,0,0,0\n7.0,7.00,1,1,0,0,0,0").Network;

        Assert.Equal(expected, Inputs.Trips($"{Header}1,{written},4711").MatchedTo(network).Trips[0].Origin.Node);
    }

    [Fact]
    public void The_planners_rejections_get_their_lines()
    {
        TripTable table = Inputs.Trips($"{Header}x,a,b\ny,a,b\nx,a,b");

        IReadOnlyList<RejectedTripDocument> rejected = table.WithLines(
            [new("x", "duplicate_trip", "Twice."), new("y", "no_route", "No road.")]);

        Assert.Equal(["lines 2, 4: Twice.", "line 3: No road."], rejected.Select(trip => trip.Message));
    }
}
