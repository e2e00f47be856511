using VppWorker.Formats.Networks;
using VppWorker.Formats.Tests.Files;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Tests.Networks;

/// <summary>Turn restrictions, hairpins, local roads and closures, from a map to a route.</summary>
public sealed class TurnTests
{
    /// <summary>A road from 1 north to 2, with a side road west to 3, which a longer road by way of 4 and 5 also reaches.</summary>
    private static readonly string Junction = Nodes("1 0 -500; 2 0 0; 3 -500 0; 4 0 300; 5 -500 300")
        + Way(10, "1 2") + Way(11, "2 3") + Way(12, "2 4 5 3");

    /// <summary>From 1 east to 2, over a bridge of two ways to 4, and on to 5, directly or round by 6.</summary>
    private static readonly string Bridge = Nodes("1 0 0; 2 300 0; 3 400 0; 4 500 0; 5 500 300; 6 800 150; 7 300 -300; 8 400 -300")
        + Way(10, "1 2") + Way(11, "2 3") + Way(12, "4 3") + Way(13, "4 5") + Way(14, "4 6 5") + Way(15, "7 2") + Way(16, "3 8");

    internal static string Restricted { get; } = Map(
        Bridge + Nodes("20 900 0; 21 1000 0") + Way(17, "6 20", "route=ferry") + Way(18, "20 21", "highway=service&access=private")
        + Relation("restriction=no_left_turn", "w10 from; w11 via; w12 via; w13 to")
        + Relation("restriction:hgv=only_straight_on", "w11 from; n3 via; w12 to"));

    [Theory]
    [InlineData("restriction=no_left_turn", "w11", true)]
    [InlineData("restriction=only_straight_on", "w12", true)]
    [InlineData("restriction=only_left_turn", "w11", false)]
    [InlineData("restriction=no_entry", "w11", true)]
    [InlineData("restriction:hgv=no_left_turn", "w11", true)]
    [InlineData("type=restriction:hgv&restriction=no_left_turn", "w11", true)]
    [InlineData("restriction=no_left_turn&except=psv;bicycle", "w11", true)]
    [InlineData("restriction=no_left_turn&except=motorcar", "w11", true)]
    [InlineData("restriction=no_left_turn&except=bus; hgv", "w11", false)]
    [InlineData("restriction:bus=no_left_turn", "w11", false)]
    [InlineData("type=restriction:bicycle&restriction=no_left_turn", "w11", false)]
    [InlineData("restriction:conditional=no_left_turn @ (weight>7.5)", "w11", true)]
    [InlineData("restriction:conditional=no_left_turn @ (length>20)", "w11", false)]
    [InlineData("restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)", "w11", true)]
    [InlineData("restriction=no_left_turn_on_red", "w11", false)]
    public void A_truck_obeys_the_restrictions_that_bind_it(string tags, string to, bool goesRound)
    {
        NetworkImport map = Inputs.Network(Map(Junction + Relation(tags, $"w10 from; n2 via; {to} to")));

        Assert.Equal(goesRound ? "1 2 5 3" : "1 2 3", Route(map, "1", "3"));
        Assert.Equal("3 2 1", Route(map, "3", "1"));
    }

    [Fact]
    public void A_restriction_for_trucks_leaves_cars_alone()
    {
        string map = Map(Junction + Relation("restriction:hgv=no_left_turn", "w10 from; n2 via; w11 to"));

        Assert.Equal("1 2 3", Route(Inputs.Network(map, new() { Vehicle = Vehicle.Car }), "1", "3"));
    }

    [Theory]
    [InlineData("no_left_turn", "w11 via; w12 via; w13 to")]
    [InlineData("no_left_turn", "w13 to; w12 via; w11 via")]
    [InlineData("only_straight_on", "w11 via; w12 via; w14 to")]
    public void A_restriction_over_via_ways_binds_only_those_who_come_from_its_first_way(string kind, string members)
    {
        NetworkImport map = Inputs.Network(Map(Bridge + Relation($"restriction={kind}", $"w10 from; {members}")));

        Assert.Equal(("1 2 3 4 6 5", "7 2 3 4 5"), (Route(map, "1", "5"), Route(map, "7", "5")));
        Assert.Equal(kind == "no_left_turn", Route(map, "1", "8") == "1 2 3 8");
    }

    [Fact]
    public void The_report_counts_restrictions_kept_and_ignored()
    {
        NetworkImport map = Inputs.Network(Map(Junction
            + Relation("restriction=no_left_turn", "w10 from; n2 via; w11 to")
            + Relation("restriction=no_left_turn", "w10 from; w11 to")
            + Relation("restriction=no_left_turn", "w99 from; n2 via; w11 to")
            + Relation("restriction=give_way", "w10 from; n2 via; w11 to")
            + Relation("type=route", "w10 from; n2 via; w12 to")));

        Assert.Contains("turn restrictions: 1 kept, 3 ignored (1 of no known kind; 1 that the vehicle could not", map.ReportText());
    }

    [Fact]
    public void Pbf_and_the_edge_list_hold_the_same_rules()
    {
        string edges = Inputs.Network(Restricted).EdgeList();

        Assert.StartsWith("from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat,cost,local,no_turn,to_cut_off_by", edges);
        Assert.Contains(",3>4>5,", edges);
        Assert.Equal(edges, Inputs.Network(edges).EdgeList());
        Assert.Equal(edges, Inputs.Network(OsmTests.ToPbf(Restricted, compress: true)).EdgeList());
    }

    [Fact]
    public void The_column_no_turn_takes_any_id_and_warns_of_one_that_leads_nowhere()
    {
        NetworkImport list = Inputs.Network("""
            from,to,length_m,duration_s,from_x,from_y,to_x,to_y,no_turn
            a,b,100,9,0,0,100,0,'=c%7C%3E | typo
            b,=c|>,100,9,100,0,200,0,
            """);

        Assert.Contains("forbidden turn", Route(list, "a", "=c|>"));
        Assert.Contains("line 2: no_turn forbids 'a > b > typo'", Assert.Single(list.Report.Warnings));
        Assert.Contains(",'=c%7C%3E\n", list.EdgeList());
    }

    [Theory]
    [InlineData("trunk")]
    [InlineData("primary")]
    public void A_truck_turns_at_the_roundabout_and_not_where_the_carriageways_meet(string kind)
    {
        NetworkImport map = Inputs.Network(Map(Merge(kind) + Way(13, "4 7 6 5 4", $"highway={kind}&junction=roundabout")));

        Assert.Matches("^1 2 4 [567 ]+ 4 2 3$", Route(map, "1", "3"));
    }

    [Theory]
    [InlineData("trunk", false)]
    [InlineData("residential", true)]
    public void A_sharp_turn_that_is_the_only_way_is_allowed_off_fast_roads(string kind, bool isAllowed) =>
        Assert.Equal(isAllowed, Route(Inputs.Network(Map(Merge(kind))), "1", "3") == "1 2 3");

    [Fact]
    public void A_truck_does_not_turn_through_a_narrow_gap_between_carriageways()
    {
        string map = Map(Nodes("1 0 0; 2 500 0; 3 500 10; 4 0 10; 5 900 0; 6 900 10")
            + Way(10, "1 2 5", "highway=trunk&oneway=yes") + Way(11, "6 3 4", "highway=trunk&oneway=yes") + Way(12, "2 3"));

        Assert.Contains("forbidden turn", Route(Inputs.Network(map), "1", "4"));
        Assert.Equal("1 2 3 4", Route(Inputs.Network(map, new() { Vehicle = Vehicle.Car }), "1", "4"));
    }

    [Theory]
    [InlineData("access=destination")]
    [InlineData("access=private")]
    [InlineData("maxweight=7.5&maxweight:conditional=none @ destination")]
    public void A_local_road_serves_only_trips_that_start_or_end_on_it(string tags)
    {
        NetworkImport map = Inputs.Network(Map(Nodes("1 0 0; 2 100 0; 3 200 0; 4 0 1200")
            + Way(10, "1 2", $"highway=primary&{tags}") + Way(11, "2 3", $"highway=primary&{tags}") + Way(12, "1 4") + Way(13, "4 3")));

        Assert.Equal(("1 4 3", "4 1 2"), (Route(map, "1", "3"), Route(map, "4", "2")));
    }

    [Fact]
    public void The_roads_behind_a_private_gate_are_local_too()
    {
        NetworkImport map = Inputs.Network(Map(Nodes("1 0 0; 2 900 0; 3 900 50; 5 900 150; 6 900 300")
            + Node("4 900 100", "barrier=gate&access=private") + Way(10, "1 2") + Way(11, "2 3 4 5 6", "highway=service")));

        Assert.Equal("1 2 3 4 5 6", Route(map, "1", "6"));
        Assert.Equal((false, true, true), (map.Road("2", "3").IsLocal, map.Road("3", "4").IsLocal, map.Road("5", "6").IsLocal));
    }

    [Fact]
    public void A_lane_for_customers_leads_to_its_rest_area_on_the_way()
    {
        NetworkImport map = Inputs.Network(Map(Nodes("1 0 0; 2 500 0; 3 700 -60; 4 900 0; 5 1400 0")
            + Node("9 700 -70", "highway=rest_area")
            + Way(10, "1 2 4 5", "highway=motorway") + Way(11, "2 3 4", "highway=service&oneway=yes&access=customers")));

        Assert.Equal("3=", map.StopList());
        Assert.DoesNotContain(map.Roads(), road => road.IsLocal);
    }

    [Theory]
    [InlineData("route=ferry", "a ferry")]
    [InlineData("highway=primary&maxweight=7.5", "a weight limit of 7.5 t")]
    [InlineData("highway=primary&maxheight=3.2", "a height limit of 3.2 m")]
    [InlineData("highway=primary&hgv=no", "a road that is closed to the vehicle")]
    public void A_place_that_is_cut_off_has_no_route_and_is_told_why(string crossing, string cause)
    {
        NetworkImport map = Inputs.Network(Map(Nodes("1 0 0; 2 2500 0; 3 2800 0; 4 4000 0")
            + Way(10, "1 2") + Way(11, "2 3", crossing) + Way(12, "3 4")));

        Assert.EndsWith($"around the destination are cut off by {cause}.", Route(Inputs.Network(map.EdgeList()), At(100, 0), At(3000, 0)));
    }

    [Fact]
    public void A_depot_beside_a_motorway_is_reached_by_its_own_road()
    {
        NetworkImport map = Inputs.Network(Map(Nodes("1 0 0; 2 2000 0; 3 0 200; 4 2000 200")
            + Way(10, "1 2", "highway=motorway") + Way(11, "1 3") + Way(12, "3 4", "highway=unclassified")));

        Assert.Equal("1 3 4", Route(Inputs.Network(map.EdgeList()), Place.AtNode("1"), At(1000, 40)));
    }

    /// <summary>Two carriageways, 1 to 2 and 2 to 3, that go on as one road to 4.</summary>
    private static string Merge(string kind) => Nodes("1 0 0; 2 1000 0; 3 0 20; 4 1600 0; 5 1650 60; 6 1700 0; 7 1650 -60")
        + Way(10, "1 2", $"highway={kind}&oneway=yes") + Way(11, "2 3", $"highway={kind}&oneway=yes") + Way(12, "2 4", $"highway={kind}");

    private static string Route(NetworkImport map, string from, string to) => Route(map, Place.AtNode(from), Place.AtNode(to));

    /// <summary>The nodes, or else why there is no route.</summary>
    private static string Route(NetworkImport map, Place from, Place to)
    {
        var problem = new PlanningProblem(map.Network, [new Trip("a", from, to)], new() { RouteOnly = true, Algorithm = Algorithm.Solo });
        Plan plan = Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);
        return plan.Trips is [var trip] ? string.Join(' ', trip.Nodes) : plan.Rejected[0].Message;
    }

    private static Position PositionAt(int east, int north) =>
        new(Math.Round(1 + (east / 111_195.0), 6), Math.Round(1 + (north / 111_195.0), 6));

    private static Place At(int east, int north) => Place.AtCoordinate(PositionAt(east, north).X, PositionAt(east, north).Y);

    private static string Map(string elements) => $"<osm version='0.6'>\n{elements}</osm>";

    /// <summary>Each node as its id and its metres east and north.</summary>
    private static string Nodes(string nodes) => string.Concat(nodes.Split("; ").Select(node => Node(node, "")));

    private static string Node(string node, string tags)
    {
        int[] numbers = Array.ConvertAll(node.Split(' '), int.Parse);
        Position at = PositionAt(numbers[1], numbers[2]);
        return FormattableString.Invariant($"<node id='{numbers[0]}' lon='{at.X}' lat='{at.Y}'>{Tags(tags)}</node>\n");
    }

    private static string Way(int id, string nodes, string tags = "highway=primary") =>
        $"<way id='{id}'>{string.Concat(nodes.Split(' ').Select(node => $"<nd ref='{node}'/>"))}{Tags(tags)}</way>\n";

    /// <summary>Each member as its kind, id and role, such as "w10 from".</summary>
    private static string Relation(string tags, string members)
    {
        IEnumerable<string> elements = members.Split("; ").Select(member => member.Split(' '))
            .Select(member => $"<member type='{(member[0][0] == 'w' ? "way" : "node")}' ref='{member[0][1..]}' role='{member[1]}'/>");
        string allTags = tags.StartsWith("type=", StringComparison.Ordinal) ? tags : $"type=restriction&{tags}";
        return $"<relation id='1'>{string.Concat(elements)}{Tags(allTags)}</relation>\n";
    }

    private static string Tags(string tags) => string.Concat(
        tags.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(tag => tag.Split('=', 2))
            .Select(tag => $"<tag k='{tag[0]}' v='{tag[1]}'/>"));
}
