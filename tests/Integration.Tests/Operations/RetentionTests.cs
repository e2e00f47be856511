using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Live;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Operations;

public sealed class RetentionTests
{
    private const double Day = 24 * 60;

    private static readonly string[] History =
        ["batches", "refusals", "rejections", "windows", "window_entries", "trips", "revisions", "plans", "routes", "platoons", "outbox"];

    [Fact]
    public async Task History_goes_once_its_trips_have_arrived_and_what_is_still_to_come_keeps_working()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Retention:HistoryDays=2");
        await live.Sandbox.Broker.PublishAsync("not JSON");
        await live.PlanAsync(
            Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("lost", "nowhere", "m6", 0)),
            Cancel("never-sent"),
            Batch(
                Trip("c", "m0", "m6", 10 * Day, 11 * Day),
                Trip("d", "m0", "m6", 10 * Day, 11 * Day),
                Trip("same-plan", "m0", "m6", 100, 200)));

        await PassAsync(live, days: 1, until: "NOT EXISTS (SELECT FROM outbox)");
        Assert.Equal(2, await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM plans"));

        await PassAsync(live, days: 2, until: "(SELECT count(*) FROM batches) = 1");
        Assert.Equal(["c", "d", "same-plan"], await live.Sandbox.QueryAsync<string>("SELECT trip_id FROM trips ORDER BY 1"));
        Subscriber seen = await live.PlanAsync(Cancel("c"));
        Assert.Equal("", seen.PlatoonsOf("d"));

        await PassAsync(live, days: 11, until: string.Join(" AND ", History.Select(table => $"NOT EXISTS (SELECT FROM {table})")));
        Assert.Empty(live.Errors);
    }

    [Fact]
    public async Task By_default_the_history_stays_and_sent_messages_go()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.PlanAsync(Batch(Trip("a", "m0", "m6", 0)));
        await live.Sandbox.ExecuteAsync(
            """
            INSERT INTO outbox (destination, routing_key, message_id, body, created_at, refusal)
            VALUES ('', '', gen_random_uuid(), '', $1, 'parked')
            """,
            Start);

        await PassAsync(live, days: 5000, until: "(SELECT count(*) FROM outbox) = 1");

        Assert.Equal("parked", await live.Sandbox.ScalarAsync<string>("SELECT refusal FROM outbox"));
        Assert.Equal("a", await live.Sandbox.ScalarAsync<string>("SELECT trip_id FROM current_assignments"));
    }

    [Fact]
    public async Task Reports_go_after_three_days_and_the_rest_of_their_batches_still_repeats_and_replays()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        TripReport[] strays =
        [
            new() { TripId = "a", Lon = 12.3456, Lat = 40, At = Start.AddHours(2) },
            new() { TripId = "a", Lon = 12.3456, Lat = 140, At = Start.AddHours(2) },
        ];
        TripBatch mixed = Batch(Trip("b", "m0", "m6", 0), Trip("lost", "nowhere", "m6", 0)) with { Reports = strays };
        await live.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("later", "m0", "m6", 5 * Day, 6 * Day)));
        TripReport inYard = new() { TripId = "a", Lon = 10, Lat = 50, At = live.Clock.GetUtcNow() };
        await live.PlanAsync(Batch() with { Reports = [.. strays, inYard, inYard with { TripId = "later" }] }, mixed);
        const string Quoting = """
            (SELECT count(*) FROM batches WHERE position('12.3456'::bytea IN body) > 0)
                + (SELECT count(*) FROM rejections WHERE message LIKE '%12.3456%')
            """;

        await PassAsync(live, days: 2, until: "NOT EXISTS (SELECT FROM outbox)");
        Assert.Equal(2 + 4, await live.Sandbox.ScalarAsync<long>($"SELECT {Quoting}"));
        Assert.Equal(2, await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM tracks"));
        await PassAsync(live, days: 1, until: $"{Quoting} = 0");
        await PassAsync(live, days: 1, until: "ARRAY(SELECT trip_id FROM tracks) = '{later}'");

        Assert.Equal(2, await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM batches"));
        Assert.Equal(["lost"], await live.Sandbox.QueryAsync<string>("SELECT trip_id FROM rejections"));
        await live.Sandbox.Broker.PublishAsync(mixed);
        await live.Sandbox.Broker.PublishAsync(mixed with { Cancel = ["a"] });
        await PassAsync(live, days: 0, until: "EXISTS (SELECT FROM refusals)");
        Assert.Equal(["conflicting_repeat"], await live.Sandbox.QueryAsync<string>("SELECT code FROM refusals"));
        string replayed = (await live.Sandbox.RunAsync("replay", "--batch", mixed.BatchId, "--out", "-")).EnsureSuccess().Output;
        Assert.Equal("b", Assert.Single(Commands.Scratch.Parse(replayed).Trips).TripId);
        Assert.Empty(live.Errors);
    }

    // The clock goes on a little at each look, since the worker may not have been waiting when it jumped.
    private static Task PassAsync(LiveSystem live, int days, string until)
    {
        live.Clock.Advance(TimeSpan.FromDays(days));
        return Services.Eventually.TrueAsync(
            () =>
            {
                live.Clock.Advance(TimeSpan.FromSeconds(10));
                return live.Sandbox.ScalarAsync<bool>($"SELECT {until}");
            },
            () => $"{until}. Errors: {string.Join('\n', live.Errors)}");
    }
}
