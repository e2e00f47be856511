using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>"early" is booked first and leaves at once. It could have waited for "late", which cannot catch it.</summary>
public class ReviewTests
{
    [Fact]
    public async Task A_request_to_replan_moves_a_trip_to_a_later_booking_and_leaves_the_others_in_peace()
    {
        Desk desk = await BookAsync(new Desk(Trunk));
        await desk.PlanAsync(Batch(Trip("x", "m0", "m6", 100, 120), Trip("y", "m0", "m6", 101, 120)));

        await desk.PlanAsync(Replan());

        Assert.Equal(At(10), desk.Seen["early"].Departure);
        Assert.Equal("m0-m6 early+late", desk.Seen.PlatoonsOf("late"));
        Assert.Equal([2, 2, 1, 1], RevisionsOf(desk, "early", "late", "x", "y"));
    }

    [Fact]
    public async Task Asking_again_changes_nothing()
    {
        Desk desk = await BookAsync(new Desk(Trunk));

        await desk.PlanAsync(Replan(), Replan());

        Assert.Equal([2, 2], RevisionsOf(desk, "early", "late"));
    }

    [Fact]
    public async Task A_trip_outside_the_range_stays_as_it_is()
    {
        Desk desk = await BookAsync(new Desk(Trunk));

        await desk.PlanAsync(Replan(from: At(1)), Replan(to: At(0)));

        Assert.Equal([1, 1], RevisionsOf(desk, "early", "late"));
    }

    [Fact]
    public async Task A_trip_that_is_about_to_leave_stays_as_it_is()
    {
        Desk desk = await BookAsync(new Desk(Trunk));
        await desk.AdvanceToAsync(At(-0.9));

        await desk.PlanAsync(Replan());

        Assert.Equal([1, 1], RevisionsOf(desk, "early", "late"));
    }

    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(5, 2)]
    public async Task Only_a_gain_worth_the_disturbance_is_published(double minutesTogether, int revision)
    {
        RoadNetwork roads = Towns(("A", "C", 20), ("B", "C", 20), ("C", "D", minutesTogether));
        var desk = new Desk(roads);
        await desk.PlanAsync(Batch(Trip("early", "A", "D", 0)), Batch(Trip("late", "B", "D", 10)));

        await desk.PlanAsync(Replan());

        Assert.Equal(revision, desk.Seen["early"].Revision);
    }

    [Fact]
    public async Task Whoever_waits_is_paid_by_the_partner_it_waits_for()
    {
        Desk desk = await BookAsync(new Desk(Trunk, new PlanningOptions { CostPerKm = 0.5, CostPerHourAtOrigin = 0.6 }));

        await desk.PlanAsync(Replan());

        SeenTrip early = desk.Seen["early"];
        Assert.Equal(200, early.TimeCost, 0.001);
        Assert.True(early.Share < early.SoloCost);
        Assert.Equal(early.PlanId, desk.Seen["late"].PlanId);
    }

    [Fact]
    public async Task Nobody_is_left_waiting_for_a_trip_that_was_cancelled_during_the_solve()
    {
        Desk desk = await BookAsync(new Desk(Trunk));
        desk.DuringSolves.Enqueue(Cancel("late"));

        await desk.PlanAsync(Replan());

        Assert.Equal((At(0), 1), (desk.Seen["early"].Departure, desk.Seen["early"].Revision));
    }

    [Fact]
    public async Task Planning_ahead_does_the_same_by_itself_and_once()
    {
        Desk desk = await BookAsync(new Desk(Trunk, replanAhead: TimeSpan.FromMinutes(20)));
        await desk.AdvanceToAsync(At(-22));
        Assert.Equal(At(0), desk.Seen["early"].Departure);

        await desk.AdvanceToAsync(At(60));

        Assert.Equal("m0-m6 early+late", desk.Seen.PlatoonsOf("early"));
        Assert.Equal(3, desk.Plans.Count);
    }

    [Fact]
    public async Task A_trip_that_is_sent_again_unchanged_is_answered_and_nobody_else_hears_of_it()
    {
        var desk = new Desk(Trunk);
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0, latest: null), Trip("b", "m0", "m6", 5), Trip("c", "m1", "m6", 0)));
        SeenTrip before = desk.Seen["a"];
        Message again = Batch(Trip("a", "m0", "m6", 0, latest: null));

        await desk.PlanAsync(again);

        SeenTrip after = desk.Seen["a"];
        Assert.Equal(before with { Revision = 2, BatchId = again.BatchId, OccurredAt = after.OccurredAt }, after);
        Assert.Equal([1, 1], RevisionsOf(desk, "b", "c"));
    }

    private static async Task<Desk> BookAsync(Desk desk)
    {
        await desk.PlanAsync(Batch(Trip("early", "m0", "m6", 0)), Batch(Trip("late", "m0", "m6", 10)));
        Assert.Empty(desk.Seen["early"].Platoons);
        return desk;
    }

    private static IEnumerable<int> RevisionsOf(Desk desk, params string[] tripIds) => tripIds.Select(tripId => desk.Seen[tripId].Revision);
}
