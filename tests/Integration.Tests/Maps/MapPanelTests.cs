using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>What the map says in words: figures, lists and instructions.</summary>
[Collection<InChromium>]
public sealed class MapPanelTests(Chromium chromium)
{
    [Fact]
    public async Task Each_driver_is_told_when_to_leave_join_and_part()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.Convoy());

        Assert.Equal("4.0%", await map.TextAsync("#saving"));
        Assert.Equal(
            [
                "06:00:00 Leave South.",
                "06:10:00 Join a at Cross as second.",
                "06:20:00 At Mid, c joins; drive on as second.",
                "06:30:00 Part from a and c at Fork and drive on alone.",
                "06:40:00 Arrive at Yard.",
            ],
            await map.InstructionsAsync(2));
        Assert.Equal(
            [
                "06:20:00 Leave Mid as third, with a and b, after waiting 18 min.",
                "06:30:00 At Fork, b leaves; drive on as second.",
                "06:40:00 Arrive at Port with a.",
            ],
            await map.InstructionsAsync(3));

        await map.ClickAsync("#steps .partner");
        await map.Page.SelectAsync("#zone", "Europe/Berlin");
        Assert.Equal("07:10:00 Join b at Cross as leader.", (await map.TextsAsync("#steps li"))[1]);
    }

    [Fact]
    public async Task Search_finds_trips_by_vehicle_and_place_and_rejections_by_cause()
    {
        HandPlan hand = HandPlan.Convoy();
        PlanDocument plan = hand.Plan with
        {
            Rejected = [new("x", "no_route", "No road leads to Büsum."), new("y", "invalid", "No origin.")],
        };
        await using MapPage map = await MapPage.OpenAsync(chromium, plan, hand.Network);

        Assert.Equal(["a truck-7"], await FindAsync("TRUCK-7"));
        Assert.Equal(["a truck-7", "c"], await FindAsync("port"));
        Assert.Empty(await FindAsync("busum"));
        await map.ClickAsync("#tab-rejected");
        Assert.Equal(["x", "no_route", "No road leads to Büsum."], await map.TextsAsync("#list li > span"));

        async Task<string[]> FindAsync(string query)
        {
            await map.Page.EvaluateExpressionAsync("document.getElementById('search').select()");
            await map.Page.TypeAsync("#search", query);
            return await map.TextsAsync("#list .name");
        }
    }

    [Fact]
    public async Task Ids_and_messages_stay_text()
    {
        const string Odd = "</script><!--<img src=x>&amp;\"'\\ {{script}} ${x} \u2028 שלום 🚚", Node = "<b>bold</b>";
        HandPlan hand = new HandPlan().Node(Node, 9, 50).Node("__proto__", 10, 50).Roads(Node, "__proto__")
            .Trip(Odd, 0, [Node, "__proto__"], trip => trip with { VehicleId = Odd })
            .Platoon(0, [Node, "__proto__"], (Odd, 0), ("<i>earlier</i>", 3));
        PlanDocument plan = hand.Plan with { PlanId = Odd, Fallback = Odd, Rejected = [new(Odd, Odd, Odd)] };
        await using MapPage map = await MapPage.OpenAsync(chromium, plan, hand.Network);

        await map.SlideToAsync(5);
        Assert.StartsWith($"{Odd} and <i>earlier</i>", await map.TooltipAtAsync(await map.PointAsync(Node, "__proto__")));
        Assert.Equal($"06:00:00 Leave {Node} as leader, with <i>earlier</i> (earlier plan).", (await map.InstructionsAsync(1))[0]);
        await map.ClickAsync("#tab-rejected");
        Assert.Equal(
            [Odd, Odd, Odd, Odd, Odd, Odd],
            await map.TextsAsync("#plan-id, #list .name, #list .code, #list .cause, #card-title bdi"));
        Assert.Empty(await map.TextsAsync("img, b"));
    }

    [Fact]
    public async Task A_route_only_plan_has_no_slider_and_no_times()
    {
        HandPlan hand = HandPlan.Convoy();
        PlanDocument plan = hand.Plan with
        {
            Trips = [.. hand.Plan.Trips.Select(trip => trip with { Departure = null, Arrival = null })],
            Platoons = [.. hand.Plan.Platoons.Select(platoon => platoon with { Start = null, End = null })],
        };
        await using MapPage map = await MapPage.OpenAsync(chromium, plan, hand.Network);

        Assert.False(await map.ShowsAsync("#timeline"));
        Assert.Equal("size-1", await map.ColourAtAsync(await map.PointAsync("Mid", "Fork")));
        Assert.Equal("Join a at Cross as second.", (await map.InstructionsAsync(2))[1]);
    }

    [Fact]
    public async Task A_workers_plan_shows_the_trips_of_earlier_plans_that_it_joins()
    {
        HandPlan hand = HandPlan.Convoy();
        await using MapPage map = await MapPage.OpenAsync(chromium, hand.Plan with { Trips = [hand.Plan.Trips[1]] }, hand.Network);

        Assert.Equal("Trips (1)", await map.TextAsync("#tab-trips"));
        Assert.Contains("joins 2 trips of earlier plans", await map.TextAsync("#notes"));
        await map.SlideToAsync(25);
        Assert.Equal("3 vehicles on the road, 3 in 1 platoon", await map.TextAsync("#traffic"));
        Assert.Equal("06:10:00 Join a (earlier plan) at Cross as second.", (await map.InstructionsAsync(1))[1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_plan_without_trips_opens_on_its_rejections(bool withRoads)
    {
        RoadNetwork network = (withRoads ? HandPlan.Convoy() : new HandPlan()).Network;
        PlanDocument plan = new HandPlan().Plan with { Rejected = [new("x", "invalid", "No origin.")] };
        await using MapPage map = await MapPage.OpenAsync(chromium, plan, network);

        Assert.Equal("No trip was planned.", await map.TextAsync("#saving-caption"));
        Assert.Equal("No origin.", await map.TextAsync("#list .cause"));
        Assert.False(await map.ShowsAsync("#timeline"));
        Assert.DoesNotContain("NaN", await map.TextAsync("main"));
    }

    [Fact]
    public async Task A_plan_that_spans_a_year_opens_on_a_platoon_and_dates_its_trips()
    {
        HandPlan hand = HandPlan.Convoy().Trip("d", 300 * 24 * 60, ["Mid", "Fork"]);
        await using MapPage map = await MapPage.OpenAsync(chromium, hand);

        Assert.Equal("3 vehicles on the road, 3 in 1 platoon", await map.TextAsync("#traffic"));
        Assert.Equal("3 Nov 06:00–06:10", (await map.TextsAsync("#list .when"))[3]);
    }

    [Fact]
    public async Task Trips_on_roads_that_the_network_has_lost_are_counted_and_left_out()
    {
        HandPlan hand = HandPlan.Convoy().Trip("d", 0, ["North", "Yard"]).Trip("e", 0, ["Gone", "North", "Yard"])
            .Platoon(0, ["North", "Yard"], ("d", 0), ("e", 1));
        await using MapPage map = await MapPage.OpenAsync(chromium, hand);

        Assert.Equal("Trips (3)", await map.TextAsync("#tab-trips"));
        Assert.Contains("Left out: 2 trips", await map.TextAsync("#notes"));
    }

    [Fact]
    public async Task A_trip_that_goes_nowhere_has_instructions_too()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, new HandPlan().Node("Yard", 9, 50).Trip("a", 0, ["Yard"]));

        Assert.Equal(["06:00:00 Leave Yard.", "06:00:00 Arrive at Yard."], await map.InstructionsAsync(1));
        Assert.DoesNotContain("NaN", await map.TextAsync("main") + await map.TextAsync("aside"));
    }
}
