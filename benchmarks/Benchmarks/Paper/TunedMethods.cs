using VppWorker.Benchmarks.Cases;
using VppWorker.Benchmarks.Peers;
using VppWorker.Benchmarks.Reports;
using VppWorker.Solver;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Methods.Regions;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Tests.Methods.Literal;
using static VppWorker.Benchmarks.Paper.PaperCommands;
using static VppWorker.Benchmarks.Reports.Markdown;

namespace VppWorker.Benchmarks.Paper;

/// <summary>Times the tuned methods, and checks that their answers are unchanged.</summary>
internal sealed class TunedMethods(int draws)
{
    private const double BudgetSeconds = 0.3;

    private readonly List<string[]> rows = [];

    public bool AnswersAreRight { get; private set; } = true;

    public void Run(string cityName, RoadNetwork city, string? page)
    {
        AgainstLiteral();
        InCity($"{cityName} ({city.NodeCount:N0} nodes)", city);
        AgainstOptimum();
        string table = Table(["Case", "Measured"], rows);
        Publish(page, "tuned", $"{table}\n\n{draws} draws of each, eta {Eta}, warm, distances included. {Machine}.");
    }

    private static string Spread(IEnumerable<double> values, Func<double, string> format)
    {
        double[] sorted = [.. values.Order()];
        double median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        return $"median {format(median)}, from {format(sorted[0])} to {format(sorted[^1])}";
    }

    private void AgainstLiteral()
    {
        var grid = new Grid(30);
        (RoadNetwork network, Graph graph) = (grid.Network, grid.Network.Graph);

        // Loading and compiling the code would otherwise count against the first draw.
        HtAp.Solve(graph, grid.Crossing(9, draw: -1), Hull(grid.Crossing(9, draw: -1)), Eta);
        Leg[][] cases = [.. Enumerable.Range(0, draws).Select(draw => grid.Crossing(9, draw))];
        (Timed<double> Literal, Timed<double?> Tuned)[] runs = Array.ConvertAll(cases, legs => (
            Clock.Warm(() => new LiteralMethods(AllPairs.Of(graph), Eta).HtAp(legs, [.. Hull(legs)]), 2 * BudgetSeconds),
            Clock.Warm(() => HtAp.Solve(graph, legs, Hull(legs), Eta)?.RunningSum, BudgetSeconds)));
        (double literal, double tuned) = (runs.Average(run => run.Literal.Seconds), runs.Average(run => run.Tuned.Seconds));
        rows.Add([
            "HT-AP, 9 trips on a 30 by 30 grid, one thread, against the literal version",
            $"{Number(literal / tuned)} times as fast: {Milliseconds(tuned)} against {Milliseconds(literal)}; "
                + $"by draw, {Spread(runs.Select(run => run.Literal.Seconds / run.Tuned.Seconds), Number)}"]);
        RequireAll("The same: its cost is the literal version's", runs.Select(run => run.Literal.Value == run.Tuned.Value));

        List<int> Hull(Leg[] legs) => Region.Of(network, legs, RegionKind.Hull);
    }

    private void InCity(string name, RoadNetwork city)
    {
        // Ends are drawn from the nodes that can reach one node and be reached from it: the best of a few tried.
        (var forward, var backward, var random) = (new PathSearch(city.Graph), new PathSearch(city.Graph.Reversed), new Random(0));
        int[] nodes = Enumerable.Range(0, 5).Select(_ => random.Next(city.NodeCount))
            .Select(root => forward.GrowFrom(root).Reached.ToArray().Intersect(backward.GrowFrom(root).Reached.ToArray()).Order().ToArray())
            .MaxBy(connected => connected.Length) ?? [];
        Leg[][] anywhere = [.. Enumerable.Range(0, draws)
            .Select(_ => random.GetItems(nodes, 12).Chunk(2).Select(ends => new Leg(ends[0], ends[1])).ToArray())];
        Leg[][] toOneNode = [.. anywhere.Select(legs => Array.ConvertAll(legs, leg => leg with { Destination = legs[0].Destination }))];

        rows.Add([$"Dual-AP, 6 random trips on {name}", Time(anywhere, Algorithm.DualAp)]);
        rows.Add(["HT-AP, the same trips", Time(anywhere, Algorithm.HtAp)]);
        double saving = toOneNode.Select(legs => Case.RouteOnly(name, city, legs, Eta).Plan(Algorithm.DualAp))
            .Average(plan => 1 - (plan.Cost / plan.SoloCost));
        rows.Add([
            "Dual-AP, the same origins to one destination",
            $"{Time(toOneNode, Algorithm.DualAp)}; mean saving {Percent(saving)}"]);

        string Time(Leg[][] cases, Algorithm algorithm) => Spread(
            cases.Select(legs => Clock.Warm(() => Route(legs, algorithm), BudgetSeconds).Seconds), Milliseconds);

        int[][] Route(Leg[] legs, Algorithm algorithm) =>
            PaperMethods.Route(city, legs, new() { Algorithm = algorithm, Eta = Eta }, default);
    }

    private void AgainstOptimum()
    {
        (var grid, var programme) = (new Grid(20), new IntegerProgramme(IntegerProgramme.BestBackend, TimeSpan.FromMinutes(1)));
        (double Exact, double Ap, (double Cost, bool Proven)? Optimum)[] runs = [.. Enumerable.Range(0, draws)
            .Select(draw => Case.RouteOnly($"draw {draw}", grid.Network, grid.ToOneNode(3 + (draw % 10), draw), Eta))
            .Select(problem => (problem.Plan(Algorithm.ExactDp).Cost, problem.Plan(Algorithm.Ap).Cost, programme.Solve(problem)))];
        RequireAll(
            "`exact-dp`, 3 to 12 trips on a 20 by 20 grid: its cost is the integer programme's optimum",
            runs.Select(run => run.Optimum is (double cost, true) && Math.Abs(cost - run.Exact) < 0.01));
        RequireAll("AP, the same trips: its cost is never below `exact-dp`'s", runs.Select(run => run.Ap >= run.Exact - 0.01));
    }

    private void RequireAll(string claim, IEnumerable<bool> holds)
    {
        int held = holds.Count(each => each);
        AnswersAreRight &= held == draws;
        rows.Add([claim, $"In {held} of {draws}"]);
    }
}
