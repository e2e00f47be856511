using System.Runtime.CompilerServices;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>An edge as seen from its tail.</summary>
internal readonly record struct Arc(int Head, int Edge, long Cost);

/// <summary>A read-only directed graph in flat arrays. Costs are in thousandths and durations in milliseconds.</summary>
internal sealed class Graph
{
    private readonly Flat<int> firstArc;
    private readonly Flat<Arc> arcs;

    public Graph(int nodeCount, Flat<int> tail, Flat<int> head, Flat<long> cost, Flat<long> duration, Flat<bool> closedToPlatoons)
    {
        Tail = tail;
        Head = head;
        Cost = cost;
        Duration = duration;
        ClosedToPlatoons = closedToPlatoons;
        (firstArc, arcs) = ArcsByTail(nodeCount, tail, head, cost);
    }

    /// <summary>Opens a stored graph.</summary>
    public Graph(ITableReader tables)
    {
        Tail = tables.Read<int>("edge.tail");
        Head = tables.Read<int>("edge.head");
        Cost = tables.Read<long>("edge.cost");
        Duration = tables.Read<long>("edge.duration");
        ClosedToPlatoons = tables.Read<bool>("edge.closed-to-platoons");
        firstArc = tables.Read<int>("arc.starts");
        arcs = tables.Read<Arc>("arc");
        Reversed = new Graph(this, (tables.Read<int>("reversed-arc.starts"), tables.Read<Arc>("reversed-arc")));
    }

    private Graph(Graph opposite, (Flat<int> FirstArc, Flat<Arc> Arcs) byTail)
    {
        Tail = opposite.Head;
        Head = opposite.Tail;
        Cost = opposite.Cost;
        Duration = opposite.Duration;
        ClosedToPlatoons = opposite.ClosedToPlatoons;
        (firstArc, arcs) = byTail;
        Reversed = opposite;
    }

    public int NodeCount => firstArc.Length - 1;

    public int EdgeCount => arcs.Length;

    public Flat<int> Tail { get; }

    public Flat<int> Head { get; }

    public Flat<long> Cost { get; }

    public Flat<long> Duration { get; }

    public Flat<bool> ClosedToPlatoons { get; }

    /// <summary>The same edges under the same numbers, each turned round. It is built on first use.</summary>
    public Graph Reversed
    {
        get => field ?? BuildReversed(ref field);
        private init;
    }

    /// <summary>The same graph with durations in place of costs. Many plans never need it, so it is built on first use.</summary>
    public Graph ByDuration =>
        LazyInitializer.EnsureInitialized(ref field, () => new Graph(NodeCount, Tail, Head, Duration, Duration, ClosedToPlatoons));

    /// <summary>A graph in which only what leads where matters.</summary>
    public static Graph Unweighted(int nodeCount, Flat<int> tail, Flat<int> head)
    {
        long[] zeros = new long[tail.Length];
        return new Graph(nodeCount, tail, head, zeros, zeros, new bool[tail.Length]);
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> ArcsFrom(int node) => arcs.Span[firstArc[node]..firstArc[node + 1]];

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

    public static long Sum(ReadOnlySpan<long> weights, ReadOnlySpan<int> route)
    {
        long sum = 0;
        foreach (int edge in route)
            sum += weights[edge];
        return sum;
    }

    public void Write(ITableWriter tables)
    {
        tables.Write("edge.tail", Tail);
        tables.Write("edge.head", Head);
        tables.Write("edge.cost", Cost);
        tables.Write("edge.duration", Duration);
        tables.Write("edge.closed-to-platoons", ClosedToPlatoons);
        tables.Write("arc.starts", firstArc);
        tables.Write("arc", arcs);
        tables.Write("reversed-arc.starts", Reversed.firstArc);
        tables.Write("reversed-arc", Reversed.arcs);
    }

    private static (Flat<int> FirstArc, Flat<Arc> Arcs) ArcsByTail(
        int nodeCount, ReadOnlySpan<int> tail, ReadOnlySpan<int> head, ReadOnlySpan<long> cost)
    {
        // A counting sort. Each node's entry first marks the end of its arcs, and moves back to their start as they are filled in.
        int[] firstArc = new int[nodeCount + 1];
        foreach (int node in tail)
            firstArc[node]++;
        for (int node = 0; node < nodeCount; node++)
            firstArc[node + 1] += firstArc[node];
        var arcs = new Arc[tail.Length];
        for (int edge = tail.Length - 1; edge >= 0; edge--)
        {
            firstArc[tail[edge]]--;
            arcs[firstArc[tail[edge]]] = new Arc(head[edge], edge, cost[edge]);
        }

        return (firstArc, arcs);
    }

    private Graph BuildReversed(ref Graph? reversed) =>
        LazyInitializer.EnsureInitialized(ref reversed, () => new Graph(this, ArcsByTail(NodeCount, Head, Tail, Cost)));
}
