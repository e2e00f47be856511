using VppWorker.Contracts.Messages;
using VppWorker.Persistence.Networks;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Publishing;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

/// <summary>Forbidden turns, local roads and ends in mid-edge, through the database and the worker.</summary>
public class RouteRuleTests
{
    /// <summary>
    /// A road a to e along the equator, of 1,000 m and a minute an edge. After a and b, c is forbidden, so the way goes round by x.
    /// A local road leads from b to d, and a ferry to the island of i and j.
    /// </summary>
    private static readonly RoadNetwork Roads = Build();

    [Fact]
    public async Task The_rules_come_back_from_the_database()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Roads);
        using NetworkCache cache = new CacheSettings().NetworksOf(live.Database);

        RoadNetwork loaded = (await cache.LatestAsync("roads", null, TestContext.Current.CancellationToken))!.Roads;

        Assert.Equal(
            Enumerable.Range(0, Roads.EdgeCount).Select(Roads.RoadAt), Enumerable.Range(0, loaded.EdgeCount).Select(loaded.RoadAt));
        Assert.Equal([0, 1, 2], Assert.Single(loaded.ForbiddenTurns));
        Assert.Equal("a ferry", loaded.CutOffCauseAt(6));
    }

    [Fact]
    public async Task A_trip_between_two_points_is_published_joined_repaired_and_replayed()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Roads);
        await live.PlanAsync(Batch(Between("first", 0.0025, 0.035, earliest: 10)));
        await live.PlanAsync(Batch(Between("second", 0.005, 0.038, earliest: 0)));

        PlatoonAssignment joined = Latest(live, "first");
        Assert.Equal(["a", "b", "x", "c", "d", "e"], joined.Nodes);
        Assert.Equal((0.25, 0.5, 4250, TimeSpan.FromSeconds(255)),
            (joined.SkippedAtStart, joined.SkippedAtEnd, joined.DistanceMetres, joined.Arrival - joined.Departure));
        List<Position> driven = [new(0.0025, 0), new(0.01, 0), new(0.015, 0.01), new(0.02, 0), new(0.03, 0), new(0.035, 0)];
        Assert.Equal(Polyline.Encode(driven), joined.Polyline);
        Assert.Equal(["b", "x", "c", "d"], Assert.Single(joined.Platoons).Nodes);
        Assert.Equal((At(10.25), 4000), (Latest(live, "second").Departure, Latest(live, "second").Cost));
        Assert.Equal(0.0025, await live.Sandbox.ScalarAsync<double>("SELECT min(ST_XMin(geom)) FROM routes"), 9);

        live.Clock.Advance(TimeSpan.FromSeconds(1));
        await live.PlanAsync(Cancel("first"));

        PlatoonAssignment alone = Latest(live, "second");
        Assert.Empty(alone.Platoons);
        Assert.Equal((0.5, 0.2, 4300, 4300), (alone.SkippedAtStart, alone.SkippedAtEnd, alone.Cost, alone.Share));
        string planId = live.Events.OfType(EventTypes.PlanCompleted)[1]["planId"]!;
        Assert.Contains("matches the original", (await live.Sandbox.RunAsync("replay", "--plan", planId)).EnsureSuccess().Error);
    }

    private static PlatoonAssignment Latest(LiveSystem live, string tripId) => live.Events.OfType(EventTypes.PlatoonAssignment)
        .Select(each => each.As<PlatoonAssignment>()).Where(each => each.TripId == tripId).MaxBy(each => each.Revision)!;

    private static TripRequest Between(string id, double fromLon, double toLon, double earliest) => Trip(id, "", "", earliest) with
    {
        Origin = new Location { Lon = fromLon, Lat = 0 },
        Destination = new Location { Lon = toLon, Lat = 0 },
    };

    private static RoadNetwork Build()
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        foreach ((int index, char id) in "abcde".Index())
            builder.AddNode($"{id}", new Position(0.01 * index, 0));
        builder.AddNode("x", new Position(0.015, 0.01));
        builder.AddNode("i", new Position(0, 0.1));
        builder.AddNode("j", new Position(0.01, 0.1));
        foreach ((int from, int to) in new[] { (0, 1), (1, 2), (2, 3), (3, 4), (1, 5), (5, 2), (6, 7), (1, 3) })
            builder.AddRoad(new Road(from, to, 1000, 60, 1000) { IsLocal = (from, to) == (1, 3), ClosedToTripEnds = from == 5 });
        builder.ForbidTurn([0, 1, 2]);
        builder.MarkCutOff(6, "a ferry");
        return builder.Build();
    }
}
