using System.Runtime.InteropServices;

namespace VppWorker.Solver.Networks;

/// <summary>
/// The network as one set of trips needs it: dead ends that hold no kept node are gone, and each chain of edges between two junctions
/// or kept nodes is one link. Two links may join the same nodes.
/// </summary>
internal sealed class LinkGraph
{
    /// <summary>In place of a node's count of neighbours: it lies in a dead end.</summary>
    private const int Removed = -1;

    private readonly Graph roads;
    private readonly int[] junctionAt;
    private readonly List<int> nodeAt = [];
    private readonly int[] linkStartingWith;

    /// <summary>By link, where its edges begin in <see cref="edges"/>; the last entry is where the next link's would.</summary>
    private readonly List<int> firstEdge = [0];
    private readonly List<int> edges = [];

    /// <param name="roads">The network's edges.</param>
    /// <param name="kept">The nodes that must be junctions.</param>
    /// <param name="priceOfDriving">What each millisecond on a link adds to its cost.</param>
    public LinkGraph(Graph roads, bool[] kept, double priceOfDriving = 0)
    {
        this.roads = roads;
        int[] neighbours = NeighboursWithoutDeadEnds(roads, kept);
        junctionAt = new int[roads.NodeCount];
        linkStartingWith = new int[roads.EdgeCount];
        Array.Fill(junctionAt, -1);
        Array.Fill(linkStartingWith, -1);

        (int[] tail, int[] head) = FindLinks(kept, neighbours);

        long[] cost = new long[tail.Length];
        long[] duration = new long[tail.Length];
        bool[] closed = new bool[tail.Length];
        RoadCost = new long[tail.Length];
        OpenCost = new long[tail.Length];
        for (int link = 0; link < tail.Length; link++)
        {
            RoadCost[link] = roads.CostOf(EdgesOf(link));
            duration[link] = roads.DurationOf(EdgesOf(link));
            cost[link] = RoadCost[link] + (long)Math.Round(priceOfDriving * duration[link]);
            foreach (int edge in EdgesOf(link))
                OpenCost[link] += roads.ClosedToPlatoons[edge] ? 0 : roads.Cost[edge];
            closed[link] = OpenCost[link] == 0;
        }

        Graph = new Graph(nodeAt.Count, tail, head, cost, duration, closed);
    }

    /// <summary>Its nodes are junctions and its edges are links.</summary>
    public Graph Graph { get; }

    /// <summary>The same graph with durations in place of costs.</summary>
    public Graph ByDuration => LazyInitializer.EnsureInitialized(
        ref field, () => new Graph(Graph.NodeCount, Graph.Tail, Graph.Head, Graph.Duration, Graph.Duration, Graph.ClosedToPlatoons));

    /// <summary>Each link's cost without the price of time.</summary>
    public long[] RoadCost { get; }

    /// <summary>The part of each link's road cost that lies on edges open to platoons.</summary>
    public long[] OpenCost { get; }

    public int JunctionAt(int keptNode) => junctionAt[keptNode];

    /// <summary>For each junction, whether it is one of these nodes.</summary>
    public bool[] MarkJunctions(IEnumerable<int> nodes)
    {
        bool[] marked = new bool[nodeAt.Count];
        foreach (int node in nodes.Where(node => junctionAt[node] >= 0))
            marked[junctionAt[node]] = true;
        return marked;
    }

    /// <summary>The link that a route starts with, or -1 if it does not start with a whole link.</summary>
    public int FirstLinkOf(ReadOnlySpan<int> route)
    {
        int link = linkStartingWith[route[0]];
        return link >= 0 && route.StartsWith(EdgesOf(link)) ? link : -1;
    }

    public ReadOnlySpan<int> EdgesOf(int link) => CollectionsMarshal.AsSpan(edges)[firstEdge[link]..firstEdge[link + 1]];

    public int[] Expand(ReadOnlySpan<int> links)
    {
        var route = new List<int>();
        foreach (int link in links)
            route.AddRange(EdgesOf(link));
        return [.. route];
    }

    /// <summary>Counts each node's neighbours, in either direction, once dead ends are removed from their tips inwards.</summary>
    private static int[] NeighboursWithoutDeadEnds(Graph roads, bool[] kept)
    {
        // With one neighbour left, the xor of a node's neighbours is that neighbour.
        int[] xor = new int[roads.NodeCount];
        int[] count = new int[roads.NodeCount];
        int[] seenFrom = new int[roads.NodeCount];
        for (int node = 0; node < roads.NodeCount; node++)
        {
            Count(node, roads.ArcsFrom(node));
            Count(node, roads.Reversed.ArcsFrom(node));
        }

        for (int start = 0; start < roads.NodeCount; start++)
        {
            for (int node = start; count[node] == 1 && !kept[node]; node = xor[node])
            {
                int neighbour = xor[node];
                count[node] = Removed;
                count[neighbour]--;
                xor[neighbour] ^= node;
            }
        }

        return count;

        void Count(int node, ReadOnlySpan<Arc> arcs)
        {
            foreach (Arc arc in arcs)
            {
                if (seenFrom[arc.Head] == node + 1)
                    continue;
                seenFrom[arc.Head] = node + 1;
                count[node]++;
                xor[node] ^= arc.Head;
            }
        }
    }

    /// <summary>
    /// Follows the chains outwards from each kept node, and returns each link's junctions. Numbering junctions as they are reached puts
    /// neighbours close in memory, and leaves out what no kept node reaches.
    /// </summary>
    private (int[] Tail, int[] Head) FindLinks(bool[] kept, int[] neighbours)
    {
        List<int> tail = [];
        List<int> head = [];
        int junction = 0;
        for (int root = 0; root < roads.NodeCount; root++)
        {
            if (kept[root])
                Number(root);
            while (junction < nodeAt.Count)
            {
                AddLinksFrom(junction);
                junction++;
            }
        }

        return ([.. tail], [.. head]);

        void AddLinksFrom(int from)
        {
            foreach (Arc first in roads.ArcsFrom(nodeAt[from]))
            {
                int end = FollowChain(first, kept, neighbours);
                if (end < 0 || end == nodeAt[from])
                {
                    // A chain that leads nowhere, or back to its start, is no link.
                    edges.RemoveRange(firstEdge[^1], edges.Count - firstEdge[^1]);
                    continue;
                }

                linkStartingWith[first.Edge] = tail.Count;
                firstEdge.Add(edges.Count);
                tail.Add(from);
                head.Add(Number(end));
            }
        }
    }

    /// <summary>The node's number as a junction, which it gets when first asked for.</summary>
    private int Number(int node)
    {
        if (junctionAt[node] < 0)
        {
            junctionAt[node] = nodeAt.Count;
            nodeAt.Add(node);
        }

        return junctionAt[node];
    }

    /// <summary>Appends the chain's edges and returns its last node, or -1 if it leads nowhere.</summary>
    private int FollowChain(Arc arc, bool[] kept, int[] neighbours)
    {
        while (neighbours[arc.Head] != Removed)
        {
            edges.Add(arc.Edge);
            int previous = roads.Tail[arc.Edge];
            int node = arc.Head;
            if (kept[node] || neighbours[node] != 2)
                return node;
            foreach (Arc onward in roads.ArcsFrom(node))
            {
                if (onward.Head != previous && neighbours[onward.Head] != Removed)
                    arc = onward;
            }

            // The arc is still the one that led here if the only road on is one-way against us.
            if (arc.Head == node)
                break;
        }

        return -1;
    }
}
