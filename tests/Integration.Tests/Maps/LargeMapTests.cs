using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

[Collection<InChromium>]
public sealed class LargeMapTests(Chromium chromium)
{
    [Fact]
    public async Task Ten_thousand_trips_make_a_small_file_and_a_short_page()
    {
        const int Side = 100;
        HandPlan hand = Grid(Side);
        var random = new Random(1);
        for (int trip = 0; trip < 10_000; trip++)
        {
            int row = random.Next(Side);
            hand.Trip(
                $"t{trip}", random.Next(600), [.. Enumerable.Range(random.Next(Side / 2), Side / 2).Select(column => $"{column}/{row}")]);
        }

        await using MapPage map = await MapPage.OpenAsync(chromium, hand);

        Assert.InRange(map.Bytes, 0, 3_000_000);
        int rows = (await map.TextsAsync("#list li")).Length;
        Assert.InRange(rows, 20, 200);
        await map.Page.EvaluateExpressionAsync("document.getElementById('list-end').scrollIntoView()");
        await map.Page.WaitForSelectorAsync($"#list li:nth-child({rows + 1})");
        await map.Page.TypeAsync("#search", "t9999");
        Assert.Equal("t9999", await map.TextAsync("#list .name"));
    }

    [Theory]
    [InlineData(1000, 2 * 20 * 19, false)]
    [InlineData(100, 100, true)]
    public async Task The_backdrop_has_each_road_once_or_else_those_near_the_plan(int maxPoints, int roadsDrawn, bool saysSo)
    {
        HandPlan hand = Grid(20).Trip("a", 0, ["17/19", "18/19", "19/19"]);
        await using MapPage map = await MapPage.OpenAsync(chromium, hand.Plan, hand.Network, maxPoints);

        Assert.Equal(
            roadsDrawn, await map.Page.EvaluateExpressionAsync<int>("page.plan.background.xs.length - page.plan.background.count"));
        Assert.Equal("road", await map.ColourAtAsync(await map.PointAsync("18/19", "18/18")));
        Assert.Equal(saysSo, (await map.TextAsync("#notes")).Contains("left off the map", StringComparison.Ordinal));
    }

    private static HandPlan Grid(int side)
    {
        var hand = new HandPlan(CoordinateSystem.Planar);
        for (int node = 0; node < side * side; node++)
            hand.Node($"{node % side}/{node / side}", 10_000 * (node % side), 10_000 * (node / side));
        for (int line = 0; line < side; line++)
        {
            hand.Roads([.. Enumerable.Range(0, side).Select(column => $"{column}/{line}")]);
            hand.Roads([.. Enumerable.Range(0, side).Select(row => $"{line}/{row}")]);
        }

        return hand;
    }
}
