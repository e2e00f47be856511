using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class AmendmentTests
{
    private readonly Desk desk = new(Trunk, new PlanningOptions { MaxPlatoonSize = 2 });

    private Subscriber Seen => desk.Seen;

    [Fact]
    public async Task An_amended_trip_and_the_partner_that_waited_for_it_are_planned_together()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 0)));

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 20)));

        Assert.Equal((At(20), 2, At(20), 2), (Seen["a"].Departure, Seen["a"].Revision, Seen["b"].Departure, Seen["b"].Revision));
    }

    [Fact]
    public async Task An_amended_trip_can_take_its_old_seat_again()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0)));

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0) with { VehicleId = "spare" }));

        Assert.Equal(("m0-m6 b+a", "spare"), (Seen.PlatoonsOf("a"), Seen["a"].VehicleId));
    }

    [Fact]
    public async Task When_an_amendment_cannot_be_planned_the_assignment_and_its_seat_stand()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 0)));

        await desk.PlanAsync(Batch(Trip("a", "m6", "m0", 10), Trip("c", "m0", "m6", 0)));

        Assert.Equal(("no_route", true), (Assert.Single(Seen.Rejections).Code, Seen.Rejections[0].AssignmentStands));
        Assert.Equal((1, 1, ""), (Seen["a"].Revision, Seen["b"].Revision, Seen.PlatoonsOf("c")));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task The_later_sentAt_stands_in_any_order(bool inOrder, bool inOneWindow)
    {
        Message first = Batch(Trip("a", "m0", "m3", 0)) with { SentAt = At(-70) };
        Message second = Batch(Trip("a", "m0", "m6", 0)) with { SentAt = At(-65) };

        await (inOneWindow ? desk.SendAsync(inOrder ? first : second) : desk.PlanAsync(inOrder ? first : second));
        await desk.PlanAsync(inOrder ? second : first);

        Assert.Equal(("m6", second.BatchId), (Seen["a"].Nodes[^1], Seen["a"].BatchId));
        Assert.Equal(inOrder && !inOneWindow ? [] : [("superseded", first.BatchId)],
            Seen.Rejections.Select(rejection => (rejection.Code, rejection.BatchId)));
    }

    [Fact]
    public async Task A_trip_that_has_left_is_amended_only_when_it_is_said_not_to_have()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0)));
        await desk.AdvanceToAsync(At(2.5));

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 20)));
        Assert.Equal(
            ("already_departed", true, 1), (Assert.Single(Seen.Rejections).Code, Seen.Rejections[0].AssignmentStands, Seen["a"].Revision));

        await desk.PlanAsync(NotDeparted(Trip("a", "m0", "m6", 20)));
        Assert.Equal((At(20), "", 6000), (Seen["a"].Departure, Seen.PlatoonsOf("b"), Seen["b"].Share));
    }

    [Fact]
    public async Task An_amendment_of_a_trip_about_to_leave_does_not_wait_for_the_window()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0)));
        await desk.AdvanceToAsync(At(-0.2));

        await desk.SendAsync(Batch(Trip("a", "m0", "m6", 20)));

        Assert.Equal(At(20), Seen["a"].Departure);
    }

    [Fact]
    public async Task A_cancelled_trip_can_be_sent_again()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0)), Cancel("a"), Batch(Trip("a", "m0", "m6", 5)));

        Assert.Equal((3, At(5)), (Seen["a"].Revision, Seen["a"].Departure));
    }

    [Fact]
    public async Task A_rejected_amendment_does_not_outrank_a_cancellation()
    {
        await desk.PlanAsync(
            Batch(Trip("a", "m0", "m6", 0)) with { SentAt = At(-70) },
            Batch(Trip("a", "m6", "m0", 0)) with { SentAt = At(-66) },
            Cancel("a") with { SentAt = At(-68) });

        Assert.Equal(("no_route", 2), (Assert.Single(Seen.Rejections).Code, Seen.Cancelled["a"]));
    }

    [Fact]
    public async Task A_rejected_version_leaves_a_cancellation_standing()
    {
        await desk.PlanAsync(
            Batch(Trip("a", "m0", "m6", 0)) with { SentAt = At(-70) },
            Cancel("a") with { SentAt = At(-68) },
            Batch(Trip("a", "m6", "m0", 0)) with { SentAt = At(-66) },
            Batch(Trip("a", "m0", "m5", 0)) with { SentAt = At(-68) });

        Assert.Equal(["no_route", "superseded"], Seen.Rejections.Select(rejection => rejection.Code));
        Assert.Empty(Seen.Assigned);
    }
}
