using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>Repair under drivers' hours, prices and roles. On the highway an edge takes an hour, and following on it saves 8,000.</summary>
public class FreightRepairTests
{
    private static readonly PlanningOptions Eu = new() { DriverRules = DriverRules.Eu };

    /// <summary>"a" must leave with "early", and then waits 20 minutes at h3 for "late".</summary>
    private static Message WaitingAtAStop => Batch(Trip("a", "h0", "h6", 0, 500), Trip("early", "h0", "h2", 0, 120), Late(200));

    [Fact]
    public async Task A_lawful_break_is_no_reason_to_plan_a_trip_again()
    {
        var desk = new Desk(Highway, Eu);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h6", 0, 500), Trip("b", "h0", "h6", 0, 500)));

        await desk.SendAsync(Cancel("b"));

        Assert.Equal((2, "h3 45 Break", 480_000), (desk.Seen["a"].Revision, desk.Seen.WaitsOf("a"), desk.Seen["a"].Share));
    }

    [Fact]
    public async Task Nor_is_the_rest_that_its_driver_takes_before_leaving()
    {
        var desk = new Desk(Highway, Eu);
        var tired = new DriverState(TimeSpan.FromHours(4), TimeSpan.FromHours(9), TimeSpan.FromHours(10));
        Trip trip = Trip("a", "h0", "h3", 0, 1000) with { Driver = tired };
        await desk.PlanAsync(Batch(trip, trip with { Id = "b" }, trip with { Id = "c" }));

        await desk.SendAsync(Cancel("c"));

        Assert.Equal((2, At(660), "h0-h3 a+b"), (desk.Seen["a"].Revision, desk.Seen["a"].Departure, desk.Seen.PlatoonsOf("a")));
    }

    [Fact]
    public async Task A_trip_that_was_to_wait_at_a_stop_for_a_cancelled_one_is_planned_again()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(WaitingAtAStop);
        Assert.Equal("h3 20 Platoon", desk.Seen.WaitsOf("a"));

        await desk.SendAsync(Cancel("late"));

        Assert.Equal(("", At(360), "h0-h2 early+a"), (desk.Seen.WaitsOf("a"), desk.Seen["a"].Arrival, desk.Seen.PlatoonsOf("a")));
    }

    [Fact]
    public async Task A_wait_stays_while_it_has_another_reason()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(WaitingAtAStop, Batch(Late(200) with { Id = "as-late" }));

        await desk.SendAsync(Cancel("late"));

        Assert.Equal("h3 20 Platoon", desk.Seen.WaitsOf("a"));
        Assert.DoesNotContain(desk.Seen.History, trip => trip.Replanning);
    }

    [Fact]
    public async Task Partners_that_all_waited_at_a_stop_for_the_cancelled_trip_drive_on_together()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(
            Batch(Trip("a", "h0", "h6", 0, 500), Trip("b", "h0", "h6", 0, 500), Trip("early", "h0", "h2", 0, 120), Late(200)));
        Assert.Equal("h3 20 Platoon", desk.Seen.WaitsOf("b"));

        await desk.SendAsync(Cancel("late"));

        Assert.Equal((At(360), At(360)), (desk.Seen["a"].Arrival, desk.Seen["b"].Arrival));
        Assert.Equal("h6", desk.Seen["a"].Platoons[^1].Nodes[^1]);
    }

    /// <summary>The notice is a minute and 2 s.</summary>
    [Theory]
    [InlineData(30, 0)]
    [InlineData(185, 362)]
    [InlineData(199.5, 1200)]
    public async Task A_trip_under_way_waits_for_a_cancelled_one_no_longer_than_its_notice(double minute, double seconds)
    {
        var desk = new Desk(Highway, new PlanningOptions { CostPerKm = 1, CostPerHour = 3.6 });
        await desk.PlanAsync(WaitingAtAStop);
        await desk.AdvanceToAsync(At(minute).AddMilliseconds(-1));

        await desk.SendAsync(Cancel("late"));

        // A second costs 1.
        Assert.Equal((2, At(360).AddSeconds(seconds), seconds), (desk.Seen["a"].Revision, desk.Seen["a"].Arrival, desk.Seen["a"].TimeCost));
    }

    [Fact]
    public async Task A_break_that_was_drawn_out_for_a_partner_is_cut_to_its_lawful_length()
    {
        var desk = new Desk(Highway, Eu);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h6", 0, 500), Trip("early", "h0", "h2", 0, 120), Late(240)));
        Assert.Equal("h3 60 Break", desk.Seen.WaitsOf("a"));
        await desk.AdvanceToAsync(At(30));

        await desk.SendAsync(Cancel("late"));

        Assert.Equal(("h3 45 Break", At(405)), (desk.Seen.WaitsOf("a"), desk.Seen["a"].Arrival));
    }

    [Fact]
    public async Task A_newcomer_does_not_join_a_trip_whose_wait_was_cut_during_the_solve()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(WaitingAtAStop);
        await desk.AdvanceToAsync(At(30));
        desk.DuringSolves.Enqueue(Cancel("late"));

        await desk.PlanAsync(Batch(Trip("new", "h4", "h6", 250, 500)));

        Assert.Equal((At(360), "", At(250)), (desk.Seen["a"].Arrival, desk.Seen.PlatoonsOf("new"), desk.Seen["new"].Departure));
    }

    [Fact]
    public async Task A_wait_that_costs_more_than_the_remaining_platoon_saves_is_given_up()
    {
        // Half an hour at the origin costs 15,000: less than three edges in company save, and more than one.
        var desk = new Desk(Highway, new PlanningOptions { CostPerKm = 1, CostPerHourAtOrigin = 30 });
        await desk.PlanAsync(Batch(Trip("a", "h0", "h3", 0, 500), Trip("far", "h0", "h3", 30, 210), Trip("near", "h0", "h1", 30, 90)));
        Assert.Equal((At(30), 15_000), (desk.Seen["a"].Departure, Math.Round(desk.Seen["a"].TimeCost)));

        await desk.SendAsync(Cancel("far"));

        Assert.Equal((At(0), 240_000, 80_000), (desk.Seen["a"].Departure, desk.Seen["a"].Share, desk.Seen["near"].Share));
    }

    [Theory]
    [InlineData(true, "h0-h2 c+b")]
    [InlineData(false, "")]
    public async Task A_cancelled_leaders_place_goes_to_the_next_that_may_lead(bool lastMayLead, string platoons)
    {
        var desk = new Desk(Highway);
        Trip trip = Trip("a", "h0", "h2", 0, 120);
        await desk.PlanAsync(
            Batch(trip), Batch(trip with { Id = "b", CanLead = false }), Batch(trip with { Id = "c", CanLead = lastMayLead }));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal(platoons, desk.Seen.PlatoonsOf("b"));
    }

    [Fact]
    public async Task A_published_trip_saves_as_a_leader_for_as_long_as_it_has_a_follower()
    {
        var desk = new Desk(Highway, new PlanningOptions { LeaderEta = 0.95 });

        await desk.PlanAsync(Batch(Trip("a", "h0", "h2", 0, 120)), Batch(Trip("b", "h0", "h2", 0, 120)));
        Assert.Equal((152_000, 152_000, 144_000), (desk.Seen["a"].Cost, desk.Seen["a"].Share, desk.Seen["b"].Share));

        await desk.SendAsync(Cancel("b"));
        Assert.Equal((160_000, 160_000), (desk.Seen["a"].Cost, desk.Seen["a"].Share));
    }

    [Fact]
    public async Task A_run_in_company_that_has_become_too_short_ends()
    {
        var desk = new Desk(Highway, new PlanningOptions { MinPlatoonTime = TimeSpan.FromMinutes(90) });
        await desk.PlanAsync(Batch(Trip("a", "h0", "h3", 0, 180), Trip("b", "h0", "h2", 0, 120), Trip("c", "h1", "h3", 60, 180)));
        Assert.Equal(3, desk.Seen["a"].Platoons.Count);

        await desk.SendAsync(Cancel("a"));

        Assert.Equal(("", ""), (desk.Seen.PlatoonsOf("b"), desk.Seen.PlatoonsOf("c")));
    }

    [Fact]
    public async Task An_implied_deadline_bears_no_margin_when_the_trip_is_planned_again()
    {
        // A margin would be 18 minutes of the 30 that "a" may be delayed.
        var desk = new Desk(Highway, new PlanningOptions { TimeMargin = 0.1, MaxDelay = TimeSpan.FromMinutes(30) });
        await desk.PlanAsync(Batch(Trip("a", "h0", "h3", 0, null), Trip("b", "h0", "h3", 25, 205)), Batch(Trip("c", "h0", "h3", 20, 200)));

        await desk.SendAsync(Cancel("b"));

        Assert.Equal((At(20), "h0-h3 c+a"), (desk.Seen["a"].Departure, desk.Seen.PlatoonsOf("a")));
    }

    [Fact]
    public async Task The_hours_of_a_driver_who_could_leave_at_once_run_on_until_the_trip_is_planned_again()
    {
        // At first the shift has 4 hours left, and the trip takes 3. With over an hour gone, the driver must rest first.
        var desk = new Desk(Highway, Eu);
        var lateInShift = new DriverState(TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromHours(9));
        Trip trip = Trip("a", "h0", "h3", 0, 1000) with { EarliestDeparture = null, Driver = lateInShift };
        await desk.PlanAsync(Batch(trip, Trip("b", "h0", "h3", 700, 880)));
        await desk.AdvanceToAsync(At(30));

        await desk.SendAsync(Cancel("b"));

        Assert.InRange(desk.Seen["a"].Departure, At(601), At(602));
        Assert.Equal(WaitReason.Rest, desk.Seen["a"].WaitReason);
    }

    [Fact]
    public async Task A_rest_counts_whole_though_the_vehicle_was_booked_for_a_part_of_it()
    {
        var desk = new Desk(Highway, Eu);
        var tired = new DriverState(TimeSpan.Zero, TimeSpan.FromHours(9), TimeSpan.FromHours(9));
        await desk.PlanAsync(
            Batch(Trip("a", "h0", "h3", 0, 900) with { Driver = tired, VehicleId = "v" }, Trip("b", "h0", "h3", 700, 880)),
            Batch(Trip("meanwhile", "h6", "h7", 120, 180) with { VehicleId = "v" }));

        await desk.SendAsync(Cancel("b"));

        Assert.Equal(At(660), desk.Seen["a"].Departure);
    }

    /// <summary>From h3 to h6, at that very minute.</summary>
    private static Trip Late(double minute) => Trip("late", "h3", "h6", minute, minute + 180);
}
