using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

/// <summary>Sets of nodes that roads connect, whichever way the roads run.</summary>
internal sealed class Pieces
{
    // A root holds minus the size of its set.
    private readonly int[] parent;

    public Pieces(int nodeCount)
    {
        parent = new int[nodeCount];
        Array.Fill(parent, -1);
        Count = Nodes = nodeCount;
    }

    public int Nodes { get; }

    public int Count { get; private set; }

    /// <summary>The number of nodes in the largest piece.</summary>
    public int Largest { get; private set; } = 1;

    public static Pieces Of(RoadNetwork network)
    {
        var pieces = new Pieces(network.NodeCount);
        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            pieces.Join(road.From, road.To);
        }

        return pieces;
    }

    /// <summary>A warning if the network is in pieces, else null.</summary>
    public static string? Describe(RoadNetwork network)
    {
        Pieces pieces = Of(network);
        double percent = Math.Floor(1000.0 * pieces.Largest / pieces.Nodes) / 10;
        return pieces.Count == 1 ? null : FormattableString.Invariant(
            $"the network is in {pieces.Count:N0} pieces with no road between them; the largest holds {percent:0.#}% of the nodes.");
    }

    public void Join(int a, int b)
    {
        a = RootOf(a);
        b = RootOf(b);
        if (a == b)
            return;
        if (parent[a] > parent[b])
            (a, b) = (b, a);
        parent[a] += parent[b];
        parent[b] = a;
        Largest = Math.Max(Largest, -parent[a]);
        Count--;
    }

    /// <summary>The number of nodes in a node's piece.</summary>
    public int SizeAt(int node) => -parent[RootOf(node)];

    private int RootOf(int node)
    {
        while (parent[node] >= 0)
            node = parent[node];
        return node;
    }
}
