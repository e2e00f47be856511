using Npgsql;
using VppWorker.Dispatch.Requests;
using VppWorker.Integration.Tests.Live;
using VppWorker.Persistence;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Operations;

public sealed class WindowAppenderTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Only_a_batch_that_changes_nothing_but_its_open_window_takes_the_short_way()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Window:MaxTrips=6");
        await live.PlanAsync(Batch(Trip("planned", "m0", "m6", 0)));
        await live.SendAsync(Batch(Trip("waiting", "m0", "m6", 0)));
        DateTimeOffset now = live.Clock.Now();

        bool[] stored = await live.Database.TryAppendAsync(
            [
                Addition("plain", "a", "b"),
                Addition("plain", "repeat"),
                Addition("amends", "planned"),
                Addition("fills", "c", "d", "e"),
                Addition("urgent", "f") with { CloseBy = now.AddSeconds(29) },
                Addition("no-window", "g") with { Pool = "other" },
                Addition("fits", "h", "i"),
            ],
            now,
            Cancellation);

        Assert.Equal([true, false, false, false, false, false, true], stored);
        Assert.Equal(5, await live.Sandbox.ScalarAsync<int>("SELECT trip_count FROM windows WHERE closed_at IS NULL"));
        Assert.Equal(
            ["a", "b", "h", "i", "planned", "waiting"],
            await live.Sandbox.QueryAsync<string>("SELECT unnest(trip_ids) FROM window_entries ORDER BY 1"));
    }

    [Fact]
    public async Task It_passes_by_a_window_that_is_due_and_a_pool_that_is_locked()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.SendAsync(Batch(Trip("waiting", "m0", "m6", 0)));
        async Task<bool> TryAsync(int seconds) =>
            (await live.Database.TryAppendAsync([Addition("new", "a")], Start.AddSeconds(seconds), Cancellation)).Single();

        Assert.False(await TryAsync(30));
        await using NpgsqlConnection other = await live.Sandbox.OpenDatabaseAsync();
        await other.ExecuteAsync("BEGIN; SELECT FROM pools FOR NO KEY UPDATE", [], Cancellation);
        Assert.False(await TryAsync(29));
        await other.ExecuteAsync("COMMIT", [], Cancellation);
        Assert.True(await TryAsync(29));
    }

    private static WindowAddition Addition(string batchId, params string[] tripIds) =>
        new("roads", "default", new StoredBatch(new BatchStamp(0, batchId, null, Start, null), [1]), tripIds, DateTimeOffset.MaxValue);
}
