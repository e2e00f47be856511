namespace VppWorker.Formats.Networks.Turns;

/// <summary>A turn restriction, by the ids of its ways.</summary>
/// <param name="From">The ways on which it begins.</param>
/// <param name="ViaWays">The ways between; empty for a turn at one node.</param>
/// <param name="To">The ways on which it ends.</param>
/// <param name="IsOnly">True if it is the only way on, false if it is forbidden.</param>
internal sealed record TurnRestriction(long[] From, long[] ViaWays, long[] To, bool IsOnly)
{
    /// <summary>The node of the turn; -1 if it has via ways, or its node is on no road.</summary>
    public int ViaVertex { get; init; } = -1;
}

/// <summary>An edge between two vertices of a map, and the way that it is a part of.</summary>
internal sealed record WayEdge(long Way, int From, int To);

/// <summary>Turns a map's restrictions into the sequences of vertices that no route may drive.</summary>
internal sealed class RestrictionPaths(List<WayEdge> edges, TurnTally tally)
{
    private readonly ILookup<long, WayEdge> edgesOfWay = edges.ToLookup(edge => edge.Way);
    private readonly Dictionary<int, List<WayEdge>> edgesFrom =
        edges.GroupBy(edge => edge.From).ToDictionary(group => group.Key, group => group.ToList());

    public List<int[]> ForbiddenBy(TurnRestriction restriction)
    {
        List<List<WayEdge>> approaches = [.. restriction.From.SelectMany(way => ApproachesOn(way, restriction))];

        // Where a two-way road runs on through the junction, nothing says from which side the order holds.
        if (restriction.IsOnly && approaches.Count > restriction.From.Length)
        {
            tally.Ignore("whose direction is unclear");
            return [];
        }

        List<int[]> forbidden =
            [.. approaches.SelectMany(path => restriction.IsOnly ? Others(path, restriction) : Turns(path, restriction))];
        if (forbidden.Count > 0 || (restriction.IsOnly && approaches.Count > 0))
            tally.Kept++;
        else
            tally.Ignore("that the vehicle could not drive anyway, or whose ways do not meet");
        return forbidden;
    }

    private static int[] VerticesOf(IEnumerable<WayEdge> path, WayEdge last) => [.. path.Select(edge => edge.From), last.From, last.To];

    private List<WayEdge> EdgesAfter(WayEdge edge) => edgesFrom.GetValueOrDefault(edge.To) ?? [];

    /// <summary>Each drivable path from the last edge of a from way to where the to way begins.</summary>
    private IEnumerable<List<WayEdge>> ApproachesOn(long from, TurnRestriction restriction) => restriction.ViaWays.Length == 0
        ? edgesOfWay[from].Where(edge => edge.To == restriction.ViaVertex).Select(edge => new List<WayEdge> { edge })
        : edgesOfWay[from].Select(edge => ThroughViaWays(edge, restriction)).OfType<List<WayEdge>>();

    /// <summary>Follows the via ways in whatever order they are listed. Null if they cannot all be driven after this edge.</summary>
    private List<WayEdge>? ThroughViaWays(WayEdge first, TurnRestriction restriction)
    {
        List<WayEdge> path = [first];
        HashSet<long> waysLeft = [.. restriction.ViaWays];
        while (waysLeft.Count > 0 || !EdgesAfter(path[^1]).Exists(edge => restriction.To.Contains(edge.Way)))
        {
            WayEdge last = path[^1];
            WayEdge? next = EdgesAfter(last)
                .Find(edge => restriction.ViaWays.Contains(edge.Way) && edge.To != last.From && !path.Contains(edge));
            if (next is null)
                break;
            path.Add(next);
            waysLeft.Remove(next.Way);
        }

        return waysLeft.Count == 0 ? path : null;
    }

    /// <summary>From a way onto itself means turning back, and not driving on.</summary>
    private IEnumerable<int[]> Turns(List<WayEdge> path, TurnRestriction restriction) => EdgesAfter(path[^1])
        .Where(edge => restriction.To.Contains(edge.Way) && (edge.Way != path[^1].Way || edge.To == path[^1].From))
        .Select(edge => VerticesOf(path, edge));

    /// <summary>Every way of leaving the path. If the vehicle cannot use the to way, it has no lawful way on at all.</summary>
    private IEnumerable<int[]> Others(List<WayEdge> path, TurnRestriction restriction)
    {
        for (int driven = 1; driven <= path.Count; driven++)
        {
            List<WayEdge> onward = EdgesAfter(path[driven - 1]);
            int[] allowed = driven < path.Count
                ? [path[driven].To]
                : [.. onward.Where(edge => restriction.To.Contains(edge.Way)).Select(edge => edge.To)];
            foreach (WayEdge edge in onward.Where(edge => !allowed.Contains(edge.To)))
                yield return VerticesOf(path.Take(driven), edge);
        }
    }
}
