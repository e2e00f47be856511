using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Bounds;

/// <summary>Dijkstra's search on some of a graph's links, at prices that change with every search. One thread owns it.</summary>
internal sealed class PricedRouter(Graph graph)
{
    private readonly MinHeap heap = new();
    private readonly long[] distance = new long[graph.NodeCount];

    /// <summary>For each junction, the place of the link by which it was reached.</summary>
    private readonly int[] reachedBy = new int[graph.NodeCount];

    /// <summary>For each junction, the place of the first link that leaves it.</summary>
    private readonly int[] firstFrom = new int[graph.NodeCount];
    private int[] links = [];
    private long[] prices = [];

    /// <summary>
    /// Takes the links to search, in which those that leave one junction stand together. The caller fills in their prices.
    /// </summary>
    public Span<long> PricesFor(int[] region)
    {
        links = region;
        if (prices.Length < region.Length)
            prices = new long[2 * region.Length];
        for (int place = region.Length - 1; place >= 0; place--)
        {
            firstFrom[graph.Tail[region[place]]] = place;
            distance[graph.Head[region[place]]] = Units.Infinite;
        }

        return prices.AsSpan(0, region.Length);
    }

    /// <summary>The price of the cheapest route, and the places of its links. Every link must lie on some route between the two.</summary>
    public (long Price, List<int> Places) Cheapest(int origin, int destination)
    {
        distance[origin] = 0;
        heap.Clear();
        heap.Push(0, origin);
        while (heap.Count > 0 && heap.MinKey < distance[destination])
        {
            (long price, int junction) = heap.Pop();
            if (price == distance[junction])
                Relax(junction);
        }

        List<int> places = [];
        for (int junction = destination; junction != origin; junction = graph.Tail[links[places[^1]]])
            places.Add(reachedBy[junction]);
        return (distance[destination], places);
    }

    private void Relax(int junction)
    {
        for (int place = firstFrom[junction]; place < links.Length && graph.Tail[links[place]] == junction; place++)
        {
            int head = graph.Head[links[place]];
            long price = distance[junction] + prices[place];
            if (price >= distance[head])
                continue;
            distance[head] = price;
            reachedBy[head] = place;
            heap.Push(price, head);
        }
    }
}
