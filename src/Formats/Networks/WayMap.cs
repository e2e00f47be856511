using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

/// <summary>A road as a map draws it: a line through numbered vertices.</summary>
internal sealed record Way(int[] Vertices, RoadUse Use);

/// <summary>Ways that meet where they share a vertex. Junctions, ends and stops become nodes, and the others the edges' shapes.</summary>
internal sealed class WayMap
{
    /// <summary>A longer stretch gets a node on the way, so that every point of a road is within the default snap distance of one.</summary>
    public const double MaxEdgeMetres = 3000;

    /// <summary>Keeps a row of the edge list within what common CSV readers accept in a cell.</summary>
    private const int MaxEdgeVertices = 1000;

    private readonly Dictionary<int, string> addedIds = [];
    private readonly HashSet<string> takenIds = new(StringComparer.Ordinal);

    /// <summary>The position of a vertex that a clipped file names but does not hold.</summary>
    public static Position Missing { get; } = new(double.NaN, double.NaN);

    public List<Position> Positions { get; } = [];

    public List<Way> Ways { get; } = [];

    /// <summary>The vertices that the vehicle cannot pass.</summary>
    public HashSet<int> Barriers { get; } = [];

    /// <summary>The rest areas and truck parks, which become stops.</summary>
    public List<StopSite> Sites { get; } = [];

    public NetworkImport ToNetwork(Func<int, string> idInFile, NetworkReadOptions options, ImportReport report)
    {
        List<Way> ways = CutAtGaps(report);
        Dictionary<int, string?> stops = Sites.Count > 0 ? SitePlacement.Place(this, ways, report) : [];
        bool[] isNode = FindNodes(ways, stops.Keys);
        var draft = new NetworkDraft(CoordinateSystem.Geographic, options, report);
        foreach ((int[] vertices, RoadUse use) in ways)
        {
            for (int start = 0, end = 1; end < vertices.Length; end++)
            {
                if (!isNode[vertices[end]])
                    continue;
                Position[] line = Array.ConvertAll(vertices[start..(end + 1)], vertex => Positions[vertex]);
                AddEdges(draft, IdOf(vertices[start]), IdOf(vertices[end]), line, use);
                start = end;
            }
        }

        foreach ((int vertex, string? name) in stops)
            draft.MarkStop(IdOf(vertex), name);
        return draft.Finish();

        string IdOf(int vertex) => addedIds.GetValueOrDefault(vertex) ?? idInFile(vertex);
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
            draft.Add(fromId, line[0], toId, line[^1], forward.Over(metres, bends));
        if (use.Backward is { } backward)
            draft.Add(toId, line[^1], fromId, line[0], backward.Over(metres, Enumerable.Reverse(bends).ToArray()));
    }

    /// <summary>What can be driven of each way on either side of its barriers and missing vertices.</summary>
    private List<Way> CutAtGaps(ImportReport report)
    {
        var parts = new List<Way>(Ways.Count);
        foreach (Way way in Ways)
        {
            bool isClipped = false, isBarred = false;
            for (int start = 0, end = 0; end <= way.Vertices.Length; end++)
            {
                if (end < way.Vertices.Length)
                {
                    bool isMissing = double.IsNaN(Positions[way.Vertices[end]].X), isBarrier = Barriers.Contains(way.Vertices[end]);
                    (isClipped, isBarred) = (isClipped || isMissing, isBarred || isBarrier);
                    if (!isMissing && !isBarrier)
                        continue;
                }

                if (end - start >= 2)
                    parts.Add(end - start == way.Vertices.Length ? way : way with { Vertices = way.Vertices[start..end] });
                start = end + 1;
            }

            report.Drop("stretches whose nodes are not in the file", isClipped ? 1 : 0);
            report.Drop("stretches at a barrier that the vehicle cannot pass", isBarred ? 1 : 0);
        }

        return parts;
    }

    private bool[] FindNodes(List<Way> ways, IEnumerable<int> stops)
    {
        // A junction is told by its neighbours, not by its number of ways, since some files draw a road once for each direction.
        bool[] isNode = new bool[Positions.Count];
        long[] neighbours = new long[Positions.Count];
        foreach (int stop in stops)
            isNode[stop] = true;
        foreach ((int[] vertices, _) in ways)
        {
            isNode[vertices[0]] = isNode[vertices[^1]] = true;
            for (int i = 1; i < vertices.Length - 1; i++)
            {
                int before = vertices[i - 1], after = vertices[i + 1];
                long pair = ((long)Math.Min(before, after) << 32) + Math.Max(before, after) + 1;
                isNode[vertices[i]] |= before == after || (neighbours[vertices[i]] != 0 && neighbours[vertices[i]] != pair);
                neighbours[vertices[i]] = pair;
            }
        }

        foreach ((int[] vertices, _) in ways)
        {
            (double metres, int start) = (0, 0);
            for (int i = 1; i < vertices.Length; i++)
            {
                double step = MetresBetween(vertices[i - 1], vertices[i]);
                isNode[vertices[i - 1]] |= metres + step > MaxEdgeMetres || i - start > MaxEdgeVertices;
                (metres, start) = isNode[vertices[i - 1]] ? (step, i - 1) : (metres + step, start);
            }
        }

        return isNode;
    }
}
