namespace VppWorker.Solver.Networks;

/// <summary>The parts of a network with no road between them, in either direction.</summary>
internal sealed class RoadPieces
{
    private readonly int[] pieceOf;
    private readonly double[] metres;
    private readonly Dictionary<int, string> causes = [];

    public RoadPieces(RoadNetwork network)
    {
        Graph graph = network.Graph;
        var sets = new DisjointSets(graph.NodeCount);
        for (int edge = 0; edge < graph.EdgeCount; edge++)
            sets.Unite(graph.Tail[edge], graph.Head[edge]);

        pieceOf = new int[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            pieceOf[node] = sets.Find(node);
            if (network.CutOffCauseAt(node) is { } cause)
                causes.TryAdd(pieceOf[node], cause);
        }

        metres = new double[graph.NodeCount];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            bool isWayBack = graph.Tail[edge] > graph.Head[edge] && graph.FindEdge(graph.Head[edge], graph.Tail[edge]) >= 0;
            metres[pieceOf[graph.Tail[edge]]] += isWayBack ? 0 : network.MetresOf(edge);
        }
    }

    /// <summary>A piece is named by one of its nodes.</summary>
    public int Of(int node) => pieceOf[node];

    public bool AreJoined(int node, int other) => pieceOf[node] == pieceOf[other];

    /// <summary>The length of the roads in a node's piece. A two-way road counts once.</summary>
    public double MetresAround(int node) => metres[pieceOf[node]];

    /// <summary>What cuts a node's piece off, such as "a ferry"; null if that is not known.</summary>
    public string? CauseAround(int node) => causes.GetValueOrDefault(pieceOf[node]);
}
