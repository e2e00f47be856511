using VppWorker.Solver;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class CancellationTests
{
    private readonly Desk desk = new(Trunk);

    private Subscriber Seen => desk.Seen;

    [Fact]
    public async Task The_next_in_line_takes_a_cancelled_leaders_place_and_nobody_else_is_revised()
    {
        await desk.PlanAsync(
            Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("c", "m0", "m6", 0), Trip("far", "s", "t", 100, 160)));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal(2, Seen.Cancelled["a"]);
        Assert.Equal("m0-m6 b+c", Seen.PlatoonsOf("c"));
        Assert.Equal((6000, 5700, 5400, 5700), (Seen["b"].Cost, Seen["b"].Share, Seen["c"].Cost, Seen["c"].Share));
        Assert.Equal((2, 2, 1), (Seen["b"].Revision, Seen["c"].Revision, Seen["far"].Revision));
    }

    [Fact]
    public async Task Stretches_that_now_have_the_same_members_become_one()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0)), Batch(Trip("c", "m2", "m4", 0)));

        await desk.SendAsync(Cancel("c"));

        Assert.Equal("m0-m6 a+b", Seen.PlatoonsOf("a"));
        Assert.Equal(Seen.History[0].Platoons[0].Id, Seen["a"].Platoons[0].Id);
    }

    [Fact]
    public async Task A_partner_that_waited_and_detoured_is_told_at_once_and_then_planned_again()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "s", "t", 0)));
        Assert.Equal((At(10), 100), (Seen["b"].Departure, Seen["b"].DetourCost));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal([(1, false), (2, true), (3, false)], Seen.History.Where(trip => trip.TripId == "b")
            .Select(trip => (trip.Revision, trip.Replanning)));
        Assert.Equal((At(0), 4900), (Seen["b"].Departure, Seen["b"].Share));
    }

    [Fact]
    public async Task Partners_that_all_waited_for_the_cancelled_trip_leave_sooner_together()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 0), Trip("c", "m0", "m6", 2)));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal((At(2), At(2), 1), (Seen["b"].Departure, Seen["c"].Departure, Seen["b"].Platoons.Count));
    }

    [Fact]
    public async Task Planning_again_keeps_to_the_delay_first_allowed()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10, 16), Trip("b", "m0", "m6", 0, null), Trip("late", "m0", "m6", 18, 24)));
        await desk.AdvanceToAsync(At(5));

        await desk.SendAsync(Cancel("a"));

        Assert.Empty(Seen["b"].Platoons);
        Assert.InRange(Seen["b"].Departure, At(6), At(6.1));
    }

    [Theory]
    [InlineData(9.5)]
    [InlineData(10.5)]
    public async Task A_partner_within_its_notice_or_under_way_keeps_its_route_and_pays_for_it(double minute)
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "s", "t", 0)));
        await desk.AdvanceToAsync(At(minute));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal((2, At(10), 5000, ""), (Seen["b"].Revision, Seen["b"].Departure, Seen["b"].Share, Seen.PlatoonsOf("b")));
    }

    [Fact]
    public async Task A_cancellation_under_way_ends_only_the_platoons_still_ahead()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("c", "m0", "m6", 0)));
        await desk.AdvanceToAsync(At(2.5));

        await desk.SendAsync(Cancel("a"));
        await desk.PlanAsync(Batch(Trip("a", "m3", "m6", 10)));

        Assert.Equal(("m0-m2 a+b+c; m2-m6 b+c", 5800), (Seen.PlatoonsOf("b"), Seen["b"].Cost));
        Assert.Equal(("already_departed", false), (Assert.Single(Seen.Rejections).Code, Seen.Rejections[0].AssignmentStands));
    }

    [Fact]
    public async Task A_trip_cancelled_in_its_open_window_is_never_planned()
    {
        await desk.SendAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 0)));

        await desk.PlanAsync(Cancel("a"));

        Assert.Equal(("b", At(0), 1), (Assert.Single(Seen.History).TripId, Seen["b"].Departure, Seen.Cancelled["a"]));
        Assert.Empty(Seen.Rejections);
    }

    [Fact]
    public async Task A_trip_cancelled_during_its_solve_gets_no_assignment()
    {
        desk.DuringSolves.Enqueue(Cancel("a"));

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "s", "t", 0)));

        Assert.DoesNotContain(Seen.History, trip => trip.TripId == "a");
        Assert.Equal((At(0), 4900), (Seen["b"].Departure, Seen["b"].Share));
    }

    [Fact]
    public async Task A_newcomer_keeps_its_seat_when_another_member_is_cancelled_during_the_solve()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m3", 10), Trip("b", "m0", "m6", 10)));
        desk.DuringSolves.Enqueue(Cancel("a"));

        await desk.PlanAsync(Batch(Trip("c", "m1", "m5", 0)));

        Assert.Equal(("m1-m5 b+c", 1, 2), (Seen.PlatoonsOf("c"), Seen["c"].Revision, desk.Plans.Count));
    }

    [Theory]
    [InlineData(null, null, false)]
    [InlineData(-70, null, false)]
    [InlineData(-70, -70, false)]
    [InlineData(-70, -69, true)]
    [InlineData(null, -59, true)]
    public async Task A_cancellation_that_overtakes_its_trip_wins_unless_the_trips_own_sentAt_is_later(
        int? cancelSent, int? tripSent, bool isPlanned)
    {
        await desk.SendAsync(Cancel("a") with { SentAt = cancelSent is null ? null : At(cancelSent.Value) });

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0)) with { SentAt = tripSent is null ? null : At(tripSent.Value) });

        Assert.Equal((isPlanned, !isPlanned), (Seen.Assigned.ContainsKey("a"), Seen.Cancelled.ContainsKey("a")));
        Assert.Equal(isPlanned ? [] : ["superseded"], Seen.Rejections.Select(rejection => rejection.Code));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancellation_older_than_the_trip_is_superseded(bool isPublished)
    {
        await desk.SendAsync(Batch(Trip("a", "m0", "m6", 0)) with { SentAt = At(-70) });
        await desk.AdvanceToAsync(Start.AddSeconds(isPublished ? 60 : 1));

        await desk.PlanAsync(Cancel("a") with { SentAt = At(-71) });

        Assert.Equal(
            ("superseded", isPublished, 1), (Assert.Single(Seen.Rejections).Code, Seen.Rejections[0].AssignmentStands, Seen["a"].Revision));
    }

    [Fact]
    public async Task A_subsidy_ends_with_the_detour_that_needed_it()
    {
        // Half of the 150 that b's platoon saves is less than its detour, so a makes up for it, and c too through its platoon with a.
        var dearer = new Desk(Trunk, new PlanningOptions { Eta = 0.95 });
        await dearer.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "s", "t", 0), Trip("c", "m4", "m6", 0)));
        Assert.Equal(4900, dearer.Seen["b"].Share, 0.01);
        Assert.True(dearer.Seen["c"].Share > 1950);

        await dearer.SendAsync(Cancel("b"));

        Assert.Equal((5950, 1950), (Math.Round(dearer.Seen["a"].Share, 2), Math.Round(dearer.Seen["c"].Share, 2)));
    }
}
