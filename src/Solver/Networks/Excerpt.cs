namespace VppWorker.Solver.Networks;

/// <summary>Some of a network's edges as a graph of their own, numbered afresh in the same order; or else the whole network.</summary>
internal sealed class Excerpt
{
    // The network's numbers, rising. Both are null for the whole network.
    private readonly int[]? nodes;
    private readonly int[]? edges;

    /// <summary>The whole network.</summary>
    public Excerpt(Graph roads)
    {
        Roads = roads;
        Graph = roads;
    }

    /// <param name="roads">The network's edges.</param>
    /// <param name="hasEdge">By edge, whether it belongs.</param>
    /// <param name="hasNode">By node, whether it belongs even without an edge.</param>
    public Excerpt(Graph roads, bool[] hasEdge, bool[] hasNode)
    {
        Roads = roads;
        edges = Marked(hasEdge);
        hasNode = [.. hasNode];
        foreach (int edge in edges)
        {
            hasNode[roads.Tail[edge]] = true;
            hasNode[roads.Head[edge]] = true;
        }

        nodes = Marked(hasNode);
        int[] tails = Array.ConvertAll(edges, edge => OwnNode(roads.Tail[edge]));
        int[] heads = Array.ConvertAll(edges, edge => OwnNode(roads.Head[edge]));
        Graph = Graph.Unweighted(nodes.Length, tails, heads);
    }

    /// <summary>The network's own graph.</summary>
    public Graph Roads { get; }

    /// <summary>What leads where, in the excerpt's numbers.</summary>
    public Graph Graph { get; }

    /// <summary>The number here of one of the network's nodes; negative if it is left out.</summary>
    public int OwnNode(int node) => nodes is null ? node : nodes.AsSpan().BinarySearch(node);

    /// <summary>The number here of one of the network's edges; negative if it is left out.</summary>
    public int OwnEdge(int edge) => edges is null ? edge : edges.AsSpan().BinarySearch(edge);

    public int NetworkNode(int own) => nodes is null ? own : nodes[own];

    public int NetworkEdge(int own) => edges is null ? own : edges[own];

    /// <summary>Turns marks on the network's nodes into marks on its own.</summary>
    public bool[] OwnMarks(bool[] marks) => nodes is null ? marks : Array.ConvertAll(nodes, node => marks[node]);

    private static int[] Marked(ReadOnlySpan<bool> marks)
    {
        int[] marked = new int[marks.Count(true)];
        int next = 0;
        for (int i = 0; i < marked.Length; i++)
        {
            marked[i] = next + marks[next..].IndexOf(true);
            next = marked[i] + 1;
        }

        return marked;
    }
}
