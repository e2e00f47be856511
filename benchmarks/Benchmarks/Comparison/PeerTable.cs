using VppWorker.Benchmarks.Cases;
using VppWorker.Benchmarks.Reports;
using VppWorker.Solver;
using static VppWorker.Benchmarks.Reports.Markdown;

namespace VppWorker.Benchmarks.Comparison;

/// <summary>Runs contenders on the same cases, and prints a row as each case ends. Times are compared with the first contender's.</summary>
internal static class PeerTable
{
    private const double WarmUpSeconds = 1;

    public static void Print(IEnumerable<Case> cases, Contender[] contenders)
    {
        Console.WriteLine(Header(["Case", "Trips", "Best saving", .. contenders.Select(contender => contender.Name)]));
        List<Result?[]> all = [];
        foreach (Case problem in cases)
        {
            double alone = problem.Plan(Algorithm.Solo).Cost;
            Timed<Outcome?>[] runs = Array.ConvertAll(contenders, contender => Clock.Warm(() => contender.Solve(problem), WarmUpSeconds));
            double known = alone - (problem.BestKnown ?? runs.Min(run => Math.Min(alone, run.Value?.Cost ?? alone)));
            Result?[] results = Array.ConvertAll(runs, run => run.Value is { } outcome
                ? new Result(1 - (outcome.Cost / alone), ShareOf(alone - outcome.Cost, known), run.Seconds, run.Seconds / runs[0].Seconds,
                    outcome.Capped)
                : null);
            all.Add(results);
            Console.WriteLine(Row([problem.Name, $"{problem.Problem.Trips.Count:N0}", Percent(known / alone, 2), .. results.Select(Cell)]));
        }

        Summarise("Mean of best", done => Percent(done.Average(result => result.OfBest)));
        Summarise("Median of best", done => Percent(Median([.. done.Select(result => result.OfBest)])));
        Summarise("Worst of best", done => Percent(done.Min(result => result.OfBest)));
        Summarise("Time in sum", done => Time(
            done.Sum(result => result.Seconds), done.Sum(result => result.Seconds) / done.Sum(result => result.Seconds / result.Ratio)));
        Console.WriteLine(
            $"\nEach cell: the modelled saving, its share of the best known, and warm seconds with their ratio to those of "
            + $"{contenders[0].Name}. The best known is the suite's own figure, or else the best of this run. An integer programme "
            + "that is not capped has proven its optimum; HiGHS, when capped, hands over no plan and so saves nothing. "
            + $"{Machine}.");

        void Summarise(string name, Func<Result[], string> summary) => Console.WriteLine(Row(
            [name, "", "", .. contenders.Select((_, column) =>
                all.Select(row => row[column]).OfType<Result>().ToArray() is { Length: > 0 } done ? summary(done) : "")]));
    }

    private static double Median(double[] values)
    {
        Array.Sort(values);
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    /// <summary>Where next to nothing can be saved, not losing is all that can be asked.</summary>
    private static double ShareOf(double saved, double best) => best >= 0.5 ? saved / best : saved > -0.5 ? 1 : 0;

    private static string Cell(Result? result) => result is null
        ? "refused"
        : $"{Percent(result.Saving, 2)}, {Percent(result.OfBest)}, {Time(result.Seconds, result.Ratio)}{(result.Capped ? ", capped" : "")}";

    private static string Time(double seconds, double ratio) =>
        ratio == 1 ? $"{Number(seconds)} s" : $"{Number(seconds)} s ({Number(ratio)}×)";

    private sealed record Result(double Saving, double OfBest, double Seconds, double Ratio, bool Capped);
}
