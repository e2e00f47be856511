using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Planning;

/// <summary>Twenty trips join a published one, which makes the pool busy. A pair and a lone trip drive elsewhere.</summary>
public class HoldTests
{
    private static readonly RoadNetwork Roads = Network(("a", "b", 300), ("c", "d", 300), ("e", "f", 300));

    [Theory]
    [InlineData(0, 5, 5)]
    [InlineData(1, 5, 0)]
    [InlineData(30, 0, 0)]
    public void A_hold_that_has_a_price_must_pay_for_itself(double costPerHourAtOrigin, double pairMinutes, double loneMinutes)
    {
        PlanningOptions options = Cases.Quick with
        {
            MaxHold = TimeSpan.FromMinutes(5),
            MaxPlatoonSize = 0,
            CostPerKm = 0.5,
            CostPerHourAtOrigin = costPerHourAtOrigin,
        };
        Trip[] joining = [.. Enumerable.Range(0, 20).Select(number => Trip($"joining{number}", "a", "b"))];
        Trip[] trips = [.. joining, Trip("one", "c", "d"), Trip("other", "c", "d"), Trip("lone", "e", "f")];
        var problem = new PlanningProblem(Roads, trips, options)
        {
            PublishedTrips = [new PublishedTrip("old", ["a", "b"], Cases.Start, Cases.Start.AddMinutes(300))],
        };

        Plan plan = Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

        Assert.All(plan.Trips, trip => Assert.True(trip.Share <= trip.SoloCost));
        PlannedTrip held = plan.Trips.Single(trip => trip.Id == "one");
        Assert.Equal((pairMinutes, pairMinutes, null), (held.Held.TotalMinutes, held.Wait.TotalMinutes, held.WaitReason));
        Assert.Equal(1000 * costPerHourAtOrigin * pairMinutes / 60 / 0.5, held.HoldCost, PlanChecker.Tolerance);
        Assert.Equal(held.HoldCost, held.TimeCost, PlanChecker.Tolerance);
        Assert.Equal(loneMinutes, plan.Trips.Single(trip => trip.Id == "lone").Held.TotalMinutes);
    }
}
