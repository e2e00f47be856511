using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>Seeded problems with every rule, held to the checker and to brute force.</summary>
public class FreightPropertyTests
{
    public static TheoryData<int> Blocks { get; } = [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Auto_gives_valid_plans(int block)
    {
        List<Plan> plans = Seeds.Run(block, 75, seed => PlanChecker.Checked(FreightCases.Awkward(seed)));

        // The cases must reach what they are meant to try.
        PlannedTrip[] inPlatoons = [.. plans.SelectMany(plan => plan.Trips).Where(trip => trip.FollowerMetres > 0)];
        Wait[] waits = [.. inPlatoons.SelectMany(trip => trip.Waits)];
        Assert.Equal([WaitReason.Platoon, WaitReason.Break, WaitReason.Rest], waits.Select(wait => wait.Reason).Distinct().Order());
        Assert.Contains(inPlatoons, trip => trip.Arrival - trip.Departure > TimeSpan.FromHours(20));
        Assert.Contains(plans.SelectMany(plan => plan.Rejected), trip => trip.Reason == RejectionReason.NoStop);
        Assert.Contains(plans.SelectMany(plan => plan.Rejected), trip => trip.Reason == RejectionReason.DeadlineUnreachable);
    }

    [Fact]
    public void Trips_that_may_not_leave_yet_count_the_time_as_waiting() => Seeds.Run(block: 0, 75, seed =>
    {
        PlanningProblem problem = FreightCases.Awkward(1000 + seed);
        return PlanChecker.Checked(problem with { NotBefore = Cases.Start.AddMinutes(50) });
    });

    [Theory]
    [InlineData(Algorithm.Solo)]
    [InlineData(Algorithm.ExactDp)]
    [InlineData(Algorithm.Ap)]
    [InlineData(Algorithm.RegionAp)]
    [InlineData(Algorithm.HubAp)]
    [InlineData(Algorithm.HtAp)]
    [InlineData(Algorithm.DualAp)]
    [InlineData(Algorithm.HtApOcg)]
    public void Other_methods_give_valid_plans(Algorithm algorithm)
    {
        bool needsOneOrigin = algorithm is Algorithm.ExactDp or Algorithm.Ap or Algorithm.RegionAp;

        List<Plan> plans = Seeds.Run((int)algorithm, 40, seed =>
        {
            PlanningProblem problem = FreightCases.Awkward(seed, maxTrips: 7);
            Trip[] trips = [.. problem.Trips.Select(trip => needsOneOrigin ? trip with { Origin = Place.AtNode("0") } : trip)];
            return PlanChecker.Checked(problem with { Trips = trips, Options = problem.Options with { Algorithm = algorithm } });
        });

        Assert.Contains(plans.SelectMany(plan => plan.Trips), trip => trip.Waits.Count > 0);
        Assert.Equal(algorithm != Algorithm.Solo, plans.Exists(plan => plan.Platoons.Count > 0));
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Auto_finds_the_optimum_of_tiny_problems(int block)
    {
        List<Plan> plans = Seeds.Run(block, 50, seed =>
        {
            PlanningProblem problem = FreightCases.Tiny(seed);
            Plan plan = PlanChecker.Checked(problem);
            double optimum = BruteForce.Optimum(problem, plan.Trips, stepMinutes: 15);
            Assert.True(optimum <= plan.SoloCost + 0.01, "Brute force must at least find driving alone.");
            Assert.True(plan.Cost <= optimum + 0.01, $"It saves {plan.SoloCost - plan.Cost} of {plan.SoloCost - optimum}.");
            return plan;
        });

        Assert.InRange(plans.Count(plan => plan.Platoons.Count > 0), 10, 50);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(200)]
    public void Neither_the_order_of_trips_nor_the_threads_change_the_plan(int trips)
    {
        PlanningProblem problem = FreightCases.Busy(trips);
        Trip[] shuffled = [.. problem.Trips];
        new Random(2).Shuffle(shuffled);

        Plan other = PlanChecker.Checked(problem with { Trips = shuffled, Options = problem.Options with { Threads = 5 } });

        Assert.NotEmpty(other.Platoons);
        Assert.Equal(Cases.Text(PlanChecker.Checked(problem)), Cases.Text(other));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void A_plan_that_is_cut_short_is_valid_and_can_be_repeated(int reports)
    {
        PlanningProblem problem = FreightCases.Busy(trips: 160);
        using var stop = new CancellationTokenSource();

        Plan cut = PlanChecker.Checked(problem, new PlanningControl { Progress = new CancelAfter(reports, stop) }, stop.Token);
        Plan repeated = PlanChecker.Checked(problem, new PlanningControl { StopAfterWork = cut.WorkDone });

        Assert.True(cut.CutShort);
        Assert.Equal(Cases.Text(cut), Cases.Text(repeated));
    }
}
