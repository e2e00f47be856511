using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>
/// Shortest paths on one graph, used in one of two ways. <c>Run</c> is a whole A* search from one source. <c>Start</c> or
/// <c>AddRoot</c> begins Dijkstra's search, which <c>Grow…</c> then continues only as far as the caller turns out to need.
/// Starting again costs as much as the last search visited, and allocates nothing. One thread owns it.
/// </summary>
internal sealed class PathSearch
{
    private const int NoEdge = -1;

    private readonly Graph graph;
    private readonly MinHeap heap = new();
    private readonly int[] edgeInto;
    private readonly bool[] isSettled;
    private readonly int[] reached;
    private int reachedCount;

    public PathSearch(Graph graph)
    {
        this.graph = graph;
        edgeInto = new int[graph.NodeCount];
        isSettled = new bool[graph.NodeCount];
        reached = new int[graph.NodeCount];
        Distance = new long[graph.NodeCount];
        Distance.AsSpan().Fill(Units.Infinite);
    }

    /// <summary>
    /// By node: exact where it is settled. Elsewhere it is <see cref="Units.Infinite"/> after a run, and beyond the radius while growing.
    /// </summary>
    public long[] Distance { get; }

    /// <summary>The nodes whose distance is final, in the order found.</summary>
    public List<int> Settled { get; } = [];

    /// <summary>The settled nodes and those next to them that wait for their turn.</summary>
    public ReadOnlySpan<int> Reached => reached.AsSpan(0, reachedCount);

    /// <summary>The edges of the cheapest route between two nodes. There must be one.</summary>
    public static int[] Cheapest(Graph graph, int origin, int destination)
    {
        var toDestination = new PathSearch(graph.Reversed);
        toDestination.Start(destination);
        toDestination.GrowTo(origin);
        return [.. toDestination.PathBackFrom(origin)];
    }

    public long DistanceTo(int node) => Distance[node];

    /// <summary>The last edge of the cheapest path to a node; -1 at a root.</summary>
    public int EdgeInto(int node) => edgeInto[node];

    /// <summary>The edges from a node back to its root. On a reversed graph, that is the order in which they are driven.</summary>
    public List<int> PathBackFrom(int node)
    {
        var path = new List<int>();
        for (int edge = edgeInto[node]; edge != NoEdge; edge = edgeInto[graph.Tail[edge]])
            path.Add(edge);
        return path;
    }

    /// <summary>Settles each node that may lie on a route no dearer than the limit, or than the cheapest route to the target.</summary>
    public void Run<TGuide>(int source, TGuide guide, long limit = Units.Infinite / 2, int target = -1)
        where TGuide : struct, IGuide => Run(source, guide, limit, target, leastLimit: limit, enough: int.MaxValue);

    /// <summary>
    /// The same, but once enough nodes are settled it makes do with a lower limit, though no lower than the least. Returns that limit.
    /// </summary>
    public long RunWithin<TGuide>(int source, TGuide guide, long least, long most, int enough)
        where TGuide : struct, IGuide => Run(source, guide, limit: most, target: -1, least, enough);

    public void Clear()
    {
        foreach (int node in Reached)
        {
            Distance[node] = Units.Infinite;
            isSettled[node] = false;
        }

        reachedCount = 0;
        Settled.Clear();
        heap.Clear();
    }

    /// <summary>Adds one of several roots, each at most once and before the search grows.</summary>
    public void AddRoot(int root, long distance)
    {
        Distance[root] = distance;
        edgeInto[root] = NoEdge;
        reached[reachedCount++] = root;
        heap.Push(distance, root);
    }

    public void Start(int root)
    {
        Clear();
        AddRoot(root, 0);
    }

    /// <summary>Settles every node that a root reaches.</summary>
    public PathSearch GrowFrom(int root)
    {
        Start(root);
        GrowWithin(Units.Infinite);
        return this;
    }

    /// <summary>Grows until the node's distance is exact, and returns it.</summary>
    public long GrowTo(int target)
    {
        while (heap.Count > 0 && heap.MinKey < Distance[target])
        {
            int node = heap.Pop().Item;
            if (!isSettled[node])
                Settle(node, default(Unguided), long.MaxValue);
        }

        return Distance[target];
    }

    /// <summary>
    /// Grows to a radius. Given the distance that lies <paramref name="beyond"/> each node, the radius bounds the sum of both; the nodes
    /// that this leaves out are dropped, so the search cannot grow further afterwards.
    /// </summary>
    public void GrowWithin(long radius, long[]? beyond = null)
    {
        while (heap.Count > 0 && heap.MinKey <= radius)
        {
            (long distance, int node) = heap.Pop();
            if (!isSettled[node] && (beyond is null || distance + beyond[node] <= radius))
                Settle(node, default(Unguided), long.MaxValue);
        }
    }

    private long Run<TGuide>(int source, TGuide guide, long limit, int target, long leastLimit, int enough)
        where TGuide : struct, IGuide
    {
        Start(source);
        while (heap.Count > 0 && heap.MinKey <= limit)
        {
            (long bound, int node) = heap.Pop();
            if (isSettled[node])
                continue;
            if (node == target)
                limit = Distance[node];
            if (Settled.Count + 1 == enough)
                limit = Math.Max(bound, leastLimit);
            Settle(node, guide, limit);
        }

        ForgetUnsettled();
        return limit;
    }

    /// <summary>Makes a node's distance final, and queues each neighbour that it brings nearer, if that stays within the limit.</summary>
    private void Settle<TGuide>(int node, TGuide guide, long limit)
        where TGuide : struct, IGuide
    {
        isSettled[node] = true;
        Settled.Add(node);
        long[] distance = Distance;
        long here = distance[node];
        foreach (ref readonly Arc arc in graph.ArcsFrom(node))
        {
            long through = here + arc.Cost;
            long known = distance[arc.Head];
            if (through >= known)
                continue;
            long bound = through + guide.After(arc);
            if (bound > limit)
                continue;
            if (known == Units.Infinite)
                reached[reachedCount++] = arc.Head;
            distance[arc.Head] = through;
            edgeInto[arc.Head] = arc.Edge;
            heap.Push(bound, arc.Head);
        }
    }

    /// <summary>Callers take a finite distance to mean that a node lies within the run's limit.</summary>
    private void ForgetUnsettled()
    {
        if (reachedCount == Settled.Count)
            return;
        foreach (int node in Reached)
        {
            if (!isSettled[node])
                Distance[node] = Units.Infinite;
        }
    }
}
