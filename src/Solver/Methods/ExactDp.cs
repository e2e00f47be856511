using System.Numerics;
using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Methods.Merging;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods;

/// <summary>
/// Takise's exact programme for trips to one node t (section 2.3.2). The optimum is f(all trips, t) of <see cref="SubsetCosts"/>, and
/// the routes are read back from the merges and moves that gave it. On an edge closed to platoons everyone pays in full.
/// </summary>
internal sealed class ExactDp
{
    private const int NoEdge = -1;

    private readonly Subgraph corridors;
    private readonly SubsetCosts costs;
    private readonly int[] starts;
    private readonly int[][] routes;

    private ExactDp(Subgraph corridors, SubsetCosts costs, int[] starts)
    {
        this.corridors = corridors;
        this.costs = costs;
        this.starts = starts;
        routes = new int[starts.Length][];
    }

    public static Solution Solve(CommonEnd trips, double eta, Workers workers = default)
    {
        var rates = new Rates(eta);
        Limits.RequireTrips(trips.Starts.Length, Limits.ExactTrips, "ap or auto");
        var corridors = new Subgraph(trips.Graph, UsefulNodes(trips, rates, workers.Cancellation));
        Graph graph = corridors.Graph;
        Limits.RequireExactFits(trips.Starts.Length, graph.NodeCount);

        int[] starts = Array.ConvertAll(trips.Starts, start => corridors.NodeOf[start]);
        int end = corridors.NodeOf[trips.End];
        var costs = new SubsetCosts(graph, rates, graph.ClosedToPlatoons, workers);
        var search = new PathSearch(graph);
        foreach (int start in starts)
            costs.Add(new StartDistances(search.GrowFrom(start)), [end]);

        var solved = new ExactDp(corridors, costs, starts);
        int allTrips = (1 << starts.Length) - 1;
        solved.ReadRoutes(allTrips, end, onward: []);
        return trips.Finish(solved.routes, costs.OfAll[end]);
    }

    private static bool[] UsefulNodes(CommonEnd trips, Rates rates, CancellationToken cancellation)
    {
        bool[] useful = new bool[trips.Graph.NodeCount];
        var forward = new PathSearch(trips.Graph);
        var backward = new PathSearch(trips.Graph.Reversed);
        foreach (int start in trips.Starts)
        {
            cancellation.ThrowIfCancellationRequested();
            forward.Start(start);
            long direct = forward.GrowTo(trips.End);
            forward.GrowWithin(rates.LongestUseful(direct, vehicles: 1));
            foreach (int node in new StartDistances(forward).CorridorTo([trips.End], rates, backward))
                useful[node] = true;
        }

        return useful;
    }

    /// <summary>Finds the routes of a subset that is together at a node, and drives <paramref name="onward"/> from there.</summary>
    private void ReadRoutes(int subset, int node, int[] onward)
    {
        (int formedAt, List<int> together) = TraceBack(subset, node);
        int[] route = [.. together, .. onward];
        if (BitOperations.IsPow2(subset))
        {
            routes[BitOperations.TrailingZeroCount(subset)] = route;
            return;
        }

        int part = MergedPart(subset, formedAt);
        ReadRoutes(part, formedAt, route);
        ReadRoutes(subset ^ part, formedAt, route);
    }

    /// <summary>
    /// Goes back along the moves that explain f to the node where the subset was formed, and returns the path from there in edges of the
    /// whole graph. It goes breadth first, so as not to circle on edges that cost nothing.
    /// </summary>
    private (int FormedAt, List<int> Path) TraceBack(int subset, int node)
    {
        Graph graph = corridors.Graph;
        double[] row = costs[subset];
        int vehicles = BitOperations.PopCount((uint)subset);
        Dictionary<int, int> edgeOutOf = new() { [node] = NoEdge };
        Queue<int> open = [];
        int at = node;
        while (!IsFormedAt(subset, at))
        {
            foreach (Arc back in graph.Reversed.ArcsFrom(at))
            {
                if (row[back.Head] + costs.CostOf(back, vehicles) == row[at] && edgeOutOf.TryAdd(back.Head, back.Edge))
                    open.Enqueue(back.Head);
            }

            at = open.Dequeue();
        }

        List<int> path = [];
        for (int edge = edgeOutOf[at]; edge != NoEdge; edge = edgeOutOf[graph.Head[edge]])
            path.Add(corridors.WholeEdge[edge]);
        return (at, path);
    }

    /// <summary>One trip is formed at its start, and several where two parts merge.</summary>
    private bool IsFormedAt(int subset, int node) =>
        BitOperations.IsPow2(subset) ? node == starts[BitOperations.TrailingZeroCount(subset)] : MergedPart(subset, node) != 0;

    /// <summary>One of two parts whose merger at the node explains f, or 0.</summary>
    private int MergedPart(int subset, int node)
    {
        int allButFirst = subset & (subset - 1);
        for (int part = allButFirst; part > 0; part = (part - 1) & allButFirst)
        {
            if (costs[part][node] + costs[subset ^ part][node] == costs[subset][node])
                return part;
        }

        return 0;
    }
}
