using VppWorker.Solver.Networks;
using VppWorker.Solver.Tables;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>Tells which sharp turns are the only way into some road, or out of it.</summary>
internal sealed class NeededTurns
{
    // By edge, and without any of the sharp turns.
    private readonly bool[] isReached;
    private readonly bool[] leadsBack;

    public NeededTurns(RoadNetwork network, List<Hairpin> hairpins)
    {
        bool[] isMain = MainEdges(OtherTurns(network, hairpins, edge => !IsLocal(edge)));
        LargeHeap.ReleaseAfter(network.EdgeCount);
        Graph turns = OtherTurns(network, hairpins, _ => true);

        // No route to a road leaves a local one on the way, and no route from it enters one.
        isReached = turns.ReachedFrom(isMain, turn => !IsLocal(turns.Tail[turn]) || IsLocal(turns.Head[turn]));
        leadsBack = turns.Reversed.ReachedFrom(isMain, turn => IsLocal(turns.Tail[turn]) || !IsLocal(turns.Head[turn]));

        bool IsLocal(int edge) => network.IsLocal(edge);
    }

    public bool IsNeeded(Hairpin hairpin) => hairpin.MayBeLifted && (!leadsBack[hairpin.Edges[0]] || !isReached[hairpin.Edges[^1]]);

    /// <summary>
    /// The network's edges as nodes, and the turns between some of them as edges. A turn through a gap is left out for all who come.
    /// </summary>
    private static Graph OtherTurns(RoadNetwork network, List<Hairpin> hairpins, Func<int, bool> isTaken)
    {
        Graph graph = network.Graph;
        HashSet<long> sharp = [.. hairpins.Select(hairpin => KeyOf(hairpin.Edges[^2], hairpin.Edges[^1]))];
        RouteRules rules = network.Rules;
        var tail = new Growing<int>();
        var head = new Growing<int>();
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            foreach (Arc next in graph.ArcsFrom(graph.Head[edge]))
            {
                if (!isTaken(edge) || !isTaken(next.Edge) || !rules.AllowsTurn(edge, next.Edge) || sharp.Contains(KeyOf(edge, next.Edge)))
                    continue;
                tail.Add(edge);
                head.Add(next.Edge);
            }
        }

        return Graph.Unweighted(graph.EdgeCount, tail.Flat, head.Flat);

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
