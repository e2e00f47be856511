using System.CommandLine;
using VppWorker.Benchmarks.Cases;
using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Paper;

internal static class PaperCommands
{
    /// <summary>The one value that the paper names.</summary>
    public const double Eta = 0.8;

    private static readonly Option<int> Draws = new("--draws") { Description = "Random cases of each size", DefaultValueFactory = _ => 20 };
    private static readonly Option<FileInfo> Page = new Option<FileInfo>("--page")
    {
        Description = "Write the tables into this page, docs/methods.md, and any plots into 'images' beside it",
    }.AcceptExistingOnly();

    public static Command Tuned()
    {
        Option<string> network = new("--network") { Description = "A city's network; by default a generated grid of 4,624 nodes" };
        var command = new Command("tuned", "Measure the paper's methods; fails if an answer is wrong") { network, Draws, Page };
        command.SetAction(line =>
        {
            string? file = line.GetValue(network);
            var methods = new TunedMethods(line.GetValue(Draws));
            RoadNetwork city = file is null ? new Grid(68).Network : Suites.ReadNetwork(file);
            methods.Run(Path.GetFileName(file) ?? "a grid", city, line.GetValue(Page)?.FullName);
            return methods.AnswersAreRight ? 0 : 1;
        });
        return command;
    }

    public static Command Experiments()
    {
        var command = new Command("experiments", "Rerun the paper's experiments I to III") { Draws, Page };
        command.SetAction(line =>
        {
            (Trial[] toOneNode, Trial[] crossing) = Trials.Run(line.GetValue(Draws));
            ExperimentTables.Publish(toOneNode, crossing, line.GetValue(Page)?.FullName);
            if (line.GetValue(Page)?.Directory is { } docs)
                ExperimentPlots.Write(toOneNode, crossing, docs.CreateSubdirectory("images").FullName);
        });
        return command;
    }
}
