using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>
/// Finds the nodes w where a group on its way from v to t could gain by meeting another: those where its detour
/// d(v,w) + d(w,t) - d(v,t) costs less than the (1 - eta) d(w,t) that merging saves. The way to such a node leads through such nodes
/// only, so a search by detour stops at the others.
/// </summary>
internal sealed class DetourSearch
{
    private readonly Graph graph;
    private readonly Rates rates;
    private readonly MinHeap heap = new();
    private readonly long[] detour;
    private readonly int[] edgeInto;
    private readonly int[] found;
    private int foundCount;

    public DetourSearch(Graph graph, Rates rates)
    {
        this.graph = graph;
        this.rates = rates;
        edgeInto = new int[graph.NodeCount];
        found = new int[graph.NodeCount];
        detour = new long[graph.NodeCount];
        detour.AsSpan().Fill(Units.Infinite);
    }

    private ReadOnlySpan<int> Found => found.AsSpan(0, foundCount);

    public long DetourAt(int node) => detour[node];

    /// <summary>The nodes, given a search from t on the reversed graph.</summary>
    public ReadOnlySpan<int> Search(int start, int vehicles, PathSearch toEnd)
    {
        long radius = Begin(start, vehicles, toEnd);
        long[] remaining = toEnd.Distance;
        double rate = rates.Of(vehicles);
        double lead = rates.Lead;
        detour[start] = 0;
        edgeInto[start] = -1;
        found[foundCount++] = start;
        heap.Push(0, start);
        while (heap.Count > 0)
        {
            (long key, int node) = heap.Pop();
            if (key > detour[node])
                continue;
            long drivenLessDirect = key - remaining[node];
            foreach (Arc arc in graph.ArcsFrom(node))
            {
                long left = remaining[arc.Head];
                long through = drivenLessDirect + arc.Cost + left;
                long known = detour[arc.Head];
                if (through >= known || left > radius || rate * through >= lead * left)
                    continue;
                if (known == Units.Infinite)
                    found[foundCount++] = arc.Head;
                detour[arc.Head] = through;
                edgeInto[arc.Head] = arc.Edge;
                heap.Push(through, arc.Head);
            }
        }

        return Found;
    }

    /// <summary>The same nodes for one trip whose distances are known, without a search, and so without paths.</summary>
    public ReadOnlySpan<int> Scan(int start, StartDistances known, PathSearch toEnd)
    {
        long radius = Begin(start, vehicles: 1, toEnd);
        long[] driven = known.Distance;
        long[] remaining = toEnd.Distance;
        long direct = remaining[start];
        double lead = rates.Lead;
        foreach (int node in known.NearestFirst)
        {
            if (driven[node] > radius)
                break;
            long length = driven[node] + remaining[node];
            if (length <= radius && Rates.Alone * (length - direct) < lead * remaining[node])
            {
                detour[node] = length - direct;
                found[foundCount++] = node;
            }
        }

        return Found;
    }

    /// <summary>The cheapest path from the last search's start to a node that it found.</summary>
    public List<int> PathTo(int node)
    {
        List<int> edges = [];
        for (int edge = edgeInto[node]; edge >= 0; edge = edgeInto[graph.Tail[edge]])
            edges.Add(edge);
        edges.Reverse();
        return edges;
    }

    /// <summary>Forgets the last group, grows the search from t to the radius within which this one can gain, and returns that.</summary>
    private long Begin(int start, int vehicles, PathSearch toEnd)
    {
        foreach (int node in Found)
            detour[node] = Units.Infinite;
        foundCount = 0;
        long radius = rates.LongestUseful(toEnd.Distance[start], vehicles);
        toEnd.GrowWithin(radius);
        return radius;
    }
}
