using VppWorker.Benchmarks.Cases;
using VppWorker.Benchmarks.Peers;
using VppWorker.Benchmarks.Peers.Waits;
using VppWorker.Solver;
using VppWorker.Solver.Plans;

namespace VppWorker.Benchmarks.Comparison;

/// <summary>A cost, and whether a time cap ended the run that found it.</summary>
internal sealed record Outcome(double Cost, bool Capped = false);

/// <summary>One column of the comparison. It answers null for a case that it refuses.</summary>
internal sealed record Contender(string Name, Func<Case, Outcome?> Solve)
{
    public static Contender Fixed { get; } = new("Fixed routes", problem =>
        new Outcome(problem.IsFreight ? AnnealedWaits.Cost(problem, effort: 1) : FixedRoutes.Cost(problem)));

    public static Contender LongerAnnealedWaits(double effort) =>
        new($"Fixed routes, {effort}× the steps", problem => problem.IsFreight ? new Outcome(AnnealedWaits.Cost(problem, effort)) : null);

    public static Contender Exact(IntegerProgramme programme) =>
        new($"Integer programme ({programme.Backend})", problem =>
            programme.Solve(problem) is var (cost, proven) ? new Outcome(cost, !proven) : null);

    public static Contender Auto(double effort, TimeSpan cap) =>
        Ours(effort == 1 ? "`auto`" : $"`auto`, effort {effort}", Algorithm.Auto, effort, cap);

    /// <summary>What comes before the search: the paper's method as it stands, then `auto`'s start.</summary>
    public static Contender[] Stages(TimeSpan cap) => [Ours("`ht-ap-ocg`", Algorithm.HtApOcg, effort: 1, cap), Auto(effort: 0, cap)];

    private static Contender Ours(string name, Algorithm algorithm, double effort, TimeSpan cap) => new(name, problem =>
    {
        try
        {
            using var limit = new CancellationTokenSource(cap);
            Plan plan = problem.Plan(algorithm, effort, limit.Token);
            return new Outcome(plan.Cost, plan.CutShort);
        }
        catch (UnfitAlgorithmException)
        {
            return null;
        }
    });
}
