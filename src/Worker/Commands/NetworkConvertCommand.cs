using System.CommandLine;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Solver.Networks;

namespace VppWorker.Worker.Commands;

internal static class NetworkConvertCommand
{
    public static Command Create()
    {
        var file = new Argument<string>(
            "FILE")
        { Description = "OpenStreetMap (PBF or XML), GraphML, GeoJSON or an edge list, gzipped or not." };
        var command = new Command("convert", "Turns a network file into an edge list. Needs no services.") { file };
        Option<string> output = Flag.Add(command, "--out", "EDGES.csv", "The edge list to write; .csv.gz is zipped.", isRequired: true);
        var flags = new NetworkFlags(command);
        command.SetAction((parsed, cancellation) =>
        {
            OutputFile.Check(parsed.GetRequiredValue(output), [parsed.GetRequiredValue(file), .. flags.Files(parsed)]);
            RoadNetwork network = flags.Read(parsed, parsed.GetRequiredValue(file), cancellation).Network;
            OutputFile.Write(parsed.GetRequiredValue(output), stream => EdgeListWriter.Write(stream, network));
            return Task.FromResult(ExitCodes.Done);
        });
        return command.WithExamples(
            "vpp network convert hessen.osm.pbf --out edges.csv.gz --platoon-roads motorway,trunk",
            "vpp network convert city.graphml --out edges.csv --profile car --cost length",
            "vpp network convert link.csv --nodes node.csv --stops truck-parking.csv --out edges.csv");
    }
}
