using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence.Plans;
using VppWorker.Worker.Replay;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

/// <summary><c>plans</c>, <c>show</c>, <c>replay</c> and <c>republish</c>, as processes.</summary>
public class StoredPlanCommandTests
{
    private const string LiveState = """
        SELECT concat((SELECT array_agg(t ORDER BY trip_id) FROM trips t), (SELECT array_agg(p ORDER BY platoon_id) FROM platoons p),
                      (SELECT count(*) FROM outbox), (SELECT count(*) FROM revisions),
                      (SELECT count(*) FROM windows), (SELECT count(*) FROM routes))
        """;

    [Fact]
    public async Task Stored_input_is_replayed_without_touching_live_state()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        TripBatch joining = Batch(Trip("b", "s", "t", 0), Trip("c", "m0", "m6", 2));
        await live.PlanAsync(Batch(Trip("a", "m0", "m6", 10)), joining);
        live.Clock.Advance(TimeSpan.FromSeconds(1));
        await live.PlanAsync(Cancel("a"));
        string before = await live.Sandbox.ScalarAsync<string>(LiveState);
        string planId = live.Events.OfType(EventTypes.PlanCompleted)[1]["planId"]!;

        ProcessResult[] results = await Task.WhenAll(
            live.Sandbox.RunAsync("show", planId, "--map", "plan.html"),
            live.Sandbox.RunAsync("replay", "--plan", planId),
            live.Sandbox.RunAsync("replay", "--plan", planId, "--eta", "0.5"),
            live.Sandbox.RunAsync("replay", "--batch", joining.BatchId),
            live.Sandbox.RunAsync("replay", "--from", "2030-01-07", "--to", "2030-01-08"),
            live.Sandbox.RunAsync("replay", "--from", "2030-01-07", "--max-platoon-size", "1", "--window-seconds", "45"));
        Array.ForEach(results, result => result.EnsureSuccess());

        (PlanDocument shown, PlanDocument again) = (PlanOf(results[0]), PlanOf(results[1]));
        Assert.Equal((planId, 10_100, "a"), (shown.PlanId, shown.Cost, Assert.Single(shown.JoinedTrips)));
        Assert.Equal(JsonSerializer.Serialize(shown.Trips), JsonSerializer.Serialize(again.Trips));
        Assert.Contains("matches the original", results[1].Error);
        Assert.Matches(@"Cost +10,100 +6,500", results[2].Error);
        Assert.Matches(@"Cost +10,100 +10,100", results[3].Output);
        Assert.Matches(@"Plans +3 +3\nTrips planned +2 +2\nCost +10,700 +10,700", results[4].Output);
        Assert.Matches(@"Plans +3 +1\nTrips planned +2 +2\nCost +10,700 +10,900", results[5].Output);
        Assert.Equal(before, await live.Sandbox.ScalarAsync<string>(LiveState));
        JsonElement[] plans = JsonSerializer.Deserialize<JsonElement[]>((await live.Sandbox.RunAsync("plans", "--json")).Output)!;
        Assert.Equal((3, 5),
            (plans.Count(plan => !plan.GetProperty("replay").GetBoolean()), plans.Count(plan => plan.GetProperty("replay").GetBoolean())));
        Assert.Contains(plans, plan => plan.GetProperty("planId").GetString() == again.PlanId);
    }

    [Fact]
    public async Task A_plan_that_the_time_limit_cut_short_replays_exactly_and_one_that_was_tampered_with_does_not()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Grid, "Planning:Effort=100000", "Planning:TimeLimitSeconds=0.5");
        var requests = new RandomRequests(new Random(1));
        await live.PlanAsync(
            Batch([.. Enumerable.Range(0, 30).SelectMany(_ => requests.Next(At(0), 10).ToBatch().Trips).DistinctBy(trip => trip.TripId)]));
        Guid id = await live.Sandbox.ScalarAsync<Guid>("SELECT id FROM plans");
        StoredPlan stored = (await live.Database.FindPlanAsync(id, CancellationToken.None))!;

        PlanReplay replay = await live.ReplayAsync(stored, options => options with { Threads = 1 });

        Assert.Equal((StopReasons.TimeLimit, true, true), (stored.Document.StopReason, replay.IsExact, replay.Matches));
        await live.Sandbox.ExecuteAsync(
            """UPDATE plans SET document = (document::jsonb || '{"cost": 1, "solverVersion": "0"}')::json WHERE id = $1""", id);
        string verdict = (await live.Sandbox.RunAsync("replay", "--plan", id.ToString())).EnsureSuccess().Error;
        Assert.Contains("solver version 0", verdict);
        Assert.Contains("differs from the original", verdict);
    }

    [Fact]
    public async Task Republish_sends_the_current_assignments_and_cancellations_again_byte_for_byte()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("c", "m0", "m6", 0)), Cancel("a"));
        EventCollector newcomer = await live.Sandbox.CollectEventsAsync();

        (await live.Sandbox.RunAsync("republish", "--network", "roads", "--from", "2030-01-07")).EnsureSuccess();

        Assert.Equal(
            live.Events.OfType(EventTypes.PlatoonAssignment).Where(sent => sent["revision"] == "2").Select(sent => sent.Body),
            (await newcomer.WaitForAsync(EventTypes.PlatoonAssignment, 2)).Select(sent => sent.Body));
        Assert.Equal(
            Assert.Single(live.Events.OfType(EventTypes.TripCancelled)).Body,
            Assert.Single(await newcomer.WaitForAsync(EventTypes.TripCancelled)).Body);

        // After the cancellation, but before the trip was to arrive.
        Assert.Contains("Put 3 events", (await live.Sandbox.RunAsync("republish", "--from", $"{At(0).UtcDateTime:s}Z")).Error);
        Assert.Contains("Put 0 events", (await live.Sandbox.RunAsync("republish", "--from", "2030-01-09")).Error);
    }

    [Fact]
    public async Task A_plan_that_fell_back_replays_with_its_fallback_however_little_work_it_did()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Planning:Algorithm=ap");
        await live.PlanAsync(Batch(Trip("a", "m0", "m5", 0), Trip("b", "m1", "m6", 0)));
        Guid id = await live.Sandbox.ScalarAsync<Guid>("SELECT id FROM plans");
        StoredPlan stored = (await live.Database.FindPlanAsync(id, CancellationToken.None))!;
        StoredPlan cutShort = stored with { Document = stored.Document with { StopReason = StopReasons.TimeLimit, WorkDone = 0 } };

        PlanDocument plan = (await live.ReplayAsync(cutShort)).Plan;

        Assert.Equal(("auto", "ap", stored.Document.Fallback), (plan.Algorithm, plan.Options.Algorithm, plan.Fallback));
        Assert.True((await live.ReplayAsync(stored)).Matches);
    }

    private static PlanDocument PlanOf(ProcessResult result) =>
        JsonSerializer.Deserialize<PlanDocument>(result.Output, ContractJson.Options)!;
}
