using VppWorker.Contracts.Plans;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>Breaks, rests and waits at stops, and savings in money.</summary>
[Collection<InChromium>]
public sealed class MapWaitTests(Chromium chromium)
{
    [Fact]
    public async Task Vehicles_stand_still_while_they_wait_and_then_drive_on()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.WithStops());
        double[] firstStop = await map.PointAsync("P1", "P1");

        await map.SlideToAsync(5);
        Assert.StartsWith("a and bTogether", await map.TooltipAtAsync(await map.PointAsync("West", "P1")));
        foreach (int minute in new[] { 11, 54 })
        {
            await map.SlideToAsync(minute);
            Assert.Equal("a and bBreak of 45 min at Heide <b>", await map.TooltipAtAsync(firstStop));
            Assert.Equal("0 vehicles on the road; 2 at stops", await map.TextAsync("#traffic"));
        }

        await map.SlideToAsync(60);
        Assert.StartsWith("a and bTogether", await map.TooltipAtAsync(await map.PointAsync("P1", "P2")));
        await map.SlideToAsync(70);
        Assert.StartsWith("bAlone", await map.TooltipAtAsync(await map.PointAsync("P2", "East")));
        Assert.Equal("rest", await map.ColourAtAsync(await map.PointAsync("P2", "P2")));
    }

    [Fact]
    public async Task A_driver_is_told_where_to_stop_and_for_how_long()
    {
        await using MapPage map = await MapPage.OpenAsync(chromium, HandPlan.WithStops());

        Assert.Equal(
            [
                "06:00:00 Leave West as leader, with b.",
                "06:10:00 Take a break of 45 min at Heide <b>.",
                "06:55:00 Drive on as leader.",
                "07:05:00 Part from b at P2.",
                "07:05:00 Rest for 11 h 0 min at P2.",
                "18:05:00 Drive on alone.",
                "18:15:00 Arrive at East.",
            ],
            await map.InstructionsAsync(1));
        Assert.Equal("break", await map.ColourAtAsync(await map.PointAsync("P1", "P1")));
        Assert.Equal(2, (await map.TextsAsync("#trip-day .break, #trip-day .rest")).Length);
        Assert.Equal(
            ["07:40:00 Leave West, after a break of 45 min.", "07:50:00 Wait 5 min for others at Heide <b>."],
            (await map.InstructionsAsync(3))[..2]);
        Assert.Equal(["Break", "Rest", "Wait"], await map.TextsAsync("#wait-kinds li"));
    }

    [Fact]
    public async Task Money_is_shown_only_where_the_plan_has_prices()
    {
        HandPlan hand = HandPlan.WithStops();
        PlanDocument priced = hand.Plan with { Options = new PlanOptions { CostPerKm = 0.5, DriverRules = "eu" } };
        await using (MapPage plain = await MapPage.OpenAsync(chromium, hand))
            Assert.False(await plain.ShowsAsync("#money"));

        await using MapPage map = await MapPage.OpenAsync(chromium, priced, hand.Network);
        await map.InstructionsAsync(1);

        Assert.Equal(["1.00", "0.00", "1.00"], await map.TextsAsync("#money dd"));
        Assert.Equal(["1,234.50", "0.25", "1,234.25"], await map.TextsAsync("#card-money dd"));
        Assert.EndsWith("for North", await map.TextAsync("#card-route"));
        Assert.Contains("the EU rules", await map.TextAsync("#notes"));
    }
}
