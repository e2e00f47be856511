using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Admission;

/// <summary>The ways from some chosen roads to the stops near them, and back.</summary>
internal static class StopLanes
{
    /// <summary>A stop that is farther from the roads than this, in milliseconds, is not beside them.</summary>
    private const long Reach = 5 * 60_000;

    /// <summary>In a town, the search ends sooner.</summary>
    private const int MostEdges = 200;

    /// <summary>Enough for both directions of two roads.</summary>
    private const int MostLanes = 4;

    public static int[] Beside(bool[] isChosen, RoadNetwork network)
    {
        List<int> lanes = [];
        foreach (int stop in network.Stops)
        {
            if (LanesOf(stop, isChosen, network, isLeaving: true) is { Count: > 0 } waysOn)
                lanes.AddRange([.. waysOn, .. LanesOf(stop, isChosen, network, isLeaving: false)]);
        }

        return [.. lanes];
    }

    /// <summary>The fastest ways between a stop and the first chosen edges that they meet.</summary>
    private static List<int> LanesOf(int stop, bool[] isChosen, RoadNetwork network, bool isLeaving)
    {
        Graph graph = isLeaving ? network.Graph : network.Graph.Reversed;
        List<(int Edge, int Parent)> steps = [];
        HashSet<int> seen = [];
        var heap = new MinHeap();
        foreach (Arc arc in graph.ArcsFrom(stop))
            Queue(arc.Edge, parent: -1, time: 0);

        List<int> lanes = [];
        for (int found = 0; found < MostLanes && seen.Count < MostEdges && heap.Count > 0 && heap.MinKey <= Reach;)
        {
            (long time, int step) = heap.Pop();
            int edge = steps[step].Edge;
            if (isChosen[edge])
            {
                found++;
                for (int earlier = step; earlier >= 0; earlier = steps[earlier].Parent)
                    lanes.Add(steps[earlier].Edge);
                continue;
            }

            foreach (Arc next in graph.ArcsFrom(graph.Head[edge]))
            {
                if (isLeaving ? network.Rules.AllowsTurn(edge, next.Edge) : network.Rules.AllowsTurn(next.Edge, edge))
                    Queue(next.Edge, step, time);
            }
        }

        return lanes;

        // Edges leave the heap in order of the time at their ends, so the first way onto an edge is the fastest.
        void Queue(int edge, int parent, long time)
        {
            if (network.IsLocal(edge) || !seen.Add(edge))
                return;
            heap.Push(time + graph.Duration[edge], steps.Count);
            steps.Add((edge, parent));
        }
    }
}
