using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>
/// Mends lines that almost touch, as drawn or simplified maps have them. A loose end gets a short two-way link to the nearest line that
/// the roads do not already lead to close by. Lines that only cross stay apart, as at a bridge.
/// </summary>
internal sealed class GapJoiner
{
    private const double TouchingMetres = 1;
    private const double MaxSuggestedMetres = 2000;

    /// <summary>Fewer pieces than this are more likely true islands than a fault of the drawing.</summary>
    private const int ManyPieces = 10;

    /// <summary>A line counts as already reached if the roads lead there within this many times the join distance.</summary>
    private const double ReachFactor = 3;

    private readonly LineMap lines;
    private readonly WayMap map;
    private readonly SegmentIndex index;
    private readonly Dictionary<int, HashSet<int>> neighbours = [];
    private readonly Dictionary<(int Way, int Segment), SortedList<double, int>> inserted = [];
    private readonly List<Way> links = [];

    private GapJoiner(LineMap lines)
    {
        this.lines = lines;
        map = lines.Map;
        index = new SegmentIndex(map);
        foreach ((int[] vertices, _) in map.Ways)
        {
            for (int i = 1; i < vertices.Length; i++)
                Connect(vertices[i - 1], vertices[i]);
        }
    }

    /// <summary>
    /// A metre, unless the map has fallen apart: then its gaps are taken to be in proportion to how coarsely it is drawn.
    /// </summary>
    public static double SuggestDistance(WayMap map)
    {
        var pieces = new Pieces(map.Positions.Count);
        List<double> segments = [];
        foreach ((int[] vertices, _) in map.Ways)
        {
            for (int i = 1; i < vertices.Length; i++)
            {
                pieces.Join(vertices[i - 1], vertices[i]);
                segments.Add(map.MetresBetween(vertices[i - 1], vertices[i]));
            }
        }

        if (segments.Count == 0 || pieces.Count < ManyPieces || pieces.Largest >= 0.9 * pieces.Nodes)
            return TouchingMetres;
        segments.Sort();
        return Math.Clamp(Math.Round(segments[segments.Count / 2] / 2), TouchingMetres, MaxSuggestedMetres);
    }

    /// <summary>Says what was joined; null if nothing was.</summary>
    public static string? Join(LineMap lines, double metres)
    {
        var joiner = new GapJoiner(lines);
        List<double> gaps = [];
        foreach ((int end, RoadUse use) in joiner.LooseEnds())
        {
            if (joiner.Link(end, use, metres) is { } gap)
                gaps.Add(gap);
        }

        lines.Insert((way, segment) => joiner.inserted.GetValueOrDefault((way, segment))?.Values ?? []);
        lines.Map.Ways.AddRange(joiner.links);
        gaps.Sort();
        return gaps.Count == 0 ? null : FormattableString.Invariant(
            $"joined {UserText.Count(gaps.Count, "loose end")} to a line within {metres:N0} m (median gap {gaps[gaps.Count / 2]:N0} m, ")
            + FormattableString.Invariant($"longest {gaps[^1]:N0} m); --join-distance sets this, and 0 turns it off.");
    }

    private List<(int End, RoadUse Use)> LooseEnds() =>
        [.. map.Ways.SelectMany(way => new[] { (End: way.Vertices[0], way.Use), (End: way.Vertices[^1], way.Use) })
            .Where(end => neighbours[end.End].Count == 1)];

    private double? Link(int end, RoadUse use, double metres)
    {
        List<NearestPoint> near = index.Within(map.Positions[end], metres);
        HashSet<int> reached = Reach(end, ReachFactor * metres);
        if (near.Find(point => !reached.Contains(point.Segment.A) && !reached.Contains(point.Segment.B)) is not { } nearest)
            return null;

        int target = VertexFor(nearest);
        if (target != end)
        {
            Passage? passage = use.Forward ?? use.Backward;
            links.Add(new Way([end, target], use with { Forward = passage, Backward = passage }));
            Connect(end, target);
        }

        return map.MetresBetween(end, target);
    }

    private int VertexFor(NearestPoint point)
    {
        (int way, int segment, int a, int b) = point.Segment;
        int vertex = lines.VertexAt(LineMap.Between(map.Positions[a], map.Positions[b], point.Share));
        if (vertex == a || vertex == b)
            return vertex;

        if (!inserted.TryGetValue((way, segment), out SortedList<double, int>? within))
            inserted.Add((way, segment), within = []);
        if (!within.ContainsValue(vertex))
            within[point.Share] = vertex;
        Connect(a, vertex);
        Connect(vertex, b);
        return vertex;
    }

    private HashSet<int> Reach(int from, double metres)
    {
        HashSet<int> reached = [];
        var queue = new PriorityQueue<int, double>([(from, 0)]);
        while (queue.TryDequeue(out int vertex, out double driven) && driven <= metres)
        {
            if (!reached.Add(vertex))
                continue;
            foreach (int next in neighbours[vertex])
                queue.Enqueue(next, driven + map.MetresBetween(vertex, next));
        }

        return reached;
    }

    private void Connect(int a, int b)
    {
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, a)])
        {
            if (!neighbours.TryGetValue(from, out HashSet<int>? known))
                neighbours.Add(from, known = []);
            known.Add(to);
        }
    }
}
