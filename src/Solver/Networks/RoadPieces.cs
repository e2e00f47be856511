using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>The parts of a network with no road between them, in either direction. They are numbered by their first nodes.</summary>
internal sealed class RoadPieces
{
    private readonly Flat<int> pieceOf;
    private readonly Flat<double> metres;
    private readonly Dictionary<int, string?> causes;

    public RoadPieces(RoadNetwork network)
    {
        Graph graph = network.Graph;
        var sets = new DisjointSets(graph.NodeCount);
        for (int edge = 0; edge < graph.EdgeCount; edge++)
            sets.Unite(graph.Tail[edge], graph.Head[edge]);

        int count = 0;
        int[] pieces = new int[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
            pieces[node] = sets.Find(node) == node ? count++ : pieces[sets.Find(node)];

        double[] lengths = new double[count];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            bool isWayBack = graph.Tail[edge] > graph.Head[edge] && graph.FindEdge(graph.Head[edge], graph.Tail[edge]) >= 0;
            lengths[pieces[graph.Tail[edge]]] += isWayBack ? 0 : network.MetresOf(edge);
        }

        pieceOf = pieces;
        metres = lengths;
        causes = CausesOf(network.Marks);
    }

    public RoadPieces(RoadNetwork network, ITableReader tables)
    {
        pieceOf = tables.Read<int>("node.piece");
        metres = tables.Read<double>("piece.metres");
        causes = CausesOf(network.Marks);
    }

    public void Write(ITableWriter tables)
    {
        tables.Write("node.piece", pieceOf);
        tables.Write("piece.metres", metres);
    }

    public int Of(int node) => pieceOf[node];

    public bool AreJoined(int node, int other) => pieceOf[node] == pieceOf[other];

    /// <summary>The length of the roads in a node's piece. A two-way road counts once.</summary>
    public double MetresAround(int node) => metres[pieceOf[node]];

    /// <summary>What cuts a node's piece off, such as "a ferry"; null if that is not known.</summary>
    public string? CauseAround(int node) => causes.GetValueOrDefault(pieceOf[node]);

    private Dictionary<int, string?> CausesOf(NetworkMarks marks)
    {
        Dictionary<int, string?> byPiece = [];
        foreach (int node in marks.CutOffCauses.Keys.Order())
            byPiece.TryAdd(pieceOf[node], marks.CutOffCauses[node]);
        return byPiece;
    }
}
