using System.CommandLine;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Prepared;
using VppWorker.Solver.Networks;

namespace VppWorker.Worker.Commands;

internal static class NetworkConvertCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = NetworkFlags.FileHelp };
        var command = new Command("convert", "Turns a network file into a prepared network or an edge list. Needs no services.") { file };
        Option<string> output = Flag.Add(
            command, "--out", "FILE", "NAME.vppnet is a prepared network. Any other is an edge list; .csv.gz is zipped.", isRequired: true);
        var flags = new NetworkFlags(command);
        command.SetAction((parsed, cancellation) =>
        {
            string path = parsed.GetRequiredValue(output);
            OutputFile.Check(path, [parsed.GetRequiredValue(file), .. flags.Files(parsed)]);
            NetworkImport import = flags.ReadToConvert(parsed, parsed.GetRequiredValue(file), configuredPreset: null, cancellation);
            if (path.EndsWith(PreparedNetwork.Extension, StringComparison.OrdinalIgnoreCase))
                WritePrepared(path, import.Network, flags.FlagsOf(parsed, import), cancellation);
            else
                OutputFile.Write(path, stream => EdgeListWriter.Write(stream, import.Network));
            return Task.FromResult(ExitCodes.Done);
        });
        return command.WithExamples(
            "vpp network convert germany.osm.pbf --out germany.vppnet --preset eu",
            "vpp network convert hessen.osm.pbf --out edges.csv.gz --platoon-roads motorway,trunk",
            "vpp network convert city.graphml --out edges.csv --profile car --cost length",
            "vpp network convert link.csv --nodes node.csv --stops truck-parking.csv --out edges.csv");
    }

    private static void WritePrepared(string path, RoadNetwork network, string flags, CancellationToken cancellation)
    {
        const string Ranking = "ranking roads";
        using var progress = new ProgressLine(Ranking);
        network = PreparedNetwork.Prepare(network, share => progress.Report(Ranking, share), cancellation);
        progress.Report("writing the network", double.NaN);
        OutputFile.Replace(path, stream => PreparedNetwork.Write(stream, network, flags, cancellation));
    }
}
