using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>
/// The network as the page's backdrop: a two-way road is drawn once, and roads are strung into lines that share their ends.
/// </summary>
/// <param name="Lines">The lines, packed.</param>
/// <param name="Complete">False when roads were left out to keep the page small.</param>
internal sealed record BackgroundRoads(string Lines, bool Complete)
{
    /// <summary>About 5 MB of page. A city of 400,000 nodes needs less than half.</summary>
    public const int DefaultMaxPoints = 1_000_000;

    /// <summary>Short lines let the page skip most of what is out of view.</summary>
    private const int MaxRoadsPerLine = 32;

    public static BackgroundRoads Of(RoadNetwork network, MapProjection projection, IReadOnlyList<MapPoint> focus, int maxPoints)
    {
        int[] distinct = [.. Enumerable.Range(0, network.EdgeCount).Where(edge => !MirrorsAnother(network, network.RoadAt(edge)))];
        int[] kept = distinct.Sum(edge => PointsOf(network, edge)) <= maxPoints
            ? distinct
            : MostUseful(network, projection, distinct, focus, maxPoints);

        var lines = new PackedNumbers();
        foreach (List<Position> line in StringTogether(network, kept))
            lines.AddLine(line.ConvertAll(projection.Project));
        return new BackgroundRoads(lines.ToString(), kept.Length == distinct.Length);
    }

    private static long PointsOf(RoadNetwork network, int edge) => 1 + network.RoadAt(edge).Bends.Length;

    private static bool MirrorsAnother(RoadNetwork network, Road road) =>
        road.From > road.To
        && network.TryFindEdge(road.To, road.From, out int back)
        && network.RoadAt(back).Bends is var bends
        && bends.Length == road.Bends.Length
        && (bends.IsEmpty || bends.Span[^1] == road.Bends.Span[0]);

    /// <summary>Roads around the plan come first, and of those the fastest, which are the main roads.</summary>
    private static int[] MostUseful(
        RoadNetwork network, MapProjection projection, int[] edges, IReadOnlyList<MapPoint> focus, int maxPoints)
    {
        Func<MapPoint, bool> isNear = Surroundings(focus);
        long points = 0;
        IEnumerable<int> bestFirst = edges.OrderByDescending(edge => Rank(network.RoadAt(edge)));
        return [.. bestFirst.TakeWhile(edge => (points += PointsOf(network, edge)) <= maxPoints).Order()];

        (bool Near, double Speed) Rank(Road road) => (
            isNear(projection.Project(network.PositionOf(road.From))),
            Math.Round(road.LengthMetres / Math.Max(road.DurationSeconds, 0.001)));
    }

    private static Func<MapPoint, bool> Surroundings(IReadOnlyList<MapPoint> focus)
    {
        if (focus.Count == 0)
            return _ => true;
        long left = focus.Min(p => p.X), right = focus.Max(p => p.X), top = focus.Min(p => p.Y), bottom = focus.Max(p => p.Y);
        long margin = Math.Max(right - left, bottom - top) / 2;
        return p => p.X >= left - margin && p.X <= right + margin && p.Y >= top - margin && p.Y <= bottom + margin;
    }

    private static IEnumerable<List<Position>> StringTogether(RoadNetwork network, int[] edges)
    {
        // Each node heads a linked list of the roads at it: entry 2i is road i at its tail, 2i + 1 the same road at its head.
        int[] firstEntry = new int[network.NodeCount], nextEntry = new int[2 * edges.Length];
        bool[] drawn = new bool[edges.Length];
        Array.Fill(firstEntry, -1);
        for (int entry = 0; entry < nextEntry.Length; entry++)
        {
            Road road = network.RoadAt(edges[entry / 2]);
            int node = entry % 2 == 0 ? road.From : road.To;
            nextEntry[entry] = firstEntry[node];
            firstEntry[node] = entry;
        }

        for (int node = 0; node < network.NodeCount; node++)
        {
            while (UndrawnAt(node) >= 0)
                yield return network.ShapeFrom(node, WalkFrom(node).Take(MaxRoadsPerLine));
        }

        int UndrawnAt(int node)
        {
            while (firstEntry[node] >= 0 && drawn[firstEntry[node] / 2])
                firstEntry[node] = nextEntry[firstEntry[node]];
            return firstEntry[node];
        }

        IEnumerable<Road> WalkFrom(int node)
        {
            for (int entry = UndrawnAt(node); entry >= 0; entry = UndrawnAt(node))
            {
                drawn[entry / 2] = true;
                Road road = entry % 2 == 0 ? network.RoadAt(edges[entry / 2]) : Reversed(network.RoadAt(edges[entry / 2]));
                node = road.To;
                yield return road;
            }
        }
    }

    private static Road Reversed(Road road)
    {
        Position[] bends = road.Bends.ToArray();
        Array.Reverse(bends);
        return road with { From = road.To, To = road.From, Bends = bends };
    }
}
