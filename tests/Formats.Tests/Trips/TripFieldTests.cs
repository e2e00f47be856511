using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Tables;
using VppWorker.Formats.Tests.Files;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Tests.Trips;

public sealed class TripFieldTests
{
    private static readonly RoadNetwork Towns = Inputs.Network("""
        from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat
        Hamburg,Bremen,106000,4770,9.99,53.55,8.8,53.08
        Bremen,"53.1, 8.2",40000,2000,8.8,53.08,8.2,53.1
        """).Network;

    [Fact]
    public void A_vehicle_that_is_spelt_in_two_ways_is_pointed_out() => Assert.Contains(
        "'HH-AB 12', 'hh ab12' are different vehicles",
        Assert.Single(Inputs.Trips("from,to,truck\na,b,HH-AB 12\nb,c,hh ab12\nc,d,HH-AB 13\n").Notices));

    [Theory]
    [InlineData("sequence,loading_s", "2,1800")]
    [InlineData("Leg no.,Loading time (min)", "2.0,30")]
    [InlineData("seq,load_time_h", "2,0.5")]
    public void A_legs_place_and_time_to_load_are_read(string headers, string cells)
    {
        string file = $"trip_id,origin_node,destination_node,vehicle_id,{headers}\na,Hamburg,Bremen,v,{cells}\n";

        Trip leg = Assert.Single(Inputs.Trips(file).Trips);

        Assert.Equal((2, TimeSpan.FromMinutes(30)), (leg.Sequence, leg.Loading));
    }

    [Theory]
    [InlineData("driven_since_break_s", "9000")]
    [InlineData("drivenSinceBreakSeconds", "9000.0")]
    [InlineData("Driving since last break (min)", "150")]
    [InlineData("Hours driven since break", "2,5")]
    [InlineData("driven_since_break_h", "2.500")]
    [InlineData("Driven since break", "2:30")]
    [InlineData("driven_since_break_s", "2 h 30 min")]
    [InlineData("since_break", "2h30")]
    [InlineData("since_break", "PT150M")]
    public void A_drivers_hours_are_read_in_the_spellings_that_people_use(string header, string cell)
    {
        TimeSpan expected = TimeSpan.FromMinutes(150);

        Assert.Equal(new DriverState(expected, expected, expected), Inputs.Trips($"from;to;{header}\na;b;{cell}").Trips[0].Driver);
    }

    [Theory]
    [InlineData("extended_days_left;reduced_rests_left;driving_left_this_week_s;unloading_s", "1;3;109800;2700")]
    [InlineData("Extensions remaining;Reduced daily rests left;Driving left this week (h);Unloading time (min)", "1,0;3.0;30,5;45")]
    [InlineData("10h days left;remainingReducedRests;Weekly hours left;unload_time_h", "1;3;30.5;0,75")]
    [InlineData("ExtendedDaysLeft;ReducedRestsLeft;Remaining weekly driving;unloadingSeconds", "1;3;30:30;45 min")]
    [InlineData("extended days left;reduced rests left;Hours left this week;Unloading [h]", "1;3;30h30;0:45")]
    public void What_the_week_allows_and_the_time_to_unload_are_read(string headers, string cells)
    {
        TripTable table = Inputs.Trips($"from;to;{headers}\na;b;{cells}\nb;a;;;;");

        var expected = new DriverAllowances { ExtendedDaysLeft = 1, ReducedRestsLeft = 3, DrivingLeftThisWeek = TimeSpan.FromHours(30.5) };
        Assert.Equal(
            [(expected, TimeSpan.FromMinutes(45)), (null, TimeSpan.Zero)], table.Trips.Select(trip => (trip.Allowances, trip.Unloading)));
        Assert.Empty(table.Notices);
    }

    [Theory]
    [InlineData("extended_days_left", "3", "extended_days_left '3' is not from 0 to 2")]
    [InlineData("reduced_rests_left", "-1", "reduced_rests_left '-1' is not from 0 to 3")]
    [InlineData("reduced_rests_left", "1.5", "reduced_rests_left '1.5' is not a whole number")]
    [InlineData("driving_left_this_week_h", "3600", "driving_left_this_week_h '3600' is more than a week")]
    [InlineData("unloading_s", "1.800", "unloading_s '1.800' could mean 1800 or")]
    [InlineData("unloading_min", "-5", "unloading_min '-5' is negative")]
    [InlineData("on_duty_s", "-60", "on_duty_s '-60' is negative")]
    [InlineData("on_duty_h", "9000", "on_duty_h '9000' is more than a week")]
    [InlineData("driven_since_rest_s", "long", "driven_since_rest_s 'long' is not a number")]
    [InlineData("can_lead", "perhaps", "can_lead 'perhaps' is neither true nor false")]
    public void A_bad_value_names_its_field(string header, string cell, string expected) =>
        Assert.StartsWith($"line 2: {expected}", Inputs.Trips($"from,to,{header}\na,b,{cell}").Rejected[0].Message);

    [Theory]
    [InlineData("on_duty", "2", "has no unit")]
    [InlineData("driving_left_this_week", "30", "has no unit")]
    [InlineData("driving_left_this_week_s", "56", "if they are hours")]
    [InlineData("unloading_s", "45", "or minutes")]
    [InlineData("on_duty_s", "4.5", "if they are hours")]
    public void Hours_in_a_doubtful_unit_get_a_notice(string header, string cell, string expected) =>
        Assert.Contains(expected, Inputs.Trips($"from,to,{header}\na,b,{cell}").Notices[^1]);

    [Fact]
    public void Roles_and_fleets_are_read_and_the_report_names_their_columns()
    {
        TripTable table = Inputs.Trips("from,to,Can lead?,canFollow,Carrier\na,b,No,,North\na,b,TRUE,0,");

        Assert.Equal(
            [(false, true, "North"), (true, false, null)], table.Trips.Select(trip => (trip.CanLead, trip.CanFollow, trip.FleetId)));
        Assert.Equal(["from as origin_node", "to as destination_node", "Can lead?", "canFollow", "Carrier as fleet_id"], table.Fields.Used);
    }

    [Fact]
    public void A_placeholder_is_no_vehicle_and_no_fleet()
    {
        string[] cells = ["TBD", "t.b.a.", "Not assigned", "??", "#N/A", "N.N.", "0", "TBD 7", "NN"];

        TripTable table = Inputs.Trips("from,to,truck,carrier\n" + string.Concat(cells.Select(cell => $"a,b,{cell},{cell}\n")));

        Assert.Equal([null, null, null, null, null, null, "0", "TBD 7", "NN"], table.Trips.Select(trip => trip.VehicleId));
        Assert.Equal(table.Trips.Select(trip => trip.VehicleId), table.Trips.Select(trip => trip.FleetId));
        Assert.StartsWith("'truck' names nobody in 6 rows: 'TBD', 't.b.a.'", table.Notices[0]);
    }

    [Fact]
    public void A_batch_file_names_the_fields_that_it_ignored() => Assert.Equal(
        "ignored the fields 'dock', 'notes'.",
        Assert.Single(Inputs.Trips("""
            {"trips": [{"trip_id": 1, "origin_node": 1, "destination": {"node": 2}, "dock": "x", "notes": {"a": 1}}]}
            """).Notices));

    [Theory]
    [InlineData("ID", "x,a,b|x,a,b|x,b,a|x,b,a", "1 2 3 4")]
    [InlineData("trip_id", "x,a,b|x,a,b|x,b,a|x,b,a", "x x x x")]
    [InlineData("ID", "x,a,b|y,b,a|x,a,b|y,b,a", "x y x y")]
    [InlineData("ID", "x,a,b|y,a,b|z,a,b|x,b,a", "x y z x")]
    public void A_guessed_id_column_that_mostly_repeats_is_no_id(string header, string rows, string expected) =>
        Assert.Equal(
            expected, string.Join(' ', Inputs.Trips($"{header},from,to\n{rows.Replace('|', '\n')}").Trips.Select(trip => trip.Id)));

    [Theory]
    [InlineData("53°33′00″N", 53.55)]
    [InlineData("53°33'00.0\"S", -53.55)]
    [InlineData("N 53° 33.0'", 53.55)]
    [InlineData("53 33 0 N", 53.55)]
    [InlineData("-53:33:00", -53.55)]
    [InlineData("53,55° N", 53.55)]
    [InlineData("53°61'N", null)]
    [InlineData("-53.55 S", null)]
    [InlineData("53.5°33'N", null)]
    [InlineData("9°59'E", null)]
    public void Degrees_minutes_and_seconds_are_read(string cell, double? expected)
    {
        string? fault = DegreeText.Read(cell, Axis.Latitude, out double degrees);

        Assert.Equal(expected, fault is null ? Math.Round(degrees, 9) : null);
    }

    [Theory]
    [InlineData("origin", "53.55, 9.99")]
    [InlineData("origin", "(9.99 53.55)")]
    [InlineData("origin", "53,55; 9,99")]
    [InlineData("origin", "POINT (9.99 53.55)")]
    [InlineData("origin", "53°33'00''N 9°59'24''E")]
    [InlineData("origin_latlon", "53.55,9.99")]
    public void Two_coordinates_in_one_cell_are_read(string header, string cell)
    {
        Position origin = Inputs.Trips($"{header},to\n\"{cell}\",Bremen").MatchedTo(Towns).Trips[0].Origin.Coordinate!.Value;

        Assert.Equal((9.99, 53.55), (Math.Round(origin.X, 9), Math.Round(origin.Y, 9)));
    }

    [Fact]
    public void A_pair_in_doubt_is_rejected_until_its_order_is_given()
    {
        const string Text = "from,to\n\"40.5, 20.5\",Bremen";

        Assert.Contains("--coordinate-order", Assert.Single(Inputs.Trips(Text).MatchedTo(Towns).Rejected).Message);
        Assert.Contains("sent as node ids", Assert.Single(Inputs.Trips(Text).WithPoints(network: null).Notices));
        Assert.Equal(
            Place.AtCoordinate(40.5, 20.5),
            Inputs.Trips(Text, new() { CoordinateOrder = CoordinateOrder.LonFirst }).WithPoints(network: null).Trips[0].Origin);
    }

    [Fact]
    public void A_node_that_is_named_like_a_pair_stays_a_node() =>
        Assert.Equal("53.1, 8.2", Inputs.Trips("from,to\nBremen,\"53.1, 8.2\"").MatchedTo(Towns).Trips[0].Destination.Node);

    [Theory]
    [InlineData("Hamborg", "Unknown. For 'Hamborg', did you mean 'Hamburg'?")]
    [InlineData("Hamburg Hafen", "Unknown. For 'Hamburg Hafen', did you mean 'Hamburg'?")]
    [InlineData("Paris", "Unknown.")]
    public void An_unknown_name_gets_the_nearest_names(string name, string expected)
    {
        RejectedTripDocument[] rejected = [new("1", RejectionCodes.UnknownNode, "Unknown.")];

        Assert.Equal(expected, rejected.WithSuggestions(Inputs.Trips($"from,to\n{name},Bremen").Trips, Towns)[0].Message);
    }
}
