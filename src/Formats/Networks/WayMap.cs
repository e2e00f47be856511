using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Formats.Networks.Turns;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

/// <summary>A road as a map draws it: a line through numbered vertices.</summary>
internal sealed record Way(int[] Vertices, RoadUse Use)
{
    /// <summary>The id by which turn restrictions name it.</summary>
    public long Id { get; init; }
}

/// <summary>Ways that meet where they share a vertex. Junctions, ends and stops become nodes, and the others the edges' shapes.</summary>
internal sealed class WayMap
{
    /// <summary>A longer stretch gets a node on the way, so that a trip which starts or ends on it can soon join a platoon.</summary>
    public const double MaxEdgeMetres = 3000;

    /// <summary>The vertices that the vehicle cannot pass, each with the cause.</summary>
    private readonly Dictionary<int, string> barriers = [];

    /// <summary>The vertices that only local traffic may pass.</summary>
    private readonly Dictionary<int, Access> gates = [];
    private readonly Dictionary<int, string> addedIds = [];
    private readonly HashSet<string> takenIds = new(StringComparer.Ordinal);

    /// <summary>The position of a vertex that a clipped file names but does not hold.</summary>
    public static Position Missing { get; } = new(double.NaN, double.NaN);

    public List<Position> Positions { get; } = [];

    public List<Way> Ways { get; } = [];

    /// <summary>What the vehicle cannot use, which explains why a place has no route.</summary>
    public List<Closure> Closures { get; } = [];

    public List<TurnRestriction> Restrictions { get; } = [];

    /// <summary>The rest areas and truck parks, which become stops.</summary>
    public List<StopSite> Sites { get; } = [];

    /// <summary>The draft keeps nothing of the map, which a country's reader must let go of before it finishes the draft.</summary>
    public NetworkDraft ToDraft(Func<int, string> idInFile, NetworkReadOptions options, ImportReport report)
    {
        options.Progress?.Invoke("finding junctions", double.NaN);
        LargeHeap.ReleaseAfter(Positions.Count);
        List<Way> ways = CutAtGates(CutAtGaps(report));
        Dictionary<int, string?> stops = Sites.Count > 0 ? PlaceSites(ways, report) : [];
        bool[] isNode = WayNodes.Of(this, ways, stops.Keys);
        LargeHeap.ReleaseAfter(Positions.Count);

        var draft = new NetworkDraft(CoordinateSystem.Geographic, options, report);
        foreach (Way way in ways)
        {
            foreach (ArraySegment<int> stretch in WayNodes.Stretches(way, isNode))
            {
                Position[] line = Array.ConvertAll(stretch.ToArray(), vertex => Positions[vertex]);
                AddEdges(draft, IdOf(stretch[0]), IdOf(stretch[^1]), line, way.Use);
            }
        }

        var paths = new RestrictionPaths(EdgesAtRestrictions(ways, isNode), report.Turns);
        foreach (int[] vertices in Restrictions.SelectMany(paths.ForbiddenBy))
            draft.ForbidTurn(Array.ConvertAll(vertices, IdOf));
        foreach ((int vertex, string cause) in Closures.Count > 0 ? CutOffPieces.Of(this, ways) : [])
            draft.MarkCutOff(IdOf(vertex), cause);
        foreach ((int vertex, string? name) in stops)
            draft.MarkStop(IdOf(vertex), name);
        return draft;

        string IdOf(int vertex) => addedIds.GetValueOrDefault(vertex) ?? idInFile(vertex);
    }

    /// <summary>Records what a vertex's tags mean for those who would pass it.</summary>
    public void AddBarrier(int vertex, BarrierRules rules, Tags tags)
    {
        Access access = rules.AccessAt(tags);
        if (access == Access.Closed)
            barriers[vertex] = rules.CauseOf(tags);
        else if (access != Access.Open)
            gates[vertex] = access;
    }

    /// <summary>Adds a vertex that the file does not have. An id that was added before gets a number.</summary>
    public int AddVertex(Position position, string id)
    {
        int vertex = Positions.Count;
        Positions.Add(position);
        addedIds.Add(vertex, takenIds.Add(id) ? id : FormattableString.Invariant($"{id}~{addedIds.Count}"));
        return vertex;
    }

    public double MetresBetween(int a, int b) => Positions[a].MetresTo(Positions[b], CoordinateSystem.Geographic);

    private static void AddEdges(NetworkDraft draft, string fromId, string toId, Position[] line, RoadUse use)
    {
        double metres = Coordinates.LengthOf(line, CoordinateSystem.Geographic);
        Position[] bends = line[1..^1];
        if (use.Forward is { } forward)
            draft.Add(fromId, line[0], toId, line[^1], forward.Over(metres, bends), forward);
        if (use.Backward is { } backward)
            draft.Add(toId, line[^1], fromId, line[0], backward.Over(metres, Enumerable.Reverse(bends).ToArray()), backward);
    }

    private static Way PartOf(Way way, Range vertices) => way with { Vertices = way.Vertices[vertices] };

    /// <summary>The edges that leave any vertex of a way by which a restriction is approached.</summary>
    private List<WayEdge> EdgesAtRestrictions(List<Way> ways, bool[] isNode)
    {
        HashSet<long> approaches = [.. Restrictions.SelectMany(restriction => restriction.From.Concat(restriction.ViaWays))];
        HashSet<int> vertices = [.. ways.Where(way => approaches.Contains(way.Id)).SelectMany(way => way.Vertices)];
        List<WayEdge> edges = [];
        foreach (Way way in vertices.Count > 0 ? ways : [])
        {
            foreach (ArraySegment<int> stretch in WayNodes.Stretches(way, isNode))
            {
                if (way.Use.Forward is not null && vertices.Contains(stretch[0]))
                    edges.Add(new WayEdge(way.Id, stretch[0], stretch[^1]));
                if (way.Use.Backward is not null && vertices.Contains(stretch[^1]))
                    edges.Add(new WayEdge(way.Id, stretch[^1], stretch[0]));
            }
        }

        return edges;
    }

    /// <summary>No private road serves a rest area.</summary>
    private Dictionary<int, string?> PlaceSites(List<Way> ways, ImportReport report)
    {
        List<Way> privateWays = ways.FindAll(way => way.Use.Access == Access.Private);
        ways.RemoveAll(way => way.Use.Access == Access.Private);
        Dictionary<int, string?> stops = SitePlacement.Place(this, ways, report);
        ways.AddRange(privateWays);
        return stops;
    }

    /// <summary>What can be driven of each way on either side of its barriers and missing vertices.</summary>
    private List<Way> CutAtGaps(ImportReport report)
    {
        var parts = new List<Way>(Ways.Count);
        foreach (Way way in Ways)
        {
            int[] vertices = way.Vertices;
            bool isClipped = false;
            bool isBarred = false;
            int start = 0;
            for (int gap = 0; gap < vertices.Length; gap++)
            {
                bool isMissing = double.IsNaN(Positions[vertices[gap]].X);
                if (!barriers.TryGetValue(vertices[gap], out string? cause) && !isMissing)
                    continue;
                if (cause is not null)
                    Closures.Add(new Closure(vertices[Math.Max(0, gap - 1)..Math.Min(vertices.Length, gap + 2)], cause));
                isClipped |= isMissing;
                isBarred |= cause is not null;
                if (gap - start >= 2)
                    parts.Add(PartOf(way, start..gap));
                start = gap + 1;
            }

            if (vertices.Length - start >= 2)
                parts.Add(start == 0 ? way : PartOf(way, start..));
            report.Drop("stretches whose nodes are not in the file", isClipped ? 1 : 0);
            report.Drop("stretches at a barrier that the vehicle cannot pass", isBarred ? 1 : 0);
        }

        return parts;
    }

    /// <summary>
    /// Makes the segments on both sides of a gate local. A gate on a local road belongs to that, even where it meets another.
    /// </summary>
    private List<Way> CutAtGates(List<Way> ways)
    {
        foreach (Way way in ways.Where(way => way.Use.Access != Access.Open))
        {
            foreach (int vertex in way.Vertices)
                gates.Remove(vertex);
        }

        if (gates.Count == 0)
            return ways;

        var parts = new List<Way>(ways.Count);
        foreach (Way way in ways)
        {
            int start = 0;
            for (int end = 1; end < way.Vertices.Length; end++)
            {
                if (!gates.TryGetValue(way.Vertices[end - 1], out Access gate) && !gates.TryGetValue(way.Vertices[end], out gate))
                    continue;
                if (end - 1 > start)
                    parts.Add(PartOf(way, start..end));
                parts.Add(PartOf(way, (end - 1)..(end + 1)) with { Use = way.Use.Behind(gate) });
                start = end;
            }

            if (start < way.Vertices.Length - 1)
                parts.Add(start == 0 ? way : PartOf(way, start..));
        }

        return parts;
    }
}
