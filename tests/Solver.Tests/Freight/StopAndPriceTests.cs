using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>Waits at stops, the price of time and the margin, worked out by hand. Times are minutes, and capitals are stops.</summary>
public class StopAndPriceTests
{
    [Theory]
    [InlineData("S", 20_000)]
    [InlineData("junction", 10_000)]
    public void A_vehicle_changes_partners_by_waiting_only_at_a_stop(string middle, double saving)
    {
        Plan plan = Solve(Network(("a", middle, 100), (middle, "b", 100)), Cases.Quick, ChangingPartners(middle, gap: 7));

        Assert.Equal(saving, plan.SoloCost - plan.Cost, 0.01);
    }

    [Fact]
    public void Waits_are_exact_to_the_millisecond()
    {
        RoadNetwork network = Network(("a", "S", 1000.125 / 60), ("S", "b", 5000.5 / 60));
        Trip[] trips =
        [
            Cases.Trip("x", "a", "b", earliest: 0.25, latest: 7000),
            Cases.Trip("first", "a", "S", earliest: 10.5, latest: 1010.625),
            Cases.Trip("second", "S", "b", earliest: 1234.75, latest: 6235.25),
        ];

        PlannedTrip x = Solve(network, Cases.Quick, trips).Trips.Single(trip => trip.Id == "x");

        Assert.Equal(TimeSpan.FromMilliseconds(10_250), x.Wait);
        Assert.Equal(TimeSpan.FromMilliseconds(224_125), Assert.Single(x.Waits).Duration);
        Assert.Equal(WaitReason.Platoon, x.Waits[0].Reason);
    }

    /// <summary>Following for 100 minutes saves 10,000, which buys 50 minutes at the origin.</summary>
    [Theory]
    [InlineData(49, 200)]
    [InlineData(51, 0)]
    public void A_trip_leaves_later_only_while_that_pays(double gap, double saving)
    {
        Plan plan = Solve(Network(("a", "b", 100)), Priced, Trip("x", "a", "b", latest: 300), Trip("y", "a", "b", earliest: gap));

        Assert.Equal(saving, plan.SoloCost - plan.Cost, 0.01);
        Assert.Equal(saving > 0 ? 200 * gap : 0, plan.Trips[0].TimeCost, 0.01);
    }

    /// <summary>At a stop the same 10,000 buy 10 minutes. Beyond that x leaves later instead, or keeps its first partner.</summary>
    [Theory]
    [InlineData(9, "S 9 Platoon", 11_000)]
    [InlineData(11, "", 10_000)]
    public void A_trip_waits_at_a_stop_only_while_that_pays(double gap, string waits, double saving)
    {
        Plan plan = Solve(Network(("a", "S", 100), ("S", "b", 100)), Priced, ChangingPartners("S", gap));

        Assert.Equal(waits, WaitsOf(plan, "x"));
        Assert.Equal(saving, plan.SoloCost - plan.Cost, 0.01);
    }

    [Theory]
    [InlineData(0, 100_000, 0)]
    [InlineData(30, 110_000, 80_000)]
    public void Driving_alone_takes_the_faster_road_when_time_has_a_price(double perHour, double soloCost, double soloTimeCost)
    {
        RoadNetwork network = Cases.Network(("a", "b", 100_000, 6000), ("a", "c", 55_000, 2400), ("c", "b", 55_000, 2400));

        PlannedTrip trip = Solve(network, Priced with { CostPerHour = perHour }, Trip("x", "a", "b")).Trips[0];

        Assert.Equal(soloCost, trip.SoloCost);
        Assert.Equal(soloTimeCost, trip.SoloTimeCost, 0.01);
    }

    /// <summary>To go with y, x arrives five minutes before its deadline, after 100 of driving.</summary>
    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(0.06, 0)]
    [InlineData(1, 0)]
    public void The_margin_is_kept_before_the_deadline_and_rejects_no_trip(double margin, int platoons)
    {
        PlanningOptions options = Cases.Quick with { TimeMargin = margin };

        Plan plan = Solve(Network(("a", "b", 100)), options, Trip("x", "a", "b", latest: 130), Trip("y", "a", "b", 25, latest: 200));

        Assert.Empty(plan.Rejected);
        Assert.Equal(platoons, plan.Platoons.Count);
    }

    /// <summary>260 minutes are lawful at a stretch, but not if they take a tenth longer.</summary>
    [Theory]
    [InlineData(0, "", 0.0384)]
    [InlineData(30, "S 45 Break", 0.1)]
    public void The_margin_moves_a_break_and_adds_none(double onward, string waits, double kept)
    {
        PlanningOptions options = Priced with { DriverRules = DriverRules.Eu, TimeMargin = 0.1 };
        var network = Network(("a", "S", 130), ("S", "T", 130), ("T", "b", 30));

        Plan plan = Solve(network, options, Trip("x", "a", onward == 0 ? "T" : "b", latest: 400));

        Assert.Equal((waits, kept), (WaitsOf(plan, "x"), plan.Trips[0].MarginKept));
    }

    /// <summary>Two trips that cannot wait each share half of x's way, the second after a gap.</summary>
    private static Trip[] ChangingPartners(string middle, double gap) =>
    [
        Trip("x", "a", "b", latest: 300),
        Trip("first", "a", middle, latest: 100),
        Trip("second", middle, "b", 100 + gap, latest: 200 + gap),
    ];
}
