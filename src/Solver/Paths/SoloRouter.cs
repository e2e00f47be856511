using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>Routes for a vehicle that drives alone, as links between junctions. One thread owns it.</summary>
internal sealed class SoloRouter(LinkGraph links, Landmarks landmarks)
{
    /// <summary>Bounds the time and memory of one deadline search. Past it, the fastest route stands in.</summary>
    private const int MaxLabels = 2_000_000;

    private readonly Graph graph = links.Graph;
    private readonly PathSearch costFrom = new(links.Graph);
    private readonly PathSearch timeTo = new(links.Graph.ByDuration.Reversed);

    /// <summary>The cheapest route, and of those the fastest; null if there is none.</summary>
    public int[]? Cheapest(int origin, int destination)
    {
        costFrom.Run(origin, new Landmarks.Towards(landmarks, destination), target: destination);
        if (costFrom.DistanceTo(destination) == Units.Infinite)
            return null;
        timeTo.Run(destination, new CheapestLinksOnly(graph, costFrom), target: origin);
        return [.. timeTo.PathBackFrom(origin)];
    }

    /// <summary>The cheapest route within a driving time; if there is none, the fastest. Some route must exist.</summary>
    public int[] CheapestWithin(int origin, int destination, long maxDuration)
    {
        timeTo.Run(destination, default(Unguided), target: origin);
        if (timeTo.DistanceTo(origin) > maxDuration)
            return [.. timeTo.PathBackFrom(origin)];
        timeTo.Run(destination, default(Unguided), maxDuration);
        int[] fastest = [.. timeTo.PathBackFrom(origin)];
        costFrom.Run(origin, new InTimeOnly(timeTo), graph.CostOf(fastest));
        return SearchBackwards(origin, destination, maxDuration, fastest);
    }

    /// <summary>Labels leave the heap in order of cost, so one is worth extending only if it is the fastest yet at its node.</summary>
    private int[] SearchBackwards(int origin, int destination, long maxDuration, int[] fastest)
    {
        var timeFrom = new PathSearch(links.Graph.ByDuration);
        timeFrom.Run(origin, new ExactGuide(timeTo), maxDuration);
        var fastestAt = new Dictionary<int, long>();
        List<Label> labels = [new(destination, Cost: 0, Duration: 0, Link: -1, Next: -1)];
        var heap = new MinHeap();
        heap.Push(0, 0);
        while (heap.Count > 0 && labels.Count < MaxLabels)
        {
            int index = heap.Pop().Item;
            Label label = labels[index];
            if (label.Duration >= fastestAt.GetValueOrDefault(label.Node, Units.Infinite))
                continue;
            fastestAt[label.Node] = label.Duration;
            if (label.Node == origin)
                return RouteFrom(label, labels);

            foreach (Arc arc in graph.Reversed.ArcsFrom(label.Node))
            {
                var longer = new Label(arc.Head, label.Cost + arc.Cost, label.Duration + graph.Duration[arc.Edge], arc.Edge, index);
                if (longer.Duration + timeFrom.DistanceTo(arc.Head) > maxDuration || costFrom.DistanceTo(arc.Head) == Units.Infinite)
                    continue;
                heap.Push(longer.Cost + costFrom.DistanceTo(arc.Head), labels.Count);
                labels.Add(longer);
            }
        }

        return fastest;
    }

    private static int[] RouteFrom(Label first, List<Label> labels)
    {
        var route = new List<int>();
        for (Label label = first; label.Link >= 0; label = labels[label.Next])
            route.Add(label.Link);
        return [.. route];
    }

    /// <summary>A way from a node to the destination: its totals, its first link, and the label of the rest.</summary>
    private readonly record struct Label(int Node, long Cost, long Duration, int Link, int Next);

    /// <summary>Keeps a search on the reversed graph to links that lie on a cheapest route from the origin.</summary>
    private readonly struct CheapestLinksOnly(Graph graph, PathSearch costFrom) : IGuide
    {
        public long After(in Arc arc) =>
            costFrom.DistanceTo(arc.Head) + graph.Cost[arc.Edge] == costFrom.DistanceTo(graph.Head[arc.Edge]) ? 0 : Units.Infinite;
    }

    /// <summary>Keeps a search to junctions from which the destination can be reached in time.</summary>
    private readonly struct InTimeOnly(PathSearch timeTo) : IGuide
    {
        public long After(in Arc arc) => timeTo.DistanceTo(arc.Head) == Units.Infinite ? Units.Infinite : 0;
    }
}
