using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Maps;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Worker.Commands;

/// <summary>
/// Where a plan goes, for <c>plan</c>, <c>show</c> and <c>replay</c>. Constructing the group adds its flags to the command.
/// </summary>
internal sealed class PlanOutput(Command command)
{
    private readonly Option<string> json = Flag.Add(command, "--out", "FILE", "Writes the plan here, not to standard output.");
    private readonly Option<string> map = Flag.Add(command, "--map", "FILE.html", "Also writes a map that opens in any browser, offline.");
    private readonly Option<string> geoJson = Flag.Add(command, "--geojson", "FILE", "Also writes the routes and platoons as GeoJSON.");

    /// <summary>True if <see cref="Write"/> needs the network.</summary>
    public bool NeedsNetwork(ParseResult parsed) => (parsed.GetValue(map) ?? parsed.GetValue(geoJson)) is not null;

    /// <summary>Refuses paths that cannot be written, or would overwrite an input or each other. Call it before any long work.</summary>
    public void Check(ParseResult parsed, params string[] inputs)
    {
        foreach (string? path in new[] { parsed.GetValue(json), parsed.GetValue(map), parsed.GetValue(geoJson) })
        {
            if (path is null)
                continue;
            OutputFile.Check(path, inputs);
            inputs = [.. inputs, path];
        }
    }

    /// <summary>Writes the plan and the maps asked for, then the summary on standard error.</summary>
    public void Write(ParseResult parsed, PlanDocument plan, RoadNetwork? network)
    {
        OutputFile.Write(parsed.GetValue(json) ?? "-", stream => PlanJson.Write(stream, plan));
        if (parsed.GetValue(map) is { } mapPath)
            OutputFile.Write(mapPath, stream => MapWriter.Write(stream, plan, Roads()));
        if (parsed.GetValue(geoJson) is { } geoJsonPath)
            OutputFile.Write(geoJsonPath, stream => GeoJsonWriter.Write(stream, plan, Roads()));
        Terminal.WriteLines(PlanSummary.Lines(plan));

        RoadNetwork Roads() => network ?? throw new ArgumentNullException(nameof(network));
    }
}
