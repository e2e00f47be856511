using System.Runtime.InteropServices;

namespace VppWorker.Solver.Networks;

/// <summary>
/// The network as one set of trips needs it: dead ends that hold no kept node are gone, and the edges between two junctions or kept
/// nodes are one chain. Two chains may join the same junctions.
/// </summary>
internal sealed class RoadChains
{
    /// <summary>In place of a node's count of neighbours: it lies in a dead end.</summary>
    private const int Removed = -1;

    private readonly Excerpt excerpt;

    /// <summary>The excerpt's graph. The chains are found in its numbers, and handed out in the network's.</summary>
    private readonly Graph roads;
    private readonly bool keepLoops;
    private readonly int[] junctionAt;
    private readonly List<int> nodeAt = [];
    private readonly int[] chainStartingWith;

    /// <summary>By junction, the first chain that leaves it; the last entry is the number of chains.</summary>
    private readonly List<int> firstChain = [0];

    /// <summary>By chain, where its edges begin in <see cref="edges"/>; the last entry is where the next chain's would.</summary>
    private readonly List<int> firstEdge = [0];
    private readonly List<int> edges = [];

    /// <param name="excerpt">The roads to make chains of. It must hold the kept nodes.</param>
    /// <param name="kept">The network's nodes that must be junctions.</param>
    /// <param name="keepLoops">Whether to keep chains that end where they start, on which a vehicle can turn round.</param>
    public RoadChains(Excerpt excerpt, bool[] kept, bool keepLoops)
    {
        this.excerpt = excerpt;
        this.keepLoops = keepLoops;
        roads = excerpt.Graph;
        kept = excerpt.OwnMarks(kept);
        int[] neighbours = NeighboursWithoutDeadEnds(roads, kept);
        junctionAt = new int[roads.NodeCount];
        chainStartingWith = new int[roads.EdgeCount];
        Array.Fill(junctionAt, -1);
        Array.Fill(chainStartingWith, -1);
        (Tail, Head) = FindChains(kept, neighbours);
        Node = nodeAt.ConvertAll(excerpt.NetworkNode);
    }

    /// <summary>The network's edges.</summary>
    public Graph Roads => excerpt.Roads;

    /// <summary>For each junction, the network's node.</summary>
    public IReadOnlyList<int> Node { get; }

    /// <summary>For each chain, the junction that it leaves.</summary>
    public int[] Tail { get; }

    public int[] Head { get; }

    /// <summary>The junction at a node; -1 if it is none.</summary>
    public int JunctionAt(int node) => excerpt.OwnNode(node) is >= 0 and int own ? junctionAt[own] : -1;

    public (int First, int End) ChainsFrom(int junction) => (firstChain[junction], firstChain[junction + 1]);

    /// <summary>The chain that a route starts with, or -1 if it does not start with a whole chain.</summary>
    public int FirstChainOf(ReadOnlySpan<int> route)
    {
        int chain = excerpt.OwnEdge(route[0]) is >= 0 and int own ? chainStartingWith[own] : -1;
        return chain >= 0 && route.StartsWith(EdgesOf(chain)) ? chain : -1;
    }

    public ReadOnlySpan<int> EdgesOf(int chain) => CollectionsMarshal.AsSpan(edges)[firstEdge[chain]..firstEdge[chain + 1]];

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
    /// Follows the chains outwards from each kept node, and returns each chain's junctions. Numbering junctions as they are reached puts
    /// neighbours close in memory, and leaves out what no kept node reaches.
    /// </summary>
    private (int[] Tail, int[] Head) FindChains(bool[] kept, int[] neighbours)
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
                AddChainsFrom(junction);
                firstChain.Add(tail.Count);
                junction++;
            }
        }

        return ([.. tail], [.. head]);

        void AddChainsFrom(int from)
        {
            foreach (Arc first in roads.ArcsFrom(nodeAt[from]))
            {
                int end = FollowChain(first, kept, neighbours);
                if (end < 0 || (end == nodeAt[from] && !keepLoops))
                {
                    edges.RemoveRange(firstEdge[^1], edges.Count - firstEdge[^1]);
                    continue;
                }

                chainStartingWith[first.Edge] = tail.Count;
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
            edges.Add(excerpt.NetworkEdge(arc.Edge));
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
