using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;
using VppWorker.Solver.Networks;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class BookingTests
{
    private static readonly (string, string, double)[] Lasting = [("A", "B", 20), ("C", "D", 20), ("B", "Bypass", 25), ("Bypass", "C", 25)];
    private static readonly RoadNetwork Towns = TestNetworks.Towns([.. Lasting, ("B", "C", 20)]);

    [Fact]
    public async Task The_command_replans_what_is_published_and_its_plan_replays()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.PlanAsync(Batch(Trip("early", "m0", "m6", 0), Trip("far", "s", "t", 200, 300)), Batch(Trip("late", "m0", "m6", 10)));

        ProcessResult result = (await live.Sandbox.RunAsync("replan", "--network", "roads", "--from", "2030-01-07", "--wait"))
            .EnsureSuccess();

        Assert.Contains("Planned 3 trips again; 2 got a new assignment, and the cost fell by 600", result.Error);
        Subscriber seen = await live.SettleAsync();
        Assert.Equal((At(10), 1), (seen.Assigned["early"].Departure, seen.Assigned["far"].Revision));
        new EventChecker(Trunk, new PlanOptions()).Check(seen, live.Clock.GetUtcNow());
        await ModelBasedTests.AssertPlansReplayAsync(live);
    }

    [Fact]
    public async Task The_worker_replans_ahead_by_itself_and_so_does_a_replay_of_the_batches()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Planning:ReplanAheadSeconds=1200");
        await live.PlanAsync(Batch(Trip("early", "m0", "m6", 0)), Batch(Trip("late", "m0", "m6", 10)));

        live.Clock.SetUtcNow(At(-20));
        await live.UntilAsync("EXISTS (SELECT FROM windows WHERE kind = 'review')");

        Assert.Single((await live.SettleAsync()).Assigned["early"].Platoons);
        Assert.Equal(0, await live.Sandbox.ScalarAsync<long>("SELECT count(review_at) FROM trips"));
        (await live.Sandbox.RunAsync("replay", "--from", "2030-01-07", "--to", "2030-01-08")).EnsureSuccess();
        Assert.Equal(600, await live.Sandbox.ScalarAsync<double>("SELECT solo_cost - cost FROM plans WHERE replay_of IS NOT NULL"), 0.01);
    }

    [Fact]
    public async Task An_import_reroutes_the_trips_on_a_road_that_is_gone_and_the_others_can_be_joined()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Towns);
        await live.PlanAsync(Batch(Trip("through", "A", "D", 0, 65), Trip("beside", "C", "D", 300, 400)));

        await live.ImportAsync(TestNetworks.Towns(Lasting));
        await live.UntilAsync("EXISTS (SELECT FROM windows WHERE kind = 'new_network')");
        Subscriber seen = await live.SettleAsync();

        Assert.Equal(["A", "B", "Bypass", "C", "D"], seen.Assigned["through"].Nodes);
        Assert.Equal(1, seen.Assigned["beside"].Revision);
        Assert.Single((await live.PlanAsync(Batch(Trip("joining", "C", "D", 290, 400)))).Assigned["beside"].Platoons);
        await ModelBasedTests.AssertPlansReplayAsync(live);
    }

    [Fact]
    public async Task A_tour_is_read_stored_and_replayed_with_its_drivers_clock()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(
            TestNetworks.Towns(("A", "B", 240), ("B", "C", 60)), "Planning:DriverRules=eu");
        TripRequest second = Trip("second", "B", "C", 0, 900) with { VehicleId = "v", Sequence = 2, LoadingSeconds = 600 };
        TripRequest first = Trip("first", "A", "B", 5, 900) with { VehicleId = "v", Sequence = 1 };

        Subscriber seen = await live.PlanAsync(Batch(second), Batch(first));

        Assert.Equal((At(5), At(5 + 240 + 10 + 45)), (seen.Assigned["first"].Departure, seen.Assigned["second"].Departure));
        await ModelBasedTests.AssertPlansReplayAsync(live);
    }

    [Theory]
    [InlineData(TripBatch.DefaultPool)]
    [InlineData("another")]
    public async Task An_urgent_trip_is_assigned_while_bulk_bookings_are_being_solved(string pool)
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Planning:Effort=0");
        const int NextWeek = 7 * 24 * 60;
        TripBatch bulk = Batch([.. Enumerable.Range(0, 300).Select(i => Trip($"bulk{i}", "m0", "m6", NextWeek + i, NextWeek + i + 10))]);

        await live.DuringSolveAsync(bulk, async () =>
        {
            DateTimeOffset now = live.Clock.GetUtcNow();
            TripRequest urgent = Trip("urgent", "m0", "m6", 0) with { EarliestDeparture = now, LatestArrival = now.AddSeconds(360 + 70) };
            await live.SendAsync(Batch(urgent) with { Pool = pool });
            await live.UntilAsync("EXISTS (SELECT FROM current_assignments WHERE trip_id = 'urgent')");
        });

        Assert.Equal(301, (await live.SettleAsync()).Assigned.Count);
    }

    [Fact]
    public async Task A_window_is_solved_again_if_an_urgent_trip_has_taken_its_vehicle_meanwhile()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Towns);

        await live.DuringSolveAsync(Batch(Trip("booked", "D", "A", -30, 200) with { VehicleId = "v" }), async () =>
        {
            await live.SendAsync(Batch(Trip("urgent", "A", "D", -60, 1.7) with { VehicleId = "v" }));
            await live.UntilAsync("EXISTS (SELECT FROM current_assignments WHERE trip_id = 'urgent')");
        });

        Subscriber seen = await live.SettleAsync();
        Assert.Equal(seen.Assigned["urgent"].Arrival, seen.Assigned["booked"].Departure);
    }
}
