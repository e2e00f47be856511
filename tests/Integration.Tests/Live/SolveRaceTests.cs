using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Persistence.Plans;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

/// <summary>What happens while a window is being solved.</summary>
public class SolveRaceTests
{
    [Fact]
    public async Task Cancellations_and_amendments_take_effect_without_a_second_solve_and_the_plan_still_replays()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.PlanAsync(Batch(Trip("old", "m0", "m6", 10)));

        await live.DuringSolveAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("c", "m0", "m6", 0)), async () =>
        {
            await live.SendAsync(Cancel("old", "a"), Batch(Trip("b", "m0", "m3", 5)));
            await live.Events.WaitForAsync(EventTypes.TripCancelled, 2);
        });
        Assert.Equal(At(0), (await live.SettleAsync())["c"].Departure);
        Subscriber seen = await live.PlanAsync(Batch());

        new EventChecker(Trunk, new PlanOptions()).Check(seen, live.Clock.GetUtcNow());
        Assert.Equal(["b", "c"], seen.Assigned.Keys.Order());
        Assert.Equal("m3", Assert.Single(seen.History, trip => trip.TripId == "b").Nodes[^1]);
        Guid raced = await live.Sandbox.ScalarAsync<Guid>("SELECT id FROM plans WHERE trip_count = 3");
        StoredPlan stored = (await live.Database.FindPlanAsync(raced, CancellationToken.None))!;
        Assert.Equal(["old"], stored.Document.JoinedTrips);
        Assert.True((await live.ReplayAsync(stored)).Matches);
    }

    [Fact]
    public async Task A_trip_that_is_amended_during_every_solve_still_gets_an_assignment()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);

        await live.DuringSolveAsync(Batch(Trip("a", "m0", "m1", 0)), () => live.SendAsync(Batch(Trip("a", "m0", "m2", 0))));
        Assert.Equal("superseded", Assert.Single((await live.SettleAsync()).Rejections).Code);
        await live.DuringSolveAsync(Batch(), () => live.SendAsync(Batch(Trip("a", "m0", "m3", 0))));

        Assert.Equal("m2", (await live.SettleAsync())["a"].Nodes[^1]);
        Assert.Equal("m3", (await live.PlanAsync(Batch()))["a"].Nodes[^1]);
    }

    [Fact]
    public async Task A_slow_solve_costs_no_driver_the_notice_and_moves_no_trip_that_left_meanwhile()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.PlanAsync(Batch(Trip("leaving", "s", "t", -57)));

        await live.DuringSolveAsync(Batch(Trip("now", "m0", "m6", -60, null), Trip("leaving", "s", "t", 0)), () =>
        {
            live.Clock.SetUtcNow(At(-56.9));
            return Task.CompletedTask;
        });
        Subscriber seen = await live.SettleAsync();

        Assert.True(seen["now"].Departure >= At(-55.9));
        Assert.Equal((At(-57), "already_departed", true),
            (seen["leaving"].Departure, Assert.Single(seen.Rejections).Code, seen.Rejections[0].AssignmentStands));
    }

    [Fact]
    public async Task A_solve_that_a_shutdown_cuts_short_is_neither_stored_nor_counted()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);

        await live.DuringSolveAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 5)), live.StopWorkersAsync);
        Assert.Equal((0, 0), (await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM plans"),
            await live.Sandbox.ScalarAsync<int>("SELECT attempts FROM windows")));
        await live.AddWorkerAsync();

        Assert.Equal("m0-m6 a+b", (await live.SettleAsync()).PlatoonsOf("a"));
    }

    [Fact]
    public async Task A_window_whose_worker_hangs_is_planned_by_another_and_only_once()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);

        await live.DuringSolveAsync(Batch(Trip("a", "m0", "m6", 0)), async () =>
        {
            await live.AddWorkerAsync();
            live.Clock.Advance(TimeSpan.FromMinutes(4));
            await live.Events.WaitForAsync(EventTypes.PlatoonAssignment);
        });
        await live.StopWorkersAsync();

        Assert.Equal((1, 1), (await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM plans"),
            await live.Sandbox.ScalarAsync<long>("SELECT count(*) FROM revisions")));
    }
}
