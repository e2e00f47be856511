using VppWorker.Solver.Tests.Checking;

namespace VppWorker.Solver.Tests.Planning;

public class PropertyTests
{
    public static TheoryData<int> Blocks { get; } = [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Auto_gives_valid_plans_on_awkward_networks(int block)
    {
        var plans = Enumerable.Range(50 * block, 50).Select(seed => PlanChecker.Checked(Cases.Awkward(seed))).ToList();

        Assert.All(plans, plan => Assert.True(plan.Cost <= plan.SoloCost));
        Assert.Contains(plans, plan => plan.Platoons.Count > 0 && plan.Rejected.Count > 0);
    }

    [Theory]
    [InlineData(Algorithm.Solo)]
    [InlineData(Algorithm.HubAp)]
    [InlineData(Algorithm.HtAp)]
    [InlineData(Algorithm.DualAp)]
    [InlineData(Algorithm.HtApOcg)]
    public void Other_methods_give_valid_plans_or_refuse(Algorithm algorithm)
    {
        var planned = 0;
        foreach (var problem in Enumerable.Range(0, 60).Select(seed => Cases.Awkward(seed, maxTrips: 8)))
        {
            var error = Record.Exception(
                () => PlanChecker.Checked(problem with { Options = problem.Options with { Algorithm = algorithm } }));
            Assert.True(error is null or UnfitAlgorithmException, error?.ToString());
            planned += error is null ? 1 : 0;
        }

        Assert.InRange(planned, 20, 60);
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Auto_finds_the_optimum_of_tiny_problems(int block)
    {
        foreach (var seed in Enumerable.Range(40 * block, 40))
        {
            var random = new Random(seed);
            var network = Cases.Grid(random, 4, 3, awkward: seed % 4 == 0);
            var options = Cases.Quick with
            {
                Effort = 0.2,
                Eta = 0.8,
                MaxPlatoonSize = 2 + (seed % 2),
                RouteOnly = seed % 3 == 0,
                MaxDelay =
                TimeSpan.FromMinutes(2)
            };
            var problem = new PlanningProblem(network, Cases.Trips(random, network, 4, 2, 2), options);

            var plan = PlanChecker.Checked(problem);

            // Departures off the grid of minutes can only do better.
            var optimum = BruteForce.Optimum(problem, plan.Trips);
            Assert.True(plan.Cost <= optimum + 0.01, $"Seed {seed}: {plan.Cost} against {optimum}.");
        }
    }

    [Fact]
    public void Trips_with_windows_that_span_all_others_still_meet()
    {
        var line = Cases.Network(("a", "b", 1000, 60), ("b", "c", 1000, 60));
        var trips = Enumerable.Range(0, 1000).Select(i => Cases.Trip($"t{i}", "a", "c", earliest: i, latest: 86_400)).ToList();

        var plan = PlanChecker.Checked(new PlanningProblem(line, trips, Cases.Quick with { Effort = 0.02 }));

        Assert.InRange(1 - (plan.Cost / plan.SoloCost), 0.078, 0.08001);
    }

    [Fact]
    public void A_thousand_trips_from_one_depot_fill_their_platoons()
    {
        var network = Cases.Grid(new Random(3), 5, 5, awkward: false);
        var trips = Enumerable.Range(0, 1000).Select(i => Cases.Trip($"t{i}", "0", $"{20 + (i % 5)}", earliest: i % 7 * 60)).ToList();

        var plan = PlanChecker.Checked(new PlanningProblem(network, trips, Cases.Quick with { Effort = 0.02 }));

        // Four of five follow all the way in a perfect plan.
        Assert.InRange(1 - (plan.Cost / plan.SoloCost), 0.079, 0.08001);
    }
}
