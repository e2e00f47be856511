using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>Lower bounds on distances by the triangle inequality: d(a, b) ≥ d(L, b) − d(L, a) and d(a, b) ≥ d(a, L) − d(b, L).</summary>
internal sealed class Landmarks
{
    private const int MaxLandmarks = 8;

    /// <summary>A landmark costs two whole searches, which about this many trips earn back.</summary>
    private const int TripsPerLandmark = 12;

    /// <summary>A row for each node: d(L, node) and −d(node, L) for each landmark L.</summary>
    private readonly long[] rows;
    private readonly int width;

    public Landmarks(Graph graph, IReadOnlyList<int> origins, WorkMeter meter)
    {
        width = 2 * Math.Min(MaxLandmarks, origins.Count / TripsPerLandmark);
        rows = new long[(long)graph.NodeCount * width];
        if (width == 0)
            return;

        var forward = new PathSearch(graph);
        var backward = new PathSearch(graph.Reversed);
        PathSearch[] searches = [forward, backward];

        // Each landmark is the node farthest from those before it, among the nodes that the first origin reaches.
        int[] candidates = [.. forward.GrowFrom(origins[0]).Settled];
        long[] toNearestLandmark = Array.ConvertAll(candidates, forward.DistanceTo);
        for (int column = 0; column < width; column += 2)
        {
            int farthest = candidates[Array.IndexOf(toNearestLandmark, toNearestLandmark.Max())];
            meter.ForEach(searches.Length, way => searches[way].GrowFrom(farthest));
            for (int node = 0; node < graph.NodeCount; node++)
            {
                rows[(node * width) + column] = forward.DistanceTo(node);
                rows[(node * width) + column + 1] = -backward.DistanceTo(node);
            }

            for (int i = 0; i < candidates.Length; i++)
            {
                long toThisLandmark = Math.Min(forward.DistanceTo(candidates[i]), backward.DistanceTo(candidates[i]));
                toNearestLandmark[i] = Math.Min(toNearestLandmark[i], toThisLandmark);
            }
        }
    }

    /// <summary>
    /// The bounds of a plain graph, for one whose routes are a choice of its own. A junction in mid-edge has no counterpart there. It only
    /// starts or only ends routes, and gets the tightest row with which no link of it costs less than its bound.
    /// </summary>
    /// <param name="plain">The landmarks of the plain graph.</param>
    /// <param name="graph">The other graph.</param>
    /// <param name="plainNodeOf">For each of its nodes, the one in the plain graph, or -1.</param>
    public Landmarks(Landmarks plain, Graph graph, int[] plainNodeOf)
    {
        width = plain.width;
        rows = new long[(long)graph.NodeCount * width];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (plainNodeOf[node] >= 0)
                plain.RowOf(plainNodeOf[node]).CopyTo(RowOf(node));
            else
                RowOf(node).Fill(graph.ArcsFrom(node).IsEmpty ? Units.Infinite : -Units.Infinite);
        }

        // Origins come first, since a link may lead from one straight to a destination.
        for (int link = 0; link < graph.EdgeCount; link++)
        {
            if (plainNodeOf[graph.Tail[link]] >= 0 || plainNodeOf[graph.Head[link]] < 0)
                continue;
            Span<long> origin = RowOf(graph.Tail[link]);
            for (int column = 0; column < width; column++)
                origin[column] = Math.Max(origin[column], RowOf(graph.Head[link])[column] - graph.Cost[link]);
        }

        for (int link = 0; link < graph.EdgeCount; link++)
        {
            if (plainNodeOf[graph.Head[link]] >= 0)
                continue;
            Span<long> destination = RowOf(graph.Head[link]);
            for (int column = 0; column < width; column++)
                destination[column] = Math.Min(destination[column], RowOf(graph.Tail[link])[column] + graph.Cost[link]);
        }
    }

    public long LowerBound(int from, int to)
    {
        ReadOnlySpan<long> a = rows.AsSpan(from * width, width);
        ReadOnlySpan<long> b = rows.AsSpan(to * width, width);
        long bound = 0;
        for (int i = 0; i < a.Length; i++)
        {
            // A maximum without a branch: which landmark wins cannot be predicted.
            long gain = b[i] - a[i] - bound;
            bound += gain & ~(gain >> 63);
        }

        return bound;
    }

    private Span<long> RowOf(int node) => rows.AsSpan(node * width, width);

    /// <summary>Guides a search on the graph itself towards a destination.</summary>
    public readonly struct Towards(Landmarks landmarks, int destination) : IGuide
    {
        public long After(in Arc arc) => landmarks.LowerBound(arc.Head, destination);
    }

    /// <summary>Guides a search on the reversed graph back to an origin.</summary>
    public readonly struct BackTo(Landmarks landmarks, int origin) : IGuide
    {
        public long After(in Arc arc) => landmarks.LowerBound(origin, arc.Head);
    }
}
