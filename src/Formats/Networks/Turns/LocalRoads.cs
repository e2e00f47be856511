using VppWorker.Formats.Networks.Rules;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>
/// Completes what a map's tags say of local roads. A map marks the gate of a yard or the first street of a zone, and seldom the roads
/// behind it; and it marks the lanes of a rest area for customers, which a truck on its way is.
/// </summary>
internal sealed class LocalRoads
{
    /// <summary>The cost of a road that a search is not to take. Any number of them add up without overflow.</summary>
    private const long Shut = 1L << 36;

    private readonly RoadNetwork network;
    private readonly Graph graph;
    private readonly Passage?[] kinds;
    private readonly bool[] isLocal;

    private LocalRoads(RoadNetwork network, Passage?[] kinds)
    {
        this.network = network;
        this.kinds = kinds;
        graph = network.Graph;
        isLocal = new bool[graph.EdgeCount];
        for (int edge = 0; edge < isLocal.Length; edge++)
            isLocal[edge] = network.IsLocal(edge);
    }

    /// <summary>For each edge, whether it is local.</summary>
    public static bool[] Of(RoadNetwork network, Passage?[] kinds, List<int> stops)
    {
        var roads = new LocalRoads(network, kinds);
        bool[] isMain = roads.MainNodes();
        List<int> enclosed = [.. roads.Enclosed(roads.graph, isMain), .. roads.Enclosed(roads.graph.Reversed, isMain)];
        foreach (int edge in enclosed)
            roads.isLocal[edge] = true;

        List<int> lanes = [.. roads.LanesTo(stops, roads.graph), .. roads.LanesTo(stops, roads.graph.Reversed)];
        foreach (int edge in lanes)
            roads.isLocal[edge] = false;
        return roads.isLocal;
    }

    /// <summary>In each piece of the network, the longest set of roads that all lead to each other without a local one.</summary>
    private bool[] MainNodes()
    {
        var components = new StrongComponents(graph.Keeping(edge => !isLocal[edge]));
        double[] metres = new double[graph.NodeCount];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            if (!isLocal[edge] && components.Of(graph.Tail[edge]) == components.Of(graph.Head[edge]))
                metres[components.Of(graph.Tail[edge])] += network.MetresOf(edge);
        }

        RoadPieces pieces = network.Pieces;
        Dictionary<int, int> mainOfPiece = [];
        for (int component = 0; component < metres.Length; component++)
        {
            if (metres[component] > (mainOfPiece.TryGetValue(pieces.Of(component), out int best) ? metres[best] : 0))
                mainOfPiece[pieces.Of(component)] = component;
        }

        bool[] isMain = new bool[graph.NodeCount];
        for (int node = 0; node < isMain.Length; node++)
            isMain[node] = mainOfPiece.GetValueOrDefault(pieces.Of(node), -1) == components.Of(node);
        return isMain;
    }

    /// <summary>The edges that the main roads lead to only by way of a local one. A motorway that a map cuts off stays as it is.</summary>
    private IEnumerable<int> Enclosed(Graph direction, bool[] isMain)
    {
        bool[] byAll = direction.ReachedFrom(isMain, _ => true);
        bool[] byOthers = direction.ReachedFrom(isMain, edge => !isLocal[edge]);
        return Enumerable.Range(0, graph.EdgeCount)
            .Where(edge => byAll[direction.Tail[edge]] && !byOthers[direction.Tail[edge]] && kinds[edge]?.Class.IsFast != true);
    }

    /// <summary>The cheapest local edges from the other roads to each stop. A private road stays private.</summary>
    private IEnumerable<int> LanesTo(List<int> stops, Graph direction)
    {
        if (stops.Count == 0)
            return [];

        long[] cost = new long[graph.EdgeCount];
        bool[] isOnOtherRoad = new bool[graph.NodeCount];
        for (int edge = 0; edge < cost.Length; edge++)
        {
            cost[edge] = kinds[edge]?.Access == Access.Private ? Shut : graph.Cost[edge];
            isOnOtherRoad[direction.Head[edge]] |= !isLocal[edge];
        }

        var search = new PathSearch(new Graph(graph.NodeCount, direction.Tail, direction.Head, cost, cost, graph.ClosedToPlatoons));
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (isOnOtherRoad[node])
                search.AddRoot(node, 0);
        }

        return stops.Where(stop => search.GrowTo(stop) < Shut).SelectMany(search.PathBackFrom);
    }
}
