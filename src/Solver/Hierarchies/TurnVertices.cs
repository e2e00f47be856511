using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// The graph that is contracted: the roads that are not local, with a vertex for each node, and one more for each edge after which a turn
/// is forbidden. It lets a route turn back at the nodes' own vertices, and knows no ban of more than two edges. So it has about a vertex
/// a node, where all the rules would take one an edge, and its distances are lower bounds that are seldom far off.
/// </summary>
internal sealed class TurnVertices
{
    private readonly RoadNetwork network;
    private readonly bool[] hasOwnVertex;

    public TurnVertices(RoadNetwork network)
    {
        this.network = network;
        hasOwnVertex = new bool[network.EdgeCount];
        for (int turn = 0; turn < network.Marks.ForbiddenTurns.Count; turn++)
        {
            if (network.Marks.ForbiddenTurns[turn] is [int from, _])
                hasOwnVertex[from] = true;
        }

        VertexAfter = new int[network.EdgeCount];
        for (int node = 0; node < network.NodeCount; node++)
        {
            int shared = -1;
            foreach (Arc arc in network.Graph.Reversed.ArcsFrom(node))
            {
                if (network.IsLocal(arc.Edge))
                    VertexAfter[arc.Edge] = -1;
                else if (hasOwnVertex[arc.Edge])
                    VertexAfter[arc.Edge] = Count++;
                else
                    VertexAfter[arc.Edge] = shared >= 0 ? shared : shared = Count++;
            }
        }
    }

    public int Count { get; }

    /// <summary>As in <see cref="Hierarchy.VertexAfter"/>, but numbered in the order of the nodes.</summary>
    public int[] VertexAfter { get; }

    public RemainingGraph ToGraph()
    {
        Graph roads = network.Graph;
        var graph = new RemainingGraph(Count);
        bool[] isDone = new bool[Count];
        for (int edge = 0; edge < roads.EdgeCount; edge++)
        {
            int vertex = VertexAfter[edge];
            if (vertex < 0 || isDone[vertex])
                continue;
            isDone[vertex] = true;
            foreach (Arc next in roads.ArcsFrom(roads.Head[edge]))
            {
                if (VertexAfter[next.Edge] >= 0 && (!hasOwnVertex[edge] || network.Rules.AllowsTurn(edge, next.Edge)))
                    graph.Add(vertex, new Shortcut(VertexAfter[next.Edge], ~next.Edge, next.Cost, roads.Duration[next.Edge]));
            }
        }

        return graph;
    }
}
