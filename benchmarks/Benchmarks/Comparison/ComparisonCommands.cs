using System.CommandLine;
using VppWorker.Benchmarks.Cases;
using VppWorker.Benchmarks.Peers;

namespace VppWorker.Benchmarks.Comparison;

internal static class ComparisonCommands
{
    private static readonly Argument<string> Suite = new("suite") { Description = Suites.Help };
    private static readonly Argument<string[]> Names = new("cases") { Description = "Only the cases with these names" };

    public static Command Peers()
    {
        Option<bool> stages = new("--stages") { Description = "Add ht-ap-ocg alone, and auto without its search" };
        Option<bool> noPeers = new("--no-peers") { Description = "Leave out the integer programme and the fixed routes" };
        Option<bool> noProgramme = new("--no-programme") { Description = "Leave out the integer programme, as large cases must" };
        Option<double[]> efforts = new("--effort") { Description = "Add auto at this effort; may be repeated" };
        Option<double[]> steps = new("--steps") { Description = "Add annealed waits with this many times the steps; may be repeated" };
        Option<double> cap =
            new("--time-cap") { Description = "Seconds after which a solver returns its best", DefaultValueFactory = _ => 60 };
        Option<string[]> backends = new("--backend")
        {
            Description = "The integer programme's back end; may be repeated",
            DefaultValueFactory = _ => [IntegerProgramme.BestBackend],
        };
        backends.AcceptOnlyFromAmong("HIGHS", "SCIP", "CBC", "CP_SAT");
        var command = new Command("peers", "Set auto beside the integer programme and fixed cheapest routes")
        {
            Suite, Names, stages, noPeers, noProgramme, efforts, steps, cap, backends,
        };
        command.SetAction(line =>
        {
            var limit = TimeSpan.FromSeconds(line.GetValue(cap));
            string[] chosen = line.GetValue(noProgramme) ? [] : line.GetRequiredValue(backends);
            Contender[] programmes = [.. chosen.Select(name => Contender.Exact(new IntegerProgramme(name, limit)))];
            Contender[] peers = [Contender.Fixed, .. (line.GetValue(steps) ?? []).Select(Contender.LongerAnnealedWaits), .. programmes];
            PeerTable.Print(
                Suites.Load(line.GetRequiredValue(Suite), line.GetValue(Names) ?? []),
                [
                    Contender.Auto(effort: 1, limit),
                    .. line.GetValue(stages) ? Contender.Stages(limit) : [],
                    .. (line.GetValue(efforts) ?? []).Select(effort => Contender.Auto(effort, limit)),
                    .. line.GetValue(noPeers) ? [] : peers,
                ]);
        });
        return command;
    }

    public static Command Growth()
    {
        var command = new Command("scaling", "Measure auto's time and peak memory as the trips grow") { Suite, Names };
        command.SetAction(line => Scaling.Print(line.GetRequiredValue(Suite), line.GetValue(Names) ?? []));
        return command;
    }

    public static Command GrowthChild()
    {
        var command = new Command(Scaling.ChildCommand) { Suite, Names };
        command.Hidden = true;
        command.SetAction(line => Scaling.MeasureOne(line.GetRequiredValue(Suite), line.GetRequiredValue(Names)[0]));
        return command;
    }
}
