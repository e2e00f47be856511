using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>Breaks and rests, worked out by hand. Times are minutes, and nodes in capitals are stops.</summary>
public class DriversHoursTests
{
    private static readonly PlanningOptions Eu = Priced with { DriverRules = DriverRules.Eu };
    private static readonly PlanningOptions Us = Priced with { DriverRules = DriverRules.Us };

    public static TheoryData<Algorithm> Algorithms => [.. Enum.GetValues<Algorithm>()];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Six_hours_of_driving_get_a_break_from_every_method(Algorithm algorithm)
    {
        Plan plan = Solve(Network(("a", "S", 240), ("S", "b", 120)), Eu with { Algorithm = algorithm }, Trip("x", "a", "b"));

        PlannedTrip trip = Assert.Single(plan.Trips);
        Assert.Equal("S 45 Break", WaitsOf(plan, "x"));
        Assert.Equal("S services", trip.Waits[0].StopName);
        Assert.Equal(TimeSpan.FromMinutes(405), trip.SoloDuration);
        Assert.Equal(405_000, trip.SoloTimeCost, 0.01);
        Assert.Equal(360_000, trip.Cost, 0.01);
    }

    [Theory]
    [InlineData(DriverRules.Eu, 270, "")]
    [InlineData(DriverRules.Eu, 270.001, "S 45 Break")]
    [InlineData(DriverRules.Us, 480, "")]
    [InlineData(DriverRules.Us, 480.001, "S 30 Break")]
    [InlineData(DriverRules.None, 2000, "")]
    public void The_limit_may_be_reached_but_not_passed(DriverRules rules, double driving, string waits)
    {
        RoadNetwork network = Network(("a", "S", 200), ("S", "b", driving - 200));

        Assert.Equal(waits, WaitsOf(Solve(network, Priced with { DriverRules = rules }, Trip("x", "a", "b")), "x"));
    }

    [Theory]
    [InlineData(DriverRules.Eu, "S 45 Break, T 660 Rest, U 45 Break", 1710)]
    [InlineData(DriverRules.Us, "T 600 Rest", 1560)]
    public void A_trip_of_two_days_rests_on_the_way_with_its_partner(DriverRules rules, string waits, double minutes)
    {
        RoadNetwork network = Network(("a", "S", 240), ("S", "T", 240), ("T", "U", 240), ("U", "b", 240));

        Plan plan = Solve(network, Priced with { DriverRules = rules }, Trip("x", "a", "b"), Trip("y", "a", "b"));

        Assert.Equal(waits, WaitsOf(plan, "x"));
        Assert.Equal(Cases.Start.AddMinutes(minutes), plan.Trips[0].Arrival);
        Assert.Equal(["a", "S", "T", "U", "b"], Assert.Single(plan.Platoons).Nodes);
        Assert.Equal(1.9 * 960_000, plan.Cost, 0.01);
    }

    [Fact]
    public void A_driver_in_mid_shift_takes_the_first_part_of_the_break_at_the_origin_where_time_is_cheap()
    {
        Trip trip = Trip("x", "a", "b") with { Driver = Driver(60, 60, 60) };

        Plan plan = Solve(Network(("a", "S", 200), ("S", "b", 200)), Eu, trip);

        Assert.Equal("a 15 Break, S 30 Break", WaitsOf(plan, "x"));
        Assert.Equal((15 * 200) + 430_000, plan.Trips[0].SoloTimeCost, 0.01);
    }

    /// <summary>To meet both others, x must wait 15 and then 30 minutes; or 30 and then 15, which is no break.</summary>
    [Theory]
    [InlineData(15, 20_000)]
    [InlineData(30, 10_000)]
    public void A_split_break_counts_only_with_the_short_part_first(double firstWait, double saving)
    {
        RoadNetwork network = Network(("a", "S", 100), ("S", "T", 100), ("T", "b", 100));

        Plan plan = Solve(
            network,
            Eu,
            Trip("x", "a", "b", latest: 345),
            Trip("first", "S", "T", 100 + firstWait, latest: 200 + firstWait),
            Trip("second", "T", "b", 245, latest: 345));

        Assert.Equal(saving, plan.SoloCost - plan.Cost, 0.01);
    }

    [Theory]
    [InlineData(120, "T 45 Break")]
    [InlineData(165, "S 45 Break")]
    [InlineData(135, "S 15 Break, T 30 Break")]
    public void A_break_is_taken_where_it_meets_a_partner_for_nothing(double partnerLeaves, string waits)
    {
        RoadNetwork network = Network(("a", "S", 120), ("S", "T", 120), ("T", "b", 120));

        Plan plan = Solve(network, Eu, Trip("x", "a", "b", latest: 405), Trip("y", "S", "T", partnerLeaves, latest: partnerLeaves + 120));

        Assert.Equal(waits, WaitsOf(plan, "x"));
        Assert.Equal(12_000, plan.SoloCost - plan.Cost, 0.01);
    }

    [Theory]
    [InlineData(DriverRules.Eu, 300, 300, 300, "a 45 Break")]
    [InlineData(DriverRules.Eu, 0, 600, 700, "a 660 Rest")]
    [InlineData(DriverRules.Eu, 0, 0, 720, "")]
    [InlineData(DriverRules.Eu, 0, 0, 721, "a 660 Rest")]
    [InlineData(DriverRules.Eu, 300, 300, 700, "a 660 Rest")]
    [InlineData(DriverRules.Us, 500, 500, 500, "a 30 Break")]
    [InlineData(DriverRules.Us, 0, 0, 900, "a 600 Rest")]
    public void A_driver_who_is_at_or_over_a_limit_waits_first(
        DriverRules rules, double sinceBreak, double sinceRest, double onDuty, string waits)
    {
        Trip trip = Trip("x", "a", "b") with { Driver = Driver(sinceBreak, sinceRest, onDuty) };

        Assert.Equal(waits, WaitsOf(Solve(Network(("a", "b", 60)), Priced with { DriverRules = rules }, trip), "x"));
    }

    [Fact]
    public void A_rested_drivers_shift_starts_at_departure()
    {
        RoadNetwork network = Network(("a", "b", 260));
        PlanningOptions free = Cases.Quick with { DriverRules = DriverRules.Eu };

        Plan plan = Solve(network, free, Trip("x", "a", "b", latest: 1000), Trip("y", "a", "b", earliest: 600, latest: 860));

        Assert.Equal("a 600 Platoon", WaitsOf(plan, "x"));
    }

    [Fact]
    public void A_route_leaves_the_road_for_a_stop_and_comes_back()
    {
        Plan plan = Solve(Network(("a", "m", 200), ("m", "b", 200), ("m", "S", 5), ("S", "m", 5)), Eu, Trip("x", "a", "b"));

        Assert.Equal(["a", "m", "S", "m", "b"], plan.Trips[0].Nodes);
        Assert.Equal(410_000, plan.SoloCost);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(100.0)]
    public void A_stretch_with_no_stop_is_named_whatever_the_deadline(double? latest)
    {
        RoadNetwork network = Network(("a", "Kassel", 60), ("Kassel", "m", 200), ("m", "Ulm", 100), ("Ulm", "b", 60));

        RejectedTrip rejected = Assert.Single(Solve(network, Eu, Trip("x", "a", "b", latest: latest)).Rejected);

        Assert.Equal(RejectionReason.NoStop, rejected.Reason);
        Assert.Contains("Kassel", rejected.Message);
        Assert.Contains("Ulm", rejected.Message);
        Assert.Single(Solve(network, Us, Trip("x", "a", "b")).Trips);
    }

    [Fact]
    public void A_deadline_that_leaves_no_time_for_the_break_is_unreachable()
    {
        RoadNetwork network = Network(("a", "S", 240), ("S", "b", 120));

        Plan plan = Solve(network, Eu, Trip("just", "a", "b", latest: 405), Trip("late", "a", "b", latest: 404.99));

        Assert.Equal("just", Assert.Single(plan.Trips).Id);
        Assert.Equal(RejectionReason.DeadlineUnreachable, Assert.Single(plan.Rejected).Reason);
    }

    [Fact]
    public void A_negative_clock_is_rejected_by_its_field()
    {
        Trip trip = Trip("x", "a", "b") with { Driver = Driver(-1, 0, 0) };

        Plan plan = Planner.Plan(new PlanningProblem(Network(("a", "b", 60)), [trip], Eu), null, TestContext.Current.CancellationToken);

        Assert.Equal(RejectionReason.Invalid, Assert.Single(plan.Rejected).Reason);
        Assert.Contains("drivenSinceBreak", plan.Rejected[0].Message);
    }
}
