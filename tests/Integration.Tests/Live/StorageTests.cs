using Microsoft.EntityFrameworkCore;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Schema;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Hosting;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class StorageTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Three_replicas_can_create_and_migrate_one_database_at_once()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        await sandbox.Servers.AdministerPostgresAsync($"drop database {sandbox.Name}");

        IReadOnlyList<string>[] applied = await Task.WhenAll(Enumerable.Range(0, 3).Select(async _ =>
        {
            await using var database = new Database(sandbox.PostgresConnection);
            return await database.MigrateAsync(Cancellation);
        }));

        Assert.Equal([0, 0, 1], applied.Select(migrations => Math.Sign(migrations.Count)).Order());
    }

    [Fact]
    public void The_migrations_match_the_model()
    {
        using var database = new Database("Host=localhost");
        using VppContext context = database.CreateContext();

        Assert.False(context.Database.HasPendingModelChanges());
    }

    [Theory]
    [InlineData(CoordinateSystem.Geographic)]
    [InlineData(CoordinateSystem.Planar)]
    public async Task A_network_comes_back_exactly_as_it_was_imported(CoordinateSystem coordinates)
    {
        var builder = new RoadNetworkBuilder(coordinates);
        (int a, int b) = (builder.AddNode("Köln 😀", new Position(6.123456789012, 50.9)), builder.AddNode("b';--", new Position(-7.1, 51)));
        builder.AddRoad(new Road(a, b, 1000.001, 60.5, 1200) { Bends = new Position[] { new(6.5, 50.95), new(6.7, 50.97) } });
        builder.AddRoad(new Road(a, b, 1500, 50, 1500) { ClosedToPlatoons = true });
        builder.AddRoad(new Road(b, a, 0, 0, 0));
        builder.MarkStop(a, "Rasthof \"Süd\"; --");
        builder.MarkStop(b);
        RoadNetwork network = builder.Build();
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        await using var database = new Database(sandbox.PostgresConnection);
        await database.MigrateAsync(Cancellation);

        int[] versions = await Task.WhenAll(
            Enumerable.Range(0, 2).Select(_ => database.ImportNetworkAsync("roads", network, "test", Start, Cancellation)));
        using NetworkCache cache = new CacheSettings { NetworkEdges = 0 }.NetworksOf(database);
        RoadNetwork loaded = (await cache.LatestAsync("roads", null, Cancellation))!.Roads;

        Assert.Equal([1, 2], versions.Order());
        Assert.Equal(Describe(network), Describe(loaded));
        Assert.Equal(4, await sandbox.ScalarAsync<int>("SELECT max(ST_NPoints(geom)) FROM network_edges WHERE ST_SRID(geom) = 4326"));

        static IEnumerable<string> Describe(RoadNetwork roads) =>
        [
            roads.Coordinates.ToString(),
            .. Enumerable.Range(0, roads.NodeCount)
                .Select(node => $"{roads.IdOf(node)} {roads.PositionOf(node)} {roads.IsStop(node)} {roads.StopNameOf(node) ?? "-"}"),
            .. Enumerable.Range(0, roads.EdgeCount).Select(roads.RoadAt).Select(road => $"{road} {string.Join(' ', road.Bends.ToArray())}"),
        ];
    }

    [Fact]
    public void A_cache_drops_what_was_used_longest_ago_but_keeps_the_last_value_whatever_it_weighs()
    {
        var cache = new BoundedCache<string, int>(10, weight => weight);
        string Held() => string.Concat("abcd".Where(key => cache.TryGet(key.ToString(), out _)));

        cache.Add("a", 4);
        cache.Add("b", 4);
        cache.TryGet("a", out _);
        cache.Add("c", 4);
        Assert.Equal("ac", Held());

        cache.Add("d", 99);
        Assert.Equal("d", Held());
    }

    [Fact]
    public async Task Trips_on_an_older_version_of_the_network_stay_valid_and_can_be_cancelled()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Cache:NetworkEdges=0");
        await live.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 0)));
        await live.ImportAsync(Grid);

        // The worker notices the import on a timer, and says once that neither trip has a way on the new version.
        await live.UntilAsync("NOT EXISTS (SELECT FROM pools WHERE has_new_network)");
        Subscriber told = await live.SettleAsync();
        Assert.Equal(
            [("a", "unknown_node", true), ("b", "unknown_node", true)],
            told.Rejections.Select(rejected => (rejected.TripId, rejected.Code, rejected.AssignmentStands)).Order());

        Subscriber seen = await live.PlanAsync(Batch(Trip("new", "n0", "n4", 0)), Cancel("a"));

        // The new version has no m0, so b cannot be planned again and keeps its route.
        Assert.Equal((At(10), 6000, "", false), (seen["b"].Departure, seen["b"].Share, seen.PlatoonsOf("b"), seen["b"].Replanning));
        Assert.Equal("n4", seen["new"].Nodes[^1]);
        Assert.Empty(seen.Rejections.Skip(told.Rejections.Count));
    }
}
