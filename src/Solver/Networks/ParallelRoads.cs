namespace VppWorker.Solver.Networks;

/// <summary>Leaves one road from any node to another, without losing a road that some deadline might need.</summary>
internal static class ParallelRoads
{
    /// <summary>
    /// Keeps the cheapest of parallel roads as it is, and has each that is dearer but faster split in two by a node of its own. A local
    /// road never stands in for another. Returns the roads in order of tail, then head.
    /// </summary>
    public static List<Road> Resolve(List<Road> roads, int nodeCount, Func<Road, (Road First, Road Second)> split)
    {
        var kept = new List<Road>(roads.Count);
        var parallel = new List<Road>();
        bool anySplit = false;
        int[] order = OrderByEnds(roads, nodeCount);
        int next = 0;
        while (next < order.Length)
        {
            Road road = roads[order[next]];
            parallel.Clear();
            while (next < order.Length && roads[order[next]].From == road.From && roads[order[next]].To == road.To)
            {
                parallel.Add(roads[order[next]]);
                next++;
            }

            if (parallel.Count > 1)
                parallel = [.. parallel.OrderBy(r => r.Cost).ThenBy(r => r.DurationSeconds).ThenBy(r => r.ClosedToPlatoons)];

            kept.Add(parallel[0]);
            double fastest = parallel[0].DurationSeconds;
            double fastestForAll = parallel[0].IsLocal ? double.PositiveInfinity : fastest;
            for (int dearer = 1; dearer < parallel.Count; dearer++)
            {
                double seconds = parallel[dearer].DurationSeconds;
                if (seconds >= (parallel[dearer].IsLocal ? fastest : fastestForAll))
                    continue;
                fastest = Math.Min(fastest, seconds);
                fastestForAll = parallel[dearer].IsLocal ? fastestForAll : seconds;
                (Road first, Road second) = split(parallel[dearer]);
                kept.AddRange(first, second);
                anySplit = true;
            }
        }

        return anySplit ? [.. kept.OrderBy(road => road.From).ThenBy(road => road.To)] : kept;
    }

    /// <summary>Two stable counting sorts: linear, however many roads meet at one node.</summary>
    private static int[] OrderByEnds(List<Road> roads, int nodeCount)
    {
        int[] byHead = SortBy([.. Enumerable.Range(0, roads.Count)], [.. roads.Select(road => road.To)]);
        return SortBy(byHead, [.. roads.Select(road => road.From)]);

        int[] SortBy(int[] order, int[] nodeOf)
        {
            int[] next = new int[nodeCount + 1];
            int[] sorted = new int[order.Length];
            foreach (int node in nodeOf)
                next[node + 1]++;
            for (int node = 0; node < nodeCount; node++)
                next[node + 1] += next[node];
            foreach (int road in order)
            {
                int node = nodeOf[road];
                sorted[next[node]] = road;
                next[node]++;
            }

            return sorted;
        }
    }
}
