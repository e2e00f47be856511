using Microsoft.Extensions.Time.Testing;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Commands;
using VppWorker.Persistence.Networks;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Health;
using VppWorker.Worker.Planning;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

/// <summary>A network with a hierarchy, through the database and the worker's folder.</summary>
public sealed class PreparedNetworkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public PreparedNetworkTests() => PreparedTown.Write(Town);

    private string Town => scratch.PathOf("town.vppnet");

    private string Folder => scratch.PathOf("cache");

    private string[] Copies => Directory.GetFiles(Folder, "*", SearchOption.AllDirectories);

    [Fact]
    public async Task A_worker_plans_on_its_copy_of_the_imported_file()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(PreparedTown.Build(), $"Cache:Folder={Folder}");
        (await live.Sandbox.RunAsync("network", "import", Town, "--name", "roads")).EnsureSuccess();

        await live.PlanAsync(Batch(Trip("a", "00", "55", earliest: 10), Trip("b", "01", "54", earliest: 10)));

        Assert.All(live.Events.OfType(EventTypes.PlatoonAssignment), each => Assert.NotEmpty(each.As<PlatoonAssignment>().Platoons));
        Assert.Equal(File.ReadAllBytes(Town), File.ReadAllBytes(Assert.Single(Copies)));
        string planId = Assert.Single(live.Events.OfType(EventTypes.PlanCompleted))["planId"]!;
        Assert.Contains("matches the original", (await live.Sandbox.RunAsync("replay", "--plan", planId)).EnsureSuccess().Error);

        // Another process finds the copy, and fetches nothing.
        int fetched = 0;
        using var cache = new NetworkCache(live.Database, maxEdges: 0, new NetworkFolder(Folder)) { GotOn = () => fetched++ };
        Assert.NotNull((await cache.LatestAsync("roads", null, TestContext.Current.CancellationToken))!.Roads.Hierarchy);
        Assert.Equal(0, fetched);
    }

    [Fact]
    public void A_damaged_copy_is_fetched_again_and_only_two_versions_stay()
    {
        var folder = new NetworkFolder(Folder);
        int fetched = 0;
        Guid first = Guid.NewGuid();
        Open(first);
        string copy = Assert.Single(Copies);
        File.Delete(copy);
        File.WriteAllBytes(copy, File.ReadAllBytes(Town)[..^1]);

        Assert.Equal(PreparedTown.Build().EdgeCount, Open(first).EdgeCount);
        Assert.Equal(2, fetched);

        File.SetLastWriteTimeUtc(copy, DateTime.UtcNow.AddDays(-1));
        Open(Guid.NewGuid());
        Open(Guid.NewGuid());

        Assert.Equal(2, Copies.Length);
        Assert.DoesNotContain(copy, Copies);

        RoadNetwork Open(Guid fileId) => folder.Open("roads", fileId, Fetch, TestContext.Current.CancellationToken);

        void Fetch(Stream file)
        {
            fetched++;
            file.Write(File.ReadAllBytes(Town));
        }
    }

    [Fact]
    public void A_message_is_not_stuck_while_a_network_is_being_fetched()
    {
        var clock = new FakeTimeProvider();
        var health = new WorkerHealth(clock);
        using Duty message = health.WatchMessage("A message", TimeSpan.FromMinutes(1));
        using Duty loop = health.Watch("A loop");

        clock.Advance(TimeSpan.FromMinutes(5));
        health.NetworkGotOn();
        Assert.StartsWith("A loop", Assert.Single(health.Problems()).Cause);

        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal(2, health.Problems().Count);
    }

    public void Dispose() => scratch.Dispose();
}
