using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Integration.Tests.Commands;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Messages;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class LiveReportTests
{
    private static readonly TripBatch Pair = Batch(Trip("a", "h0", "h9", 0, 545), Trip("b", "h0", "h9", 0, 700));

    [Fact]
    public async Task A_report_is_answered_in_events_and_views_and_a_replay_of_the_batches_ends_alike()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(TestNetworks.Highway, "Cache:AssignmentMegabytes=0");
        await live.PlanAsync(Pair);
        live.Clock.SetUtcNow(At(61));

        await live.SendAsync(Reported("b", "h2", 120) with { SentAt = At(61) });
        await live.SendAsync(Reported("b", "h2", 150) with { SentAt = At(60) });
        await live.SendAsync(Reported("a", "h2", 130));
        Subscriber seen = await live.SettleAsync();

        Assert.Equal("superseded", Assert.Single(seen.Rejections).Code);
        Assert.Equal([new DelayDocument(1, 600)], seen.Assigned["a"].Delays);
        Assert.Equal((2, 300, At(550)), (seen.Assigned["a"].Revision, seen.Assigned["a"].LateSeconds, seen.Assigned["b"].Arrival));
        Assert.All(
            live.Events.OfType(EventTypes.PlatoonAssignment),
            received => Assert.Empty(Schemas.FaultsOf(received.Json.GetRawText(), "platoon-assignment.json")));
        Assert.Equal(
            [("a", 600.0, 300.0, true), ("b", 0, 0, true)],
            await live.Sandbox.QueryAsync(
                "SELECT trip_id, delay_s, late_s, reported_at IS NOT NULL FROM trip_progress ORDER BY trip_id",
                row => (row.GetString(0), row.GetDouble(1), row.GetDouble(2), row.GetBoolean(3))));
        Assert.Equal(
            "h1 h2 600", await live.Sandbox.ScalarAsync<string>("SELECT concat_ws(' ', from_node, to_node, seconds) FROM trip_delays"));
        Assert.Equal(At(550).UtcDateTime, await live.Sandbox.ScalarAsync<DateTime>("SELECT max(ends_at) FROM platoon_stretches"));
        await ModelBasedTests.AssertPlansReplayAsync(live);

        using var scratch = new Scratch();
        string file = scratch.PathOf("replay.json");
        (await live.Sandbox.RunAsync("replay", "--from", "2030-01-07", "--to", "2030-01-08", "--out", file)).EnsureSuccess();
        Assert.Equal(
            seen.Assigned.Values.OrderBy(trip => trip.TripId).Select(trip => (trip.Arrival, trip.Share, trip.LateSeconds)),
            Scratch.Parse(File.ReadAllText(file)).Trips.Select(trip => (trip.Arrival, trip.Share, trip.LateSeconds)));
        Assert.Empty(live.Errors);
    }

    [Fact]
    public async Task A_trip_that_reports_during_a_solve_is_not_joined_at_the_times_that_the_solve_saw()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(TestNetworks.Highway);
        await live.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 700)));

        await live.DuringSolveAsync(Batch(Trip("b", "h3", "h9", 170, 545)), () => live.SendAsync(Reported("a", "h0", 60)));
        Subscriber seen = await live.SettleAsync();

        Assert.Equal((At(60), At(170)), (seen.Assigned["a"].Departure, seen.Assigned["b"].Departure));
        Assert.All(seen.Assigned.Values, trip => Assert.Empty(trip.Platoons));
    }

    private static TripBatch Reported(string tripId, string node, double minute) =>
        Batch() with { Reports = [new TripReport { TripId = tripId, Node = node, At = At(minute) }] };
}
