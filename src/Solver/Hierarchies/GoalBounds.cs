using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// Lower bounds on what is left of a route to one goal. Near the goal they come from a search back along the edges, which keeps the turn
/// rules and covers the local roads. Further out the hierarchy gives them as they are asked for (Strasser and Zeitz's CH-potentials).
/// </summary>
internal sealed class GoalBounds
{
    /// <summary>Enough to find the way round the turns that a goal's own streets forbid, or to show that there is none.</summary>
    private const int NearEdges = 1000;

    private readonly RoadNetwork network;
    private readonly Hierarchy hierarchy;
    private readonly Metric metric;

    /// <summary>By edge, what is left after it.</summary>
    private readonly Dictionary<int, double> near = [];
    private readonly Dictionary<int, Climb> descents;
    private readonly Dictionary<int, double> fromVertex = [];

    public GoalBounds(RoadNetwork network, Hierarchy hierarchy, Goal goal, Metric metric)
    {
        this.network = network;
        this.hierarchy = hierarchy;
        this.metric = metric;
        descents = UpwardSearch.From(SearchNear(goal), hierarchy.Down, metric);
    }

    /// <summary>Infinite if no route leads on to the goal.</summary>
    public double After(RouteState state)
    {
        if (state.LastEdge == RouteState.NoEdge || state.Phase == RoutePhase.Leaving)
            return 0;
        if (near.TryGetValue(state.LastEdge, out double left))
            return left;
        return hierarchy.VertexAfter[state.LastEdge] is >= 0 and int vertex ? From(vertex) : double.PositiveInfinity;
    }

    private double From(int vertex)
    {
        if (fromVertex.TryGetValue(vertex, out double least))
            return least;
        least = descents.TryGetValue(vertex, out Climb descent) ? descent.Weight : double.PositiveInfinity;
        foreach (ref readonly Shortcut arc in hierarchy.Up[vertex])
            least = double.MinNative(least, metric.Of(arc) + From(arc.Other));
        fromVertex.Add(vertex, least);
        return least;
    }

    /// <summary>Fills <see cref="near"/>, and returns the vertices after the edges on its rim, which every other route must pass.</summary>
    private List<(int Vertex, double Left)> SearchNear(Goal goal)
    {
        Graph roads = network.Graph;
        var heap = new MinHeap();
        foreach ((int edge, double share) in goal.OnEdges)
            QueueEdgesBefore(edge, metric.Of((long)(share * roads.Cost[edge]), (long)(share * roads.Duration[edge])));
        foreach (Arc arc in goal.OnEdges.Length == 0 ? roads.Reversed.ArcsFrom(goal.Node) : [])
        {
            if (goal.AdmitsLocalRoads || !network.IsLocal(arc.Edge))
                heap.Push(0, arc.Edge);
        }

        List<(int Vertex, double Left)> rim = [];
        while (heap.Count > 0)
        {
            (long key, int edge) = heap.Pop();
            double left = BitConverter.Int64BitsToDouble(key);
            if (near.ContainsKey(edge))
                continue;
            if (near.Count >= NearEdges && hierarchy.VertexAfter[edge] >= 0)
            {
                rim.Add((hierarchy.VertexAfter[edge], left));
                continue;
            }

            near.Add(edge, left);
            QueueEdgesBefore(edge, left + metric.Of(roads.Cost[edge], roads.Duration[edge]));
        }

        return rim;

        // Only the local roads at a route's beginning lead on to other roads, and those have a bound of 0.
        void QueueEdgesBefore(int edge, double left)
        {
            foreach (Arc before in roads.Reversed.ArcsFrom(roads.Tail[edge]))
            {
                bool fitsPhase = network.IsLocal(edge) || !network.IsLocal(before.Edge);
                if (fitsPhase && !near.ContainsKey(before.Edge) && network.Rules.AllowsTurn(before.Edge, edge))
                    heap.Push(MinHeap.KeyOf(left), before.Edge);
            }
        }
    }
}
