using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>
/// Stretches without a stop. A driver who may rest at the origin and at every stop can drive any route on which none of them is longer
/// than the driving between two breaks.
/// </summary>
internal sealed class StopGaps(Graph graph, bool[] isStop)
{
    /// <summary>The links of the route's longest stretch without a stop.</summary>
    public Range LongestOn(int[] route)
    {
        Range longest = 0..0;
        int first = 0;
        for (int end = 1; end <= route.Length; end++)
        {
            if (end < route.Length && !isStop[graph.Tail[route[end]]])
                continue;
            if (graph.DurationOf(route.AsSpan(first..end)) > graph.DurationOf(route.AsSpan(longest)))
                longest = first..end;
            first = end;
        }

        return longest;
    }

    /// <summary>Some route on which no stretch without a stop is longer than a limit, the given one if it will do; else null.</summary>
    public int[]? RouteWithin(long limit, int[] direct)
    {
        if (graph.DurationOf(direct.AsSpan(LongestOn(direct))) <= limit)
            return direct;

        // Dijkstra's search by the whole time, in which a junction is entered again whenever a stop lies less far behind.
        int destination = graph.Head[direct[^1]];
        List<(int Junction, long SinceStop, int Link, int Parent)> labels = [(graph.Tail[direct[0]], 0, -1, -1)];
        Dictionary<int, long> leastSinceStop = [];
        var heap = new MinHeap();
        heap.Push(0, 0);
        while (heap.Count > 0)
        {
            (long time, int index) = heap.Pop();
            (int junction, long sinceStop, _, _) = labels[index];
            if (junction == destination)
                return RouteTo(index);
            if (sinceStop >= leastSinceStop.GetValueOrDefault(junction, Units.Infinite))
                continue;
            leastSinceStop[junction] = sinceStop;
            foreach (Arc arc in graph.ArcsFrom(junction))
            {
                long driven = sinceStop + graph.Duration[arc.Edge];
                if (driven > limit)
                    continue;
                heap.Push(time + graph.Duration[arc.Edge], labels.Count);
                labels.Add((arc.Head, isStop[arc.Head] ? 0 : driven, arc.Edge, index));
            }
        }

        return null;

        int[] RouteTo(int last)
        {
            var route = new Stack<int>();
            for (int index = last; index > 0; index = labels[index].Parent)
                route.Push(labels[index].Link);
            return [.. route];
        }
    }
}
