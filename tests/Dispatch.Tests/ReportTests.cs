using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>On the highway an edge takes an hour, following on it saves 8,000, and every third node is a stop.</summary>
public class ReportTests
{
    /// <summary>A minute on the way costs 1,000.</summary>
    private static readonly PlanningOptions Priced = new() { CostPerKm = 0.5, CostPerHour = 30, CostPerHourAtOrigin = 6 };

    [Theory]
    [InlineData("h2", 120.99)]
    [InlineData("h2", 119.01)]
    [InlineData("h0", 0.99)]
    [InlineData("h0", -30)]
    public async Task A_report_within_a_minute_of_the_plan_causes_no_event(string node, double minute)
    {
        Desk desk = await PairAsync(now: node == "h0" ? -10 : 61);

        await desk.SendAsync(Reported("a", node, minute));

        Assert.Equal((2, 0), (desk.Seen.History.Count, desk.Seen.Rejections.Count));
    }

    [Fact]
    public async Task A_late_arrival_does_not_shorten_the_rest_before_the_next_leg()
    {
        var desk = new Desk(Highway, Priced with { DriverRules = DriverRules.Eu });
        await desk.PlanAsync(Batch(
            Trip("first", "h0", "h4", 0, 250) with { VehicleId = "v" },
            Trip("second", "h4", "h8", 900, 2000) with { VehicleId = "v" }));
        await desk.AdvanceToAsync(At(200));

        await desk.SendAsync(Reported("first", "h4", 260));

        Assert.Equal(At(920), desk.Seen["second"].Departure);
    }

    [Fact]
    public async Task A_leg_that_is_booked_before_a_published_one_counts_for_its_hours()
    {
        var desk = new Desk(Highway, Priced with { DriverRules = DriverRules.Eu });
        await desk.PlanAsync(Batch(Trip("second", "h4", "h8", 300, 2000) with { VehicleId = "v" }));
        await desk.PlanAsync(Batch(Trip("first", "h0", "h4", 0, 250) with { VehicleId = "v" }));
        await desk.AdvanceToAsync(At(280));

        await desk.SendAsync(Reported("second", "h4", 570));

        // The shift that began at minute 0 ends at 780, so the driver needs a rest before arriving.
        Assert.True(desk.Seen["second"].Arrival >= At(240 + 660), $"{desk.Seen["second"]}");
    }

    [Fact]
    public async Task Staying_on_at_a_stop_that_was_reached_on_time_lengthens_the_wait()
    {
        Desk desk = await PairAsync(now: 61);
        await desk.SendAsync(Reported("a", "h2", 130));
        await desk.AdvanceToAsync(At(180));
        await desk.SendAsync(Reported("b", "h3", 180));
        await desk.AdvanceToAsync(At(210));

        await desk.SendAsync(Reported("b", "h3", 210));

        Assert.Empty(desk.Seen["b"].Delays);
        Assert.StartsWith("h3 30", desk.Seen.WaitsOf("b"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_delay_holds_up_the_next_leg_only_by_what_the_empty_run_needs()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(
            Trip("out", "h0", "h1", 0, 300) with { VehicleId = "v" },
            Trip("on", "h2", "h3", 150, 400) with { VehicleId = "v" }));
        await desk.AdvanceToAsync(At(10));

        await desk.SendAsync(Reported("out", "h1", 65));
        Assert.Equal((At(65), At(150)), (desk.Seen["on"].Timeline[0].Start, desk.Seen["on"].Departure));

        await desk.SendAsync(Reported("out", "h1", 100));
        Assert.Equal(At(160), desk.Seen["on"].Departure);
    }

    [Fact]
    public async Task A_leg_is_not_pulled_into_the_loading_after_one_that_has_arrived()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(Batch(
            Trip("out", "h0", "h1", 0, 300) with { VehicleId = "v" },
            Trip("partner", "h0", "h1", 20, 80),
            Trip("on", "h1", "h9", 60, 900) with { VehicleId = "v", Loading = TimeSpan.FromHours(1) },
            Trip("stranger", "h1", "h9", 100, 580)));
        await desk.AdvanceToAsync(At(90));
        Assert.Equal(At(80), desk.Seen["out"].Arrival);

        await desk.SendAsync(Reported("stranger", "h1", 125));

        Assert.Equal(At(140), desk.Seen["on"].Departure);
    }

    [Fact]
    public async Task An_arrival_that_is_expected_before_departure_does_not_freeze_the_trip()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(
            Trip("out", "h0", "h1", 0, 300) with { VehicleId = "v" },
            Trip("on", "h1", "h2", 60, 400) with { VehicleId = "v" }));
        await desk.SendAsync(Reported("on", "h2", 130));

        await desk.SendAsync(Reported("out", "h0", 30));

        Assert.Equal(At(90), desk.Seen["on"].Departure);
    }

    [Fact]
    public async Task A_trip_that_is_sent_again_unchanged_keeps_its_late_start()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 700), Trip("b", "h0", "h9", 60, 700)));
        Assert.Equal(At(60), desk.Seen["a"].Departure);
        await desk.SendAsync(Reported("a", "h0", 50));

        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 700)), Cancel("b"));

        Assert.Equal(At(50), desk.Seen["a"].Departure);
    }

    [Fact]
    public async Task What_was_driven_stays_and_the_partner_waits_at_the_next_stop()
    {
        Desk desk = await PairAsync(now: 61);

        await desk.SendAsync(Reported("a", "h2", 130));

        Assert.Equal([new Delay(1, TimeSpan.FromMinutes(10))], desk.Seen["a"].Delays);
        Assert.Equal("h0-h1 a+b; h3-h9 a+b", desk.Seen.PlatoonsOf("a"));
        Assert.Equal(("", "h3 10 Platoon", At(550)), (desk.Seen.WaitsOf("a"), desk.Seen.WaitsOf("b"), desk.Seen["b"].Arrival));

        // The delay would have cost as much alone. The wait is paid for out of what it saves.
        Assert.Equal((0, 10_000), (desk.Seen["a"].TimeCost, desk.Seen["b"].TimeCost));
        Assert.True(desk.Seen["b"].Share < desk.Seen["b"].SoloCost);
    }

    [Fact]
    public async Task A_partner_does_not_wait_longer_than_it_pays()
    {
        Desk desk = await PairAsync(now: 61);

        await desk.SendAsync(Reported("a", "h2", 170));

        Assert.Equal(("h0-h1 a+b", "", At(540)), (desk.Seen.PlatoonsOf("b"), desk.Seen.WaitsOf("b"), desk.Seen["b"].Arrival));
    }

    [Fact]
    public async Task Nor_past_its_own_deadline_and_a_late_vehicle_is_told_by_how_much()
    {
        Desk desk = await PairAsync(now: 61, deadline: 545);

        await desk.SendAsync(Reported("a", "h2", 130));

        Assert.Equal((300, 0, ""), (desk.Seen["a"].LateSeconds, desk.Seen["b"].LateSeconds, desk.Seen.WaitsOf("b")));
        Assert.Empty(desk.Seen.Rejections);
    }

    [Fact]
    public async Task A_platoon_that_is_held_up_together_stays_whole()
    {
        Desk desk = await PairAsync(now: 61);

        await desk.SendAsync(Reported("a", "h2", 130));
        await desk.SendAsync(Reported("b", "h2", 130));

        Assert.Equal(("h0-h9 a+b", "", At(550)), (desk.Seen.PlatoonsOf("a"), desk.Seen.WaitsOf("b"), desk.Seen["b"].Arrival));
    }

    [Fact]
    public async Task A_partner_that_is_a_minute_ahead_eases_off()
    {
        Desk desk = await PairAsync(now: 1);

        await desk.SendAsync(Reported("a", "h1", 61));

        Assert.Equal([new Delay(0, TimeSpan.FromMinutes(1))], desk.Seen["b"].Delays);
        Assert.Equal(("h0-h9 a+b", 1000), (desk.Seen.PlatoonsOf("b"), desk.Seen["b"].TimeCost));
    }

    [Fact]
    public async Task A_delayed_vehicle_meets_someone_else()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 600), Trip("stranger", "h3", "h9", 270, 700)));
        await desk.AdvanceToAsync(At(61));
        Assert.Equal("", desk.Seen.PlatoonsOf("a"));

        await desk.SendAsync(Reported("a", "h2", 215));

        Assert.Equal(At(275), desk.Seen["stranger"].Departure);
        Assert.StartsWith("h3-h9", desk.Seen.PlatoonsOf("stranger"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_platoon_that_waits_for_a_vehicle_that_will_not_come_drives_on_together()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 545), Trip("b", "h0", "h9", 0, 545), Trip("c", "h3", "h9", 185, 545)));
        await desk.AdvanceToAsync(At(-30));
        Assert.Equal(At(5), desk.Seen["a"].Departure);

        await desk.SendAsync(Reported("c", "h3", 300));

        Assert.Equal((At(0), At(0), "h0-h9 a+b"), (desk.Seen["a"].Departure, desk.Seen["b"].Departure, desk.Seen.PlatoonsOf("a")));
        Assert.Equal((At(300), 115 * 60, 0), (desk.Seen["c"].Departure, desk.Seen["c"].LateSeconds, desk.Seen["c"].TimeCost));
    }

    [Theory]
    [InlineData(-1.5, 10, 0)]
    [InlineData(-0.5, 0, 10)]
    [InlineData(0.5, 0, 10)]
    public async Task A_partner_stays_with_a_late_starter_only_if_it_can_be_given_notice(double now, double leaves, double easing)
    {
        Desk desk = await PairAsync(now);

        await desk.SendAsync(Reported("a", "h0", 10));

        Assert.Equal((At(leaves), ""), (desk.Seen["b"].Departure, desk.Seen.WaitsOf("b")));
        Assert.Equal(easing, desk.Seen["b"].Delays.Sum(delay => delay.Duration.TotalMinutes), 0.001);
        Assert.Equal(desk.Seen["a"].Arrival, desk.Seen["b"].Arrival);
    }

    [Fact]
    public async Task A_late_start_can_be_taken_back()
    {
        Desk desk = await PairAsync(now: -30);

        await desk.SendAsync(Reported("a", "h0", 20));
        Assert.Equal((At(20), "h0-h9 a+b"), (desk.Seen["b"].Departure, desk.Seen.PlatoonsOf("b")));
        await desk.SendAsync(Reported("a", "h0", 5));

        Assert.Equal((At(5), At(5), "h0-h9 a+b"), (desk.Seen["a"].Departure, desk.Seen["b"].Departure, desk.Seen.PlatoonsOf("b")));
    }

    [Theory]
    [InlineData(15)]
    [InlineData(5)]
    public async Task A_trip_that_reports_a_late_start_while_it_is_planned_again_still_loses_its_detour(double readyAt)
    {
        var desk = new Desk(Trunk);
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "s", "t", 0)));
        Assert.Contains("m1", desk.Seen["b"].Nodes);
        desk.DuringSolves.Enqueue(Reported("b", "s", readyAt));

        await desk.PlanAsync(Cancel("a"));

        SeenTrip trip = desk.Seen["b"];
        Assert.Equal(("s t", At(readyAt), false), (string.Join(' ', trip.Nodes), trip.Departure, trip.Replanning));
    }

    [Fact]
    public async Task A_late_start_that_the_plan_has_room_for_is_remembered()
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, 700), Trip("b", "h0", "h9", 30, 700)));

        await desk.SendAsync(Reported("a", "h0", 20));
        Assert.Equal(1, desk.Seen["a"].Revision);
        await desk.PlanAsync(Cancel("b"));

        Assert.Equal(At(20), desk.Seen["a"].Departure);
    }

    [Fact]
    public async Task A_delay_may_call_for_a_break_which_is_no_cost_of_platooning()
    {
        var desk = new Desk(Highway, Priced with { DriverRules = DriverRules.Eu });
        await desk.PlanAsync(Batch(Trip("a", "h0", "h4", 0, 300)));
        await desk.AdvanceToAsync(At(61));
        Assert.Equal("", desk.Seen.WaitsOf("a"));

        await desk.SendAsync(Reported("a", "h2", 160));

        Assert.Equal(("h3 45 Break", 25 * 60), (desk.Seen.WaitsOf("a"), desk.Seen["a"].LateSeconds));
        Assert.Equal(0, desk.Seen["a"].TimeCost);
    }

    [Fact]
    public async Task A_vehicle_is_on_time_all_through_its_break_and_one_that_comes_late_still_gets_all_of_it()
    {
        var desk = new Desk(Highway, new PlanningOptions { DriverRules = DriverRules.Eu });
        await desk.PlanAsync(Batch(Trip("a", "h0", "h6", 0, 600)), Batch(Trip("b", "h0", "h6", 300, 705)));
        await desk.AdvanceToAsync(At(200));

        await desk.SendAsync(Reported("a", "h3", 200));
        await desk.AdvanceToAsync(At(430));
        await desk.SendAsync(Reported("b", "h3", 500));

        Assert.Equal((1, "h3 45 Break", At(725)), (desk.Seen["a"].Revision, desk.Seen.WaitsOf("b"), desk.Seen["b"].Arrival));
    }

    [Fact]
    public async Task An_early_vehicle_has_a_negative_delay()
    {
        Desk desk = await PairAsync(now: 115);

        await desk.SendAsync(Reported("a", "h2", 115));

        Assert.Equal([new Delay(1, TimeSpan.FromMinutes(-5)), new Delay(2, TimeSpan.FromMinutes(5))], desk.Seen["a"].Delays);
        Assert.Equal(("", "h0-h1 a+b; h3-h9 a+b"), (desk.Seen.WaitsOf("a"), desk.Seen.PlatoonsOf("a")));
    }

    [Fact]
    public async Task A_coordinate_in_mid_edge_counts_for_the_end_of_that_edge()
    {
        Desk desk = await PairAsync(now: 100);
        Place halfway = Place.AtCoordinate(10.015, 50.0001);

        await desk.SendAsync(Batch() with { Reports = [new Report("b", halfway, At(90)), new Report("a", halfway, At(100))] });

        Assert.DoesNotContain(desk.Seen["b"].Delays, delay => delay.RouteIndex <= 1);
        Assert.Equal((1, 600), (desk.Seen["a"].Delays[0].RouteIndex, Math.Round(desk.Seen["a"].Delays[0].Duration.TotalSeconds)));
    }

    [Fact]
    public async Task Stale_repeated_unknown_and_misplaced_reports_change_nothing()
    {
        Desk desk = await PairAsync(now: 61);
        await desk.SendAsync(Reported("a", "h2", 130) with { SentAt = At(60) });
        await desk.SendAsync(Reported("b", "h2", 120) with { SentAt = At(60) });
        int revisions = desk.Seen.History.Count;

        await desk.SendAsync(Reported("a", "h2", 130));
        await desk.SendAsync(Reported("b", "h2", 140) with { SentAt = At(59) });
        await desk.SendAsync(Reported("nobody", "h2", 140));
        await desk.SendAsync(Reported("a", "h20", 140));
        await desk.SendAsync(Batch() with { Reports = [new Report("a", Place.AtCoordinate(11, 50), At(140))] });
        await desk.SendAsync(Reported("a", "h2", 30 * 24 * 60));

        Assert.Equal(revisions, desk.Seen.History.Count);
        Assert.Equal(
            ["superseded True", "unknown_trip False", "off_route True", "off_route True", "invalid True"],
            desk.Seen.Rejections.Select(rejection => $"{rejection.Code} {rejection.AssignmentStands}"));
    }

    [Fact]
    public async Task A_delay_holds_up_the_next_trip_of_its_vehicle()
    {
        var desk = new Desk(Highway);
        await desk.PlanAsync(Batch(
            Trip("first", "h0", "h2", 0, 120) with { VehicleId = "v" }, Trip("next", "h2", "h4", 130, 255) with { VehicleId = "v" }));
        await desk.AdvanceToAsync(At(61));

        await desk.SendAsync(Reported("first", "h2", 150));

        Assert.Equal((At(150), 15 * 60), (desk.Seen["next"].Departure, desk.Seen["next"].LateSeconds));
    }

    [Fact]
    public async Task A_vehicle_that_has_not_left_and_cannot_be_planned_anew_is_in_nobodys_platoon()
    {
        Desk desk = await PairAsync(now: 60, deadline: 560);

        await desk.PlanAsync(NotDeparted(Trip("a", "h0", "h9", 60, 560)), Batch(Trip("newcomer", "h6", "h9", 400, 700)));

        Assert.Equal(("deadline_unreachable", true), (desk.Seen.Rejections[0].Code, desk.Seen.Rejections[0].AssignmentStands));
        Assert.Equal(("", "", ""), (desk.Seen.PlatoonsOf("a"), desk.Seen.PlatoonsOf("b"), desk.Seen.PlatoonsOf("newcomer")));
        Assert.Equal((At(400), 720_000), (desk.Seen["newcomer"].Departure, desk.Seen["b"].Share));
        Assert.InRange(desk.Seen["a"].Departure, At(61), At(62));
    }

    [Theory]
    [InlineData(false, "h0-h2 a+b")]
    [InlineData(true, "")]
    public async Task Cancelling_a_trip_that_never_left_takes_its_savings_back(bool notDeparted, string platoons)
    {
        Desk desk = await PairAsync(now: 130);

        await desk.SendAsync(Cancel("a") with { NotDeparted = notDeparted });

        Assert.Equal((platoons, notDeparted ? 720_000 : 704_000), (desk.Seen.PlatoonsOf("b"), desk.Seen["b"].Cost));
    }

    /// <summary>"a" and "b" drive from h0 to h9 together, from minute 0 to 540.</summary>
    private static async Task<Desk> PairAsync(double now, double deadline = 700)
    {
        var desk = new Desk(Highway, Priced);
        await desk.PlanAsync(Batch(Trip("a", "h0", "h9", 0, deadline), Trip("b", "h0", "h9", 0, deadline)));
        await desk.AdvanceToAsync(At(now));
        return desk;
    }
}
