namespace VppWorker.Formats.Networks;

/// <summary>Chooses the vertices of a map's ways that become nodes.</summary>
internal static class WayNodes
{
    /// <summary>Keeps a row of the edge list within what common CSV readers accept in a cell.</summary>
    private const int MaxEdgeVertices = 1000;

    public static bool[] Of(WayMap map, List<Way> ways, IEnumerable<int> stops)
    {
        bool[] isNode = new bool[map.Positions.Count];
        foreach (int stop in stops)
            isNode[stop] = true;
        MarkJunctions(ways, isNode);
        foreach (Way way in ways)
            DivideLongStretches(map, way.Vertices, isNode);

        // Dividing a loop makes two stretches between the same nodes, so loops come first.
        foreach (ArraySegment<int> loop in Stretches(ways, isNode).Where(stretch => stretch[0] == stretch[^1]))
            isNode[loop[loop.Count / 2]] = true;
        DivideParallelStretches(ways, isNode);
        return isNode;
    }

    /// <summary>The vertices of a way from each node to the next, both included.</summary>
    public static IEnumerable<ArraySegment<int>> Stretches(Way way, bool[] isNode)
    {
        int start = 0;
        for (int end = 1; end < way.Vertices.Length; end++)
        {
            if (!isNode[way.Vertices[end]])
                continue;
            yield return new ArraySegment<int>(way.Vertices, start, end - start + 1);
            start = end;
        }
    }

    private static List<ArraySegment<int>> Stretches(List<Way> ways, bool[] isNode)
    {
        List<ArraySegment<int>> all = [];
        foreach (Way way in ways)
            all.AddRange(Stretches(way, isNode));
        return all;
    }

    /// <summary>The same in either order, and never 0.</summary>
    private static long PairOf(int a, int b) => ((long)Math.Min(a, b) * int.MaxValue) + Math.Max(a, b) + 1;

    /// <summary>
    /// A junction is told by its neighbours, not by its number of ways, since some files draw a road once for each direction.
    /// </summary>
    private static void MarkJunctions(List<Way> ways, bool[] isNode)
    {
        long[] neighbours = new long[isNode.Length];
        foreach ((int[] vertices, _) in ways)
        {
            isNode[vertices[0]] = true;
            isNode[vertices[^1]] = true;
            for (int i = 1; i < vertices.Length - 1; i++)
            {
                long pair = PairOf(vertices[i - 1], vertices[i + 1]);
                bool hasOtherNeighbours = neighbours[vertices[i]] != 0 && neighbours[vertices[i]] != pair;
                isNode[vertices[i]] |= hasOtherNeighbours || vertices[i - 1] == vertices[i + 1];
                neighbours[vertices[i]] = pair;
            }
        }
    }

    private static void DivideLongStretches(WayMap map, int[] vertices, bool[] isNode)
    {
        double metres = 0;
        int start = 0;
        for (int i = 1; i < vertices.Length; i++)
        {
            double step = map.MetresBetween(vertices[i - 1], vertices[i]);
            isNode[vertices[i - 1]] |= metres + step > WayMap.MaxEdgeMetres || i - start > MaxEdgeVertices;
            if (isNode[vertices[i - 1]])
            {
                metres = 0;
                start = i - 1;
            }

            metres += step;
        }
    }

    /// <summary>
    /// Leaves one road between any two nodes, in either direction. A forbidden turn may need the other, a trip may end on it, and driving
    /// back to the node before then always means turning round.
    /// </summary>
    private static void DivideParallelStretches(List<Way> ways, bool[] isNode)
    {
        List<ArraySegment<int>> stretches = Stretches(ways, isNode);
        Dictionary<long, int> keptBetween = [];
        for (int index = 0; index < stretches.Count; index++)
        {
            ArraySegment<int> stretch = stretches[index];
            long ends = PairOf(stretch[0], stretch[^1]);
            if (keptBetween.TryAdd(ends, index))
                continue;

            // A road that is drawn once for each direction is one road. A stretch without a bend cannot be divided.
            ArraySegment<int> kept = stretches[keptBetween[ends]];
            if (stretch[1] == (kept[0] == stretch[0] ? kept[1] : kept[^2]))
                continue;
            ArraySegment<int> divided = stretch.Count > 2 ? stretch : kept;
            keptBetween[ends] = stretch.Count > 2 ? keptBetween[ends] : index;

            // The middle is counted from the lower vertex, so that it is the same for both directions.
            isNode[divided[divided[0] < divided[^1] ? divided.Count / 2 : (divided.Count - 1) / 2]] = true;
        }
    }
}
