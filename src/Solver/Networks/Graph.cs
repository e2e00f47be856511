namespace VppWorker.Solver.Networks;

/// <summary>An edge as seen from its tail.</summary>
internal readonly record struct Arc(int Head, int Edge, long Cost);

/// <summary>A read-only directed graph in flat arrays. Costs are in thousandths and durations in milliseconds.</summary>
internal sealed class Graph
{
    private readonly int[] firstArc;
    private readonly Arc[] arcs;

    public Graph(int nodeCount, int[] tail, int[] head, long[] cost, long[] duration, bool[] closedToPlatoons)
        : this(nodeCount, tail, head, cost, duration, closedToPlatoons, reversed: null)
    {
    }

    private Graph(int nodeCount, int[] tail, int[] head, long[] cost, long[] duration, bool[] closedToPlatoons, Graph? reversed)
    {
        Tail = tail;
        Head = head;
        Cost = cost;
        Duration = duration;
        ClosedToPlatoons = closedToPlatoons;

        // A counting sort by tail. Each node's entry first marks the end of its arcs, and moves back to their start as they are filled in.
        firstArc = new int[nodeCount + 1];
        foreach (int node in tail)
            firstArc[node]++;
        for (int node = 0; node < nodeCount; node++)
            firstArc[node + 1] += firstArc[node];
        arcs = new Arc[tail.Length];
        for (int edge = tail.Length - 1; edge >= 0; edge--)
        {
            firstArc[tail[edge]]--;
            arcs[firstArc[tail[edge]]] = new Arc(head[edge], edge, cost[edge]);
        }

        Reversed = reversed ?? new Graph(nodeCount, head, tail, cost, duration, closedToPlatoons, this);
    }

    public int NodeCount => firstArc.Length - 1;

    public int EdgeCount => arcs.Length;

    public int[] Tail { get; }

    public int[] Head { get; }

    public long[] Cost { get; }

    public long[] Duration { get; }

    public bool[] ClosedToPlatoons { get; }

    /// <summary>The same edges under the same numbers, each turned round.</summary>
    public Graph Reversed { get; }

    /// <summary>The same graph with durations in place of costs. Many plans never need it, so it is built on first use.</summary>
    public Graph ByDuration =>
        LazyInitializer.EnsureInitialized(ref field, () => new Graph(NodeCount, Tail, Head, Duration, Duration, ClosedToPlatoons));

    /// <summary>A graph in which only what leads where matters.</summary>
    public static Graph Unweighted(int nodeCount, int[] tail, int[] head) =>
        new(nodeCount, tail, head, new long[tail.Length], new long[tail.Length], new bool[tail.Length]);

    /// <summary>For each node, whether a path of usable edges leads to it from one of the marked nodes.</summary>
    public bool[] ReachedFrom(bool[] marked, Func<int, bool> isUsable)
    {
        bool[] reached = [.. marked];
        var pending = new Stack<int>();
        for (int node = 0; node < marked.Length; node++)
        {
            if (marked[node])
                pending.Push(node);
        }

        while (pending.TryPop(out int node))
        {
            foreach (Arc arc in ArcsFrom(node))
            {
                if (reached[arc.Head] || !isUsable(arc.Edge))
                    continue;
                reached[arc.Head] = true;
                pending.Push(arc.Head);
            }
        }

        return reached;
    }

    /// <summary>The same nodes with only some of the edges, which lose their numbers and weights.</summary>
    public Graph Keeping(Func<int, bool> isKept)
    {
        int[] edges = [.. Enumerable.Range(0, EdgeCount).Where(isKept)];
        return Unweighted(NodeCount, Array.ConvertAll(edges, edge => Tail[edge]), Array.ConvertAll(edges, edge => Head[edge]));
    }

    public ReadOnlySpan<Arc> ArcsFrom(int node) => arcs.AsSpan(firstArc[node], firstArc[node + 1] - firstArc[node]);

    /// <summary>The first edge from one node to another, or -1.</summary>
    public int FindEdge(int from, int to)
    {
        foreach (Arc arc in ArcsFrom(from))
        {
            if (arc.Head == to)
                return arc.Edge;
        }

        return -1;
    }

    public long CostOf(ReadOnlySpan<int> route) => Sum(Cost, route);

    public long DurationOf(ReadOnlySpan<int> route) => Sum(Duration, route);

    public static long Sum(long[] weights, ReadOnlySpan<int> route)
    {
        long sum = 0;
        foreach (int edge in route)
            sum += weights[edge];
        return sum;
    }
}
