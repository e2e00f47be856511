using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>Tells which sharp turns are the only way into some road, or out of it.</summary>
internal sealed class NeededTurns
{
    // By edge, and without any of the sharp turns.
    private readonly bool[] isReached;
    private readonly bool[] leadsBack;

    public NeededTurns(RoadNetwork network, List<Hairpin> hairpins)
    {
        Graph turns = OtherTurns(network, hairpins);
        bool[] isMain = MainEdges(turns.Keeping(turn => !IsLocal(turns.Tail[turn]) && !IsLocal(turns.Head[turn])));

        // No route to a road leaves a local one on the way, and no route from it enters one.
        isReached = turns.ReachedFrom(isMain, turn => !IsLocal(turns.Tail[turn]) || IsLocal(turns.Head[turn]));
        leadsBack = turns.Reversed.ReachedFrom(isMain, turn => IsLocal(turns.Tail[turn]) || !IsLocal(turns.Head[turn]));

        bool IsLocal(int edge) => network.IsLocal(edge);
    }

    public bool IsNeeded(Hairpin hairpin) => hairpin.MayBeLifted && (!leadsBack[hairpin.Edges[0]] || !isReached[hairpin.Edges[^1]]);

    /// <summary>
    /// The network's edges as nodes, and the turns between them as edges. A turn through a gap is left out for all who come.
    /// </summary>
    private static Graph OtherTurns(RoadNetwork network, List<Hairpin> hairpins)
    {
        Graph graph = network.Graph;
        HashSet<long> sharp = [.. hairpins.Select(hairpin => KeyOf(hairpin.Edges[^2], hairpin.Edges[^1]))];
        RouteRules rules = network.Rules;
        List<int> tail = [];
        List<int> head = [];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            foreach (Arc next in graph.ArcsFrom(graph.Head[edge]))
            {
                if (!rules.AllowsTurn(edge, next.Edge) || sharp.Contains(KeyOf(edge, next.Edge)))
                    continue;
                tail.Add(edge);
                head.Add(next.Edge);
            }
        }

        return Graph.Unweighted(graph.EdgeCount, [.. tail], [.. head]);

        long KeyOf(int from, int to) => ((long)from * graph.EdgeCount) + to;
    }

    /// <summary>The largest set of edges that all lead to each other; none if no two do.</summary>
    private static bool[] MainEdges(Graph turns)
    {
        var components = new StrongComponents(turns);
        int[] sizes = new int[turns.NodeCount];
        for (int edge = 0; edge < sizes.Length; edge++)
            sizes[components.Of(edge)]++;
        int largest = Array.IndexOf(sizes, sizes.Max());

        bool[] isMain = new bool[sizes.Length];
        for (int edge = 0; edge < sizes.Length; edge++)
            isMain[edge] = sizes[largest] > 1 && components.Of(edge) == largest;
        return isMain;
    }
}
