using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>An edge whose nodes have no indexes yet.</summary>
internal sealed record NamedEdge(string FromId, Position From, string ToId, Position To, Road Road)
{
    public NamedEdge Reversed() => new(ToId, To, FromId, From, Road with { Bends = Enumerable.Reverse(Road.Bends.ToArray()).ToArray() });

    public void AddTo(NetworkDraft draft) => draft.Add(FromId, From, ToId, To, Road);
}

/// <summary>Gives a two-way row its way back, unless the file has a row for that: OSMnx lists both, and marks both two-way.</summary>
internal sealed class TwoWayRows
{
    /// <summary>Fewer edges than this may well all be one-way.</summary>
    private const int ManyEdges = 20;

    private readonly HashSet<(string From, string To)> listed = [];
    private readonly List<NamedEdge> twoWay = [];

    /// <summary>True for a network of some size in which no road can be driven back.</summary>
    public static bool SeemForgotten(RoadNetwork network)
    {
        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            if (network.TryFindEdge(road.To, road.From, out _))
                return false;
        }

        return network.EdgeCount >= ManyEdges;
    }

    public void Add(NetworkDraft draft, NamedEdge edge, bool isTwoWay)
    {
        edge.AddTo(draft);
        listed.Add((edge.FromId, edge.ToId));
        if (isTwoWay)
            twoWay.Add(edge);
    }

    public void AddWaysBack(NetworkDraft draft, ImportReport report)
    {
        twoWay.RemoveAll(edge => listed.Contains((edge.ToId, edge.FromId)));
        foreach (NamedEdge edge in twoWay)
            edge.Reversed().AddTo(draft);
        if (twoWay.Count > 0)
            report.Notices.Add($"{UserText.Count(twoWay.Count, "two-way row")} got an edge in the opposite direction.");
    }
}
