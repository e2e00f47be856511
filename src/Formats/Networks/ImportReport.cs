using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Turns;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

internal sealed record NetworkImport(RoadNetwork Network, ImportReport Report)
{
    /// <summary>The flags that a prepared network was read with at first; null for any other file.</summary>
    public string? PreparedWith { get; init; }

    /// <summary>The bytes of a prepared network that has a hierarchy; null for any other file.</summary>
    public IEnumerable<ReadOnlyMemory<byte>>? FileWithHierarchy { get; init; }

    /// <summary>The first node id that matches; null if none does. It makes no string of the others, which may be millions.</summary>
    public string? FindId(Func<ReadOnlySpan<char>, bool> matches) =>
        Enumerable.Range(0, Network.NodeCount).Where(node => matches(Network.Ids.TextOf(node))).Select(Network.IdOf).FirstOrDefault();
}

/// <summary>What a network file held, what was dropped and why, and what the user should know.</summary>
internal sealed class ImportReport(string format)
{
    private readonly Dictionary<string, int> dropped = new(StringComparer.Ordinal);

    public string Format => format;

    public int Nodes { get; set; }

    public int Edges { get; set; }

    public int Stops { get; set; }

    /// <summary>The columns of a table, or the tags or properties of a map's roads.</summary>
    public FieldTally Fields { get; } = new();

    public TurnTally Turns { get; } = new();

    /// <summary>A headline and the columns for each further file, of nodes or of stops.</summary>
    public List<string> OtherFiles { get; } = [];

    /// <summary>Counts by what was dropped and why, such as "ways: closed to this vehicle".</summary>
    public IReadOnlyDictionary<string, int> Dropped => dropped;

    /// <summary>What was assumed or repaired.</summary>
    public List<string> Notices { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Drop(string cause, int count = 1)
    {
        if (count > 0)
            dropped[cause] = dropped.GetValueOrDefault(cause) + count;
    }

    public IEnumerable<string> Lines()
    {
        string stops = Stops > 0 ? $", {UserText.Count(Stops, "stop")}" : "";
        yield return $"Network: {UserText.Count(Nodes, "node")}, {UserText.Count(Edges, "edge")}{stops} ({format})";
        foreach (string line in Fields.Lines().Concat(Turns.Lines()))
            yield return line;
        if (dropped.Count > 0)
        {
            var commonestFirst = dropped.OrderByDescending(drop => drop.Value).ThenBy(drop => drop.Key, StringComparer.Ordinal);
            foreach ((string cause, int count) in commonestFirst)
                yield return FormattableString.Invariant($"  dropped {count,7:N0}  {cause}");
        }

        foreach (string line in OtherFiles)
            yield return line;
        foreach (string notice in Notices)
            yield return $"notice: {notice}";
        foreach (string warning in Warnings)
            yield return $"warning: {warning}";
    }
}
