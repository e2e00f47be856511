using VppWorker.Formats.Files;
using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Prepared;

/// <summary>A network as a .vppnet file, which is opened without being parsed. A large one has a hierarchy.</summary>
internal static class PreparedNetwork
{
    public const string Extension = ".vppnet";

    /// <summary>Below this a plan searches the whole network in about a second, and so has every road to choose from.</summary>
    public const int LargeEdges = 250_000;

    private const string FlagsTable = "read-with";

    /// <summary>Also true of a file whose line endings were changed, which is then refused as damaged.</summary>
    public static bool Matches(ReadOnlySpan<byte> head) => head.StartsWith("VPPNET\r"u8) || head.StartsWith("VPPNET\n"u8);

    public static bool LacksHierarchy(RoadNetwork network) => network is { EdgeCount: >= LargeEdges, Hierarchy: null };

    /// <summary>The network with a hierarchy, if it is large.</summary>
    public static RoadNetwork Prepare(RoadNetwork network, Action<double>? report, CancellationToken cancellation)
    {
        if (!LacksHierarchy(network))
            return network;

        LargeHeap.ReleaseAfter(network.EdgeCount);
        Hierarchy hierarchy = Contraction.Of(network, report, cancellation);
        LargeHeap.ReleaseAfter(network.EdgeCount);
        return network.With(hierarchy);
    }

    /// <param name="stream">Takes the file.</param>
    /// <param name="network">The network as it is.</param>
    /// <param name="flags">The <see cref="NetworkReadOptions.AsFlags"/> that it was read with.</param>
    /// <param name="cancellation">Makes it throw.</param>
    public static void Write(Stream stream, RoadNetwork network, string flags, CancellationToken cancellation = default)
    {
        var tables = new TableFileWriter(stream, cancellation);
        network.Write(tables);
        tables.Write<char>(FlagsTable, flags.ToCharArray());
        tables.Finish();
    }

    public static NetworkImport Read(InputFile file, NetworkReadOptions options, CancellationToken cancellation)
    {
        if (options.Stops is not null || options.Nodes is not null)
            throw new InputException("a prepared network takes no --stops or --nodes; give them to 'network convert', with the map.");

        var tables = new TableFileReader(file.Unzipped ?? throw new InputException("unpack a prepared network with gunzip."), cancellation);
        var network = new RoadNetwork(tables);
        var report = new ImportReport("prepared") { Nodes = network.NodeCount, Edges = network.EdgeCount, Stops = network.StopCount };
        string flags = tables.Read<char>(FlagsTable).Span.ToString();
        string asked = options.AsFlags();
        if (asked.Length > 0 && asked != flags)
        {
            report.Notices.Add(
                $"the network was prepared {(flags.Length > 0 ? $"with {flags}" : "with no flags")}, and cannot be read with {asked}; "
                + "give such flags, or --preset, to 'network convert' too.");
        }

        return new NetworkImport(network, report)
        {
            PreparedWith = flags,
            FileWithHierarchy = network.Hierarchy is null ? null : tables.Parts(),
        };
    }
}
