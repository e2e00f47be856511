using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Admission;

/// <summary>
/// The roads that can be driven from an origin, or that lead to a destination, as far as it takes to tell that there are many.
/// </summary>
internal sealed class Reach
{
    /// <summary>The search ends once it has found this much road.</summary>
    public const double AmpleMetres = 10_000;

    private readonly Spot spot;
    private readonly bool isOrigin;
    private readonly HashSet<int> nodes = [];

    /// <summary>The edges that can be driven whole.</summary>
    private readonly HashSet<int> edges = [];

    public Reach(RoadNetwork network, Spot spot, bool isOrigin)
    {
        this.spot = spot;
        this.isOrigin = isOrigin;
        Graph graph = isOrigin ? network.Graph : network.Graph.Reversed;
        var pending = new Stack<int>();
        foreach (EdgePoint point in spot.OnEdges)
        {
            Metres += network.MetresOf(point.Edge) * (isOrigin ? 1 - point.Share : point.Share);
            pending.Push(point.Edge);
        }

        if (!spot.IsMidEdge)
        {
            nodes.Add(spot.Node);
            foreach (Arc arc in graph.ArcsFrom(spot.Node))
                Enter(arc.Edge);
        }

        while (Metres < AmpleMetres && pending.TryPop(out int edge))
        {
            nodes.Add(graph.Head[edge]);
            foreach (Arc arc in graph.ArcsFrom(graph.Head[edge]))
            {
                if (isOrigin ? network.Rules.AllowsTurn(edge, arc.Edge) : network.Rules.AllowsTurn(arc.Edge, edge))
                    Enter(arc.Edge);
            }
        }

        void Enter(int edge)
        {
            if (!edges.Add(edge))
                return;
            Metres += network.MetresOf(edge);
            pending.Push(edge);
        }
    }

    public double Metres { get; private set; }

    /// <summary>Whether the trip's other end is among the roads found.</summary>
    public bool Holds(Spot other)
    {
        if (!other.IsMidEdge)
            return nodes.Contains(other.Node);
        IEnumerable<EdgePart> direct = isOrigin ? spot.PartsLeadingTo(other) : other.PartsLeadingTo(spot);
        return other.OnEdges.Any(point => edges.Contains(point.Edge)) || direct.Any();
    }
}
