using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>New trips beside a published one, which drives 240 minutes to the stop S, takes 45 there and drives 120 more.</summary>
public class JoiningAtStopsTests
{
    private static readonly RoadNetwork Roads = Network(("a", "S", 240), ("side", "S", 60), ("S", "b", 120));
    private static readonly PlanningOptions Eu = Priced with { DriverRules = DriverRules.Eu };
    private static readonly Trip Earlier = Trip("published", "a", "b");

    [Fact]
    public void A_newcomer_follows_through_the_break()
    {
        Plan plan = Join(Earlier, Trip("x", "a", "b"));

        Assert.Equal("S 45 Break", WaitsOf(plan, "x"));
        Assert.Equal(["a", "S", "b"], Assert.Single(plan.Platoons).Nodes);
        Assert.Equal(0.9 * 360_000, plan.Cost, 0.01);
    }

    [Fact]
    public void A_newcomer_times_its_departure_by_the_end_of_the_break()
    {
        Plan plan = Join(Earlier, Trip("x", "side", "b", earliest: 200, latest: 500));

        Assert.Equal("side 25 Platoon", WaitsOf(plan, "x"));
        Assert.Equal(["published"], plan.JoinedTrips);
        Assert.Equal(Cases.Start.AddMinutes(285), Assert.Single(plan.Platoons).Start);
        Assert.Equal(180_000 - 12_000 + (25 * 200), plan.Cost, 0.01);
    }

    [Fact]
    public void A_newcomer_whose_driver_must_stop_sooner_does_not_follow_into_breaking_the_law()
    {
        Plan plan = Join(Earlier, Trip("x", "a", "b") with { Driver = Driver(60, 60, 60) });

        Assert.Equal("a 45 Break, S 45 Break", WaitsOf(plan, "x"));
        Assert.Empty(plan.Platoons);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Joining_needs_a_published_trip_that_can_lead_and_a_newcomer_that_can_follow(bool canLead, bool canFollow) =>
        Assert.Empty(Join(Earlier with { CanLead = canLead }, Trip("x", "a", "b") with { CanFollow = canFollow }).Platoons);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Windows_planned_one_after_another_form_one_valid_plan(int block)
    {
        List<int> joins = Seeds.Run(block, 50, seed =>
        {
            // A published plan does not learn what its trip saves by leading a newcomer, so the whole would not add up.
            PlanningProblem whole = Awkward(seed, maxTrips: 24);
            whole = whole with { Options = whole.Options with { LeaderEta = 1 } };
            Plan all = InWindows(whole, whole.Trips.Chunk(3));
            new PlanChecker(whole, all).CheckValid();
            return all.Trips.Count(trip => trip.Waits.Count > 0 && all.JoinedTrips.Contains(trip.Id));
        });

        Assert.InRange(joins.Sum(), 10, int.MaxValue);
    }

    private static Plan Join(Trip published, Trip newcomer)
    {
        var whole = new PlanningProblem(Roads, [published, newcomer], Eu);
        new PlanChecker(whole, InWindows(whole, whole.Trips.Chunk(1))).CheckValid();
        return After(InWindows(whole, [[published]]), whole, [newcomer]);
    }

    private static Plan InWindows(PlanningProblem whole, IEnumerable<Trip[]> windows)
    {
        Plan all = Planner.Plan(whole with { Trips = [] });
        foreach (Trip[] window in windows)
        {
            Plan plan = After(all, whole, window);
            Assert.All(plan.Trips, trip => Assert.True(trip.Share <= trip.SoloCost + 0.01, $"{trip.Id} pays more than alone."));
            all = all with
            {
                Trips = [.. all.Trips, .. plan.Trips],
                Platoons = [.. all.Platoons.Except(plan.ReplacedPlatoons), .. plan.Platoons],
                Rejected = [.. all.Rejected, .. plan.Rejected],
                JoinedTrips = [.. all.JoinedTrips, .. plan.JoinedTrips],
                Cost = all.Cost + plan.Cost,
                SoloCost = all.SoloCost + plan.SoloCost,
            };
        }

        return all;
    }

    private static Plan After(Plan earlier, PlanningProblem whole, Trip[] window) => Planner.Plan(whole with
    {
        Trips = window,
        PublishedTrips = [.. earlier.Trips.Select(trip => Published(whole, trip))],
        PublishedPlatoons = earlier.Platoons,
    });
}
