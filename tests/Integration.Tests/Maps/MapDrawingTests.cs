using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>What the map draws, read back from the canvas's pixels and its tooltips.</summary>
[Collection<InChromium>]
public sealed class MapDrawingTests(Chromium chromium)
{
    [Theory]
    [InlineData(CoordinateSystem.Geographic, 9, 0.1, 7.15)]
    [InlineData(CoordinateSystem.Geographic, 179.85, 0.1, 7.15)]
    [InlineData(CoordinateSystem.Planar, 500_000, 10_000, 10)]
    public async Task Roads_are_to_scale_and_coloured_by_platoon_size(
        CoordinateSystem system, double west, double spacing, double kilometres)
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.Convoy(system, west, spacing));
        await map.SlideToAsync(40);

        Assert.Equal(["Alone", "2", "3"], await map.TextsAsync("#sizes li"));
        Assert.Equal("alone", await map.ColourAtAsync(await map.PointAsync("North", "Cross")));
        Assert.Equal("size-0", await map.ColourAtAsync(await map.PointAsync("Cross", "Mid")));
        Assert.Equal("size-1", await map.ColourAtAsync(await map.PointAsync("Mid", "Fork")));
        double pixels = (await map.PointAsync("Fork", "Fork"))[0] - (await map.PointAsync("Mid", "Mid"))[0];
        double kilometresPerPixel =
            await map.Page.EvaluateExpressionAsync<double>("parseFloat(byId('scale').textContent) / byId('scale').offsetWidth");
        Assert.Equal(kilometres, pixels * kilometresPerPixel, tolerance: 0.1);
        double[] north = await map.PointAsync("North", "North"), yard = await map.PointAsync("Yard", "Yard");
        Assert.True(north[0] < yard[0] && north[1] < yard[1], "North-west must be up and to the left.");
    }

    [Fact]
    public async Task Meeting_and_parting_points_are_marked()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.Convoy());
        await map.SlideToAsync(40);
        double[] mid = await map.PointAsync("Mid", "Mid");

        Assert.Equal("meet", await map.ColourAtAsync(mid));
        Assert.Equal("Mid: 1 meeting, 0 partings", await map.TooltipAtAsync(mid));
        Assert.Equal("Fork: 0 meetings, 1 parting", await map.TooltipAtAsync(await map.PointAsync("Fork", "Fork")));
        await map.ClickAsync("#show-points");
        Assert.NotEqual("meet", await map.ColourAtAsync(mid));
    }

    [Fact]
    public async Task The_slider_moves_the_vehicles_and_a_click_chooses_one()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.Convoy());

        await map.SlideToAsync(2.5);
        Assert.Equal("06:02:30", await map.TextAsync("#clock"));
        Assert.StartsWith("bAlone", await map.TooltipAtAsync(await map.PointAsync("South", "Cross", 0.25)));
        await map.SlideToAsync(27.5);
        Assert.StartsWith("a, b and cTogether", await map.TooltipAtAsync(await map.PointAsync("Mid", "Fork", 0.75)));
        await map.SlideToAsync(35);
        await map.MoveMouseAsync(await map.PointAsync("Fork", "Yard"));
        await map.Page.Mouse.DownAsync();
        await map.Page.Mouse.UpAsync();
        Assert.Equal("b", await map.TextAsync("#card-title"));

        await map.Page.SelectAsync("#speed", "4");
        await map.SlideToAsync(39);
        await map.ClickAsync("#play");
        await map.Page.WaitForSelectorAsync("#play[aria-pressed=false]");
        Assert.Equal("06:40:00", await map.TextAsync("#clock"));
    }

    [Fact]
    public async Task Driving_alone_shows_each_trips_own_route_and_time()
    {
        HandPlan hand = HandPlan.Convoy().Roads("North", "Port")
            .Trip(
                "d", 0, ["North", "Cross", "Mid", "Fork", "Port"], trip => trip with { SoloNodes = ["North", "Port"], SoloSeconds = 600 });
        await using MapPage map = await MapPage.OpenAsync(chromium, hand);
        double[] shortcut = await map.PointAsync("North", "Port", 0.2);
        await map.SlideToAsync(7);
        Assert.Equal("road", await map.ColourAtAsync(shortcut));

        await map.ClickAsync("#mode-solo");

        Assert.Equal("alone", await map.ColourAtAsync(shortcut));
        Assert.Equal("alone", await map.ColourAtAsync(await map.PointAsync("Mid", "Fork", 0.2)));
        Assert.StartsWith("cAlone", await map.TooltipAtAsync(await map.PointAsync("Mid", "Fork")));
    }

    [Fact]
    public async Task Roads_and_vehicles_follow_the_bends()
    {
        HandPlan hand = new HandPlan(CoordinateSystem.Planar).Node("West", 0, 0).Node("East", 2000, 0).Node("Hill", 1000, 1000)
            .Road("West", "East", new Position(1000, 1000)).Trip("a", 0, ["West", "East"]);
        await using MapPage map = await MapPage.OpenAsync(chromium, hand);
        await map.SlideToAsync(7.5);

        Assert.Equal("alone", await map.ColourAtAsync(await map.PointAsync("West", "Hill")));
        Assert.Null(await map.ColourAtAsync(await map.PointAsync("West", "East")));
        Assert.StartsWith("aAlone", await map.TooltipAtAsync(await map.PointAsync("Hill", "East")));
    }

    [Fact]
    public async Task Dragging_pans_and_the_wheel_zooms_around_the_pointer()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.Convoy());
        await map.SlideToAsync(40);
        double[] start = await map.PointAsync("Mid", "Fork");
        double[] end = [start[0] - 100, start[1] + 60];
        double[] mid = await map.PointAsync("Mid", "Mid");

        await map.MoveMouseAsync(start);
        await map.Page.Mouse.DownAsync();
        await map.MoveMouseAsync(end);
        await map.Page.Mouse.UpAsync();
        await map.Page.Mouse.WheelAsync(0, -300);
        await map.DrawnAsync();

        Assert.Equal(2 * (start[0] - mid[0]), end[0] - (await map.PointAsync("Mid", "Mid"))[0], tolerance: 2);
        Assert.Equal(end, await map.PointAsync("Mid", "Fork"), (a, b) => Math.Abs(a - b) < 2);
        Assert.Equal("size-1", await map.ColourAtAsync(end));
        await map.ClickAsync("#zoom-fit");
        Assert.Equal(start, await map.PointAsync("Mid", "Fork"));
    }
}
