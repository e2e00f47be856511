using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Prepared;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Formats.Plans;

namespace VppWorker.Worker.Commands;

/// <summary>How a network file is read. Constructing the group adds its flags to the command.</summary>
internal sealed class NetworkFlags(Command command)
{
    public const string FileHelp = "OpenStreetMap (PBF or XML), GraphML, GeoJSON or an edge list, gzipped or not; or a .vppnet file.";

    // A command that also plans has this flag already.
    private readonly Option<string> preset = command.Options.OfType<Option<string>>().FirstOrDefault(flag => flag.Name == "--preset")
        ?? Flag.Add(command, "--preset", "eu|us", "Reads a map for that region's truck, with platoons on motorways and trunk roads.");

    private readonly Option<string> stops = Flag.Add(
        command, "--stops", "FILE", "Where trucks may wait: GeoJSON, or a table of node, or lon and lat, and perhaps name.");

    private readonly Option<string> maxStopDistance = Flag.Add(
        command, "--max-stop-distance", "METRES", "Stops farther than this from a node of their road are left out. Default: 2000.");

    private readonly Option<string> nodes = Flag.Add(
        command, "--nodes", "FILE", "A table of node_id, lon and lat, for an edge list without coordinates.");

    private readonly Option<string> profile = Flag.Add(
        command, "--profile", "truck|car", "Whose rules and speeds a map is read with. Default: truck.");
    private readonly Option<string> weight = Flag.Add(
        command, "--weight", "TONNES", "The vehicle's weight. Default: 40 for a truck, 36.28 under --preset us.");
    private readonly Option<string> height = Flag.Add(command, "--height", "METRES", "Its height. Default: 4 for a truck, or 4.11.");
    private readonly Option<string> width = Flag.Add(command, "--width", "METRES", "Its width. Default: 2.55 for a truck, or 2.59.");
    private readonly Option<string> length = Flag.Add(command, "--length", "METRES", "Its length. Default: 16.5 for a truck, or 21.9.");
    private readonly Option<string> axleLoad = Flag.Add(
        command, "--axle-load", "TONNES", "Its heaviest axle. Default: 10 for a truck, or 9.07.");
    private readonly Option<string> maxSpeed = Flag.Add(
        command, "--max-speed", "KM/H", "Its top speed. Default: 80 for a truck, 130 for a car.");
    private readonly Option<string> cost = Flag.Add(
        command, "--cost", "weighted|length", "weighted (default) makes minor roads dearer; length is plain distance.");
    private readonly Option<string> platoonRoads = Flag.Add(
        command, "--platoon-roads", "CLASSES", "Where platoons may form, such as motorway,trunk. Default: all, unless --preset is given.");
    private readonly Option<string> joinDistance = Flag.Add(
        command, "--join-distance", "METRES", "Joins GeoJSON lines that end this near another; 0 is never. Default: chosen from the data.");
    private readonly Option<string> encoding = Flag.Add(
        command, "--network-encoding", "NAME", "The code page of a network, nodes or stops not in Unicode. Default: windows-1252.");

    /// <summary>The further files that the flags name, which no output may overwrite.</summary>
    public string[] Files(ParseResult parsed) => [.. new[] { parsed.GetValue(stops), parsed.GetValue(nodes) }.OfType<string>()];

    /// <summary>Reads the file as the flags say, and prints its report on standard error, with a notice if it should be prepared.</summary>
    public NetworkImport Read(ParseResult parsed, string path, CancellationToken cancellation) =>
        Read(parsed, path, configuredPreset: null, cancellation);

    /// <summary>The same, with the preset of the settings for where no flag names one.</summary>
    public NetworkImport Read(ParseResult parsed, string path, string? configuredPreset, CancellationToken cancellation)
    {
        NetworkImport import = ReadToConvert(parsed, path, configuredPreset, cancellation);
        if (PreparedNetwork.LacksHierarchy(import.Network))
        {
            Terminal.WriteLine(
                $"notice: a network of this size plans far sooner once it is prepared: vpp network convert {path} --out roads.vppnet");
        }

        return import;
    }

    /// <summary>The flags that decided a network's roads.</summary>
    public string FlagsOf(ParseResult parsed, NetworkImport import) =>
        import.PreparedWith ?? Options(parsed, parsed.GetValue(preset)).AsFlags();

    /// <summary>Reads the file and prints its report.</summary>
    public NetworkImport ReadToConvert(ParseResult parsed, string path, string? configuredPreset, CancellationToken cancellation)
    {
        NetworkReadOptions options = Options(parsed, parsed.GetValue(preset) ?? configuredPreset);
        NetworkImport import;
        using (var progress = new ProgressLine("reading the network"))
        {
            options = options with
            {
                Progress = progress.Report,
                Stops = parsed.GetValue(stops) is { } stopPath ? StopTable.Read(stopPath, options.Encoding, cancellation) : null,
                Nodes = parsed.GetValue(nodes) is { } nodePath ? NodeTable.Read(nodePath, options.Encoding, cancellation) : null,
            };
            import = NetworkFile.Read(path, options, cancellation);
        }

        Terminal.WriteLines(import.Report.Lines());
        return import;
    }

    private NetworkReadOptions Options(ParseResult parsed, string? presetName) => new()
    {
        Vehicle = ReadVehicle(parsed, presetName),
        CostIsLength = parsed.GetValue(cost)?.ToLowerInvariant() switch
        {
            null or "weighted" => false,
            "length" => true,
            _ => throw parsed.Refuse(cost, "weighted or length"),
        },
        PlatoonRoads = ReadPlatoonRoads(parsed),
        PlatoonsOnMainRoads = new PlanOptions().WithPreset(presetName).Preset is not null && parsed.GetValue(platoonRoads) is null,
        MaxStopDistance = parsed.PositiveNumber(maxStopDistance) ?? new NetworkReadOptions().MaxStopDistance,
        JoinDistance = parsed.Number(joinDistance) is var metres && metres is null or (>= 0 and <= 100_000)
            ? metres
            : throw parsed.Refuse(joinDistance, "between 0 and 100000"),
        Encoding = parsed.Encoding(encoding),
    };

    private string[]? ReadPlatoonRoads(ParseResult parsed)
    {
        string[]? names = parsed.GetValue(platoonRoads)?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        if (names is null or ["all"])
            return null;
        return Array.TrueForAll(names, RoadClass.Names.Contains)
            ? names
            : throw parsed.Refuse(platoonRoads, $"all, or a list of some of {string.Join(",", RoadClass.Names)}");
    }

    private Vehicle ReadVehicle(ParseResult parsed, string? presetName)
    {
        Vehicle usual = parsed.GetValue(profile)?.ToLowerInvariant() switch
        {
            null or "truck" => new PlanOptions().WithPreset(presetName).Preset == "us" ? Vehicle.UsTruck : Vehicle.Truck,
            "car" => Vehicle.Car,
            _ => throw parsed.Refuse(profile, "truck or car"),
        };
        double tonnes = parsed.PositiveNumber(weight) ?? usual.Tonnes;
        return usual with
        {
            Tonnes = tonnes,
            Height = parsed.PositiveNumber(height) ?? usual.Height,
            Width = parsed.PositiveNumber(width) ?? usual.Width,
            Length = parsed.PositiveNumber(length) ?? usual.Length,
            AxleTonnes = parsed.PositiveNumber(axleLoad) ?? Math.Min(usual.AxleTonnes, tonnes * 2 / 3),
            TopSpeed = parsed.PositiveNumber(maxSpeed) ?? usual.TopSpeed,
        };
    }
}
