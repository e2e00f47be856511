using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;

namespace VppWorker.Solver.Tests.Planning;

/// <summary>The lower bound on route-only plans.</summary>
public class BoundTests
{
    private static readonly PlanningOptions Bounded = Cases.Quick with { RouteOnly = true, MaxPlatoonSize = 0, Bound = true };

    [Fact]
    public void It_does_not_lean_on_the_plan_that_it_comes_with()
    {
        // Alone, each takes its direct road of 1,000. Together they pay 10 + 10 to meet and part, and 1.9 times 990 in between.
        var network = Cases.Network(
            ("a", "x", 1000, 60), ("b", "y", 1000, 60),
            ("a", "m", 10, 60), ("b", "m", 10, 60), ("m", "n", 990, 60), ("n", "x", 10, 60), ("n", "y", 10, 60));

        var plan = Plan(new(network, [Cases.Trip("p", "a", "x"), Cases.Trip("q", "b", "y")], Bounded with { Algorithm = Algorithm.Solo }));

        Assert.Equal(2000, plan.Cost);
        Assert.InRange(plan.LowerBound!.Value, 1920.9, 1921);
    }

    [Theory]
    [InlineData(0, 1.0)]
    [InlineData(2, 1.0)]
    [InlineData(3, 0.9)]
    public void No_plan_costs_less_and_without_limits_it_is_close(int sizeLimit, double leaderEta)
    {
        var options = Bounded with { Eta = 0.7, LeaderEta = leaderEta, MaxPlatoonSize = sizeLimit };
        var (found, possible) = (0.0, 0.0);
        for (var seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var network = Cases.Grid(random, 4, 3, awkward: seed % 2 == 0);
            var problem = new PlanningProblem(network, Cases.Trips(random, network, 6, 0, 0), options);

            // The bound is cut off at its own plan's cost, so it is taken from a poor plan and set against a good one.
            var alone = Plan(problem with { Options = options with { Algorithm = Algorithm.Solo } });
            var best = Plan(problem with { Options = options with { Bound = false, Effort = 0.3 } });

            Assert.True(
                alone.LowerBound <= best.Cost + 0.001,
                $"Seed {seed}: the bound {alone.LowerBound} is above a plan of {best.Cost}.");
            found += best.SoloCost - best.Cost;
            possible += alone.SoloCost - alone.LowerBound!.Value;
        }

        if (sizeLimit == 0)
            Assert.InRange(possible / found, 1, 1.02);
    }

    [Fact]
    public void A_timed_plan_has_none()
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>((Bounded with { RouteOnly = false }).Validate);

        Assert.Equal(nameof(PlanningOptions.Bound), error.ParamName);
    }

    private static Plan Plan(PlanningProblem problem) => Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);
}
