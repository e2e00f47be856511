using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods.Distances;

/// <summary>Some nodes of a graph and the edges between them, numbered afresh in the same order.</summary>
internal sealed class Subgraph
{
    public Subgraph(Graph whole, bool[] keep)
    {
        int count = 0;
        NodeOf = new int[whole.NodeCount];
        for (int node = 0; node < keep.Length; node++)
            NodeOf[node] = keep[node] ? count++ : -1;

        List<int> edges = [];
        for (int edge = 0; edge < whole.EdgeCount; edge++)
        {
            if (keep[whole.Tail[edge]] && keep[whole.Head[edge]])
                edges.Add(edge);
        }

        WholeEdge = [.. edges];
        int[] tail = new int[edges.Count];
        int[] head = new int[edges.Count];
        long[] cost = new long[edges.Count];
        long[] duration = new long[edges.Count];
        bool[] closed = new bool[edges.Count];
        for (int i = 0; i < edges.Count; i++)
        {
            int edge = edges[i];
            tail[i] = NodeOf[whole.Tail[edge]];
            head[i] = NodeOf[whole.Head[edge]];
            cost[i] = whole.Cost[edge];
            duration[i] = whole.Duration[edge];
            closed[i] = whole.ClosedToPlatoons[edge];
        }

        Graph = new Graph(count, tail, head, cost, duration, closed);
    }

    public Graph Graph { get; }

    /// <summary>The number here of each node of the whole graph; -1 for one left out.</summary>
    public int[] NodeOf { get; }

    /// <summary>The number in the whole graph of each edge here.</summary>
    public int[] WholeEdge { get; }
}
