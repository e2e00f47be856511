using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Planning;

/// <summary>New trips that join published ones.</summary>
public class JoiningTests
{
    [Fact]
    public void Windows_planned_one_after_another_form_one_valid_plan()
    {
        var replaced = 0;
        foreach (var whole in Enumerable.Range(0, 150).Select(seed => Cases.Awkward(seed, maxSide: 5))
            .Where(problem => !problem.Options.RouteOnly))
        {
            var all = Planner.Plan(whole with { Trips = [] }, cancellation: TestContext.Current.CancellationToken);
            foreach (var window in whole.Trips.Chunk(4))
            {
                var plan = After(all, whole with { Trips = window });
                Assert.All(plan.Trips, trip => Assert.True(trip.Share <= trip.SoloCost + 0.01));
                replaced += plan.ReplacedPlatoons.Count;
                all = all with
                {
                    Trips = [.. all.Trips, .. plan.Trips],
                    Platoons = [.. all.Platoons.Except(plan.ReplacedPlatoons), .. plan.Platoons],
                    Rejected = [.. all.Rejected, .. plan.Rejected],
                    Cost = all.Cost + plan.Cost,
                    SoloCost = all.SoloCost + plan.SoloCost,
                };
            }

            new PlanChecker(whole, all).CheckValid();
        }

        Assert.InRange(replaced, 20, int.MaxValue);
    }

    [Fact]
    public void A_newcomer_falls_in_behind_a_platoon_under_way_until_it_is_full()
    {
        var line = Cases.Network(("a", "b", 1000, 60), ("b", "c", 1000, 60), ("c", "d", 1000, 60));
        var problem = new PlanningProblem(
            line, [Cases.Trip("p", "a", "d"), Cases.Trip("q", "a", "d")], Cases.Quick with { MaxPlatoonSize = 3 });
        var first = PlanChecker.Checked(problem);

        var second = After(first, problem with { Trips = [Cases.Trip("a", "b", "c")], NotBefore = Cases.Start.AddSeconds(30) });
        var both = second with { Trips = [.. first.Trips, .. second.Trips] };
        var third = After(both, problem with { Trips = [Cases.Trip("late", "b", "c")] });

        Assert.Equal((900, Cases.Start.AddSeconds(60)), (second.Cost, second.Trips[0].Departure));
        Assert.Equal(["p", "q"], second.JoinedTrips);
        Assert.Equal(first.Platoons, second.ReplacedPlatoons);
        Assert.Equal(
            ["pq", "pqa", "pq"],
            second.Platoons.OrderBy(p => p.Start).Select(p => string.Concat(p.Members.Select(m => m.TripId))));
        Assert.Equal((1000, Cases.Start), (third.Cost, third.Trips[0].Departure));
    }

    [Theory]
    [InlineData(19, 300, 0, 0)]
    [InlineData(20, 0, 0, 0)]
    [InlineData(20, 300, 300, 100)]
    public void Only_a_busy_pool_holds_trips_for_later_ones(int joiners, double maxHold, double looseWait, double tightWait)
    {
        var network = Cases.Network(("a", "b", 1000, 60), ("x", "y", 1000, 60), ("y", "x", 1000, 60));
        var options = Cases.Quick with { MaxPlatoonSize = 0, MaxHold = TimeSpan.FromSeconds(maxHold) };
        var first = PlanChecker.Checked(new PlanningProblem(network, [Cases.Trip("first", "a", "b")], options));
        Trip[] trips =
        [
            Cases.Trip("loose", "x", "y"), Cases.Trip("tight", "y", "x", latest: 160),
            .. Enumerable.Range(0, joiners).Select(i => Cases.Trip($"joiner{i}", "a", "b")),
        ];

        var waits = After(first, new(network, trips, options)).Trips.ToDictionary(trip => trip.Id, trip => trip.Wait.TotalSeconds);

        Assert.Equal((looseWait, tightWait, 0), (waits["loose"], waits["tight"], waits["joiner0"]));
    }

    private static Plan After(Plan earlier, PlanningProblem problem) => Planner.Plan(
        problem with
        {
            PublishedTrips =
                [.. earlier.Trips.Select(trip => new PublishedTrip(trip.Id, trip.Nodes, trip.Departure!.Value, trip.Arrival!.Value))],
            PublishedPlatoons = earlier.Platoons,
        },
        cancellation: TestContext.Current.CancellationToken);
}
