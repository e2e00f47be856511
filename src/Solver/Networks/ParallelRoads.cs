using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>Leaves one road from any node to another, without losing a road that some deadline might need.</summary>
internal static class ParallelRoads
{
    /// <summary>
    /// Keeps the cheapest of parallel roads as it is, and has each that is dearer but faster split in two by a node of its own. A local
    /// road never stands in for another. Returns the rows that are kept, in order of tail, then head.
    /// </summary>
    /// <param name="roads">The rows.</param>
    /// <param name="split">Replaces a row by its first half, and adds the second as the last row.</param>
    public static int[] Resolve(Growing<RoadRow> roads, Action<int> split)
    {
        int[] order = [.. Enumerable.Range(0, roads.Count)];
        order = OrderByEnds(roads, order);
        var kept = new List<int>(order.Length);
        int next = 0;
        while (next < order.Length)
        {
            int first = next;
            RoadRow road = roads[order[first]];
            while (next < order.Length && roads[order[next]].From == road.From && roads[order[next]].To == road.To)
                next++;
            if (next - first == 1)
                kept.Add(order[first]);
            else
                KeepThoseNeeded(order[first..next]);
        }

        return roads.Count > order.Length ? OrderByEnds(roads, [.. kept]) : [.. kept];

        void KeepThoseNeeded(int[] rows)
        {
            int[] parallel = [.. rows.OrderBy(row => (roads[row].Cost, roads[row].DurationSeconds, roads[row].ClosedToPlatoons))];
            kept.Add(parallel[0]);
            double fastest = roads[parallel[0]].DurationSeconds;
            double fastestForAll = roads[parallel[0]].IsLocal ? double.PositiveInfinity : fastest;
            foreach (int row in parallel.AsSpan(1))
            {
                RoadRow dearer = roads[row];
                if (dearer.DurationSeconds >= (dearer.IsLocal ? fastest : fastestForAll))
                    continue;
                fastest = Math.Min(fastest, dearer.DurationSeconds);
                fastestForAll = dearer.IsLocal ? fastestForAll : dearer.DurationSeconds;
                split(row);
                kept.AddRange(row, roads.Count - 1);
            }
        }
    }

    /// <summary>Two stable counting sorts: linear, however many roads meet at one node.</summary>
    private static int[] OrderByEnds(Growing<RoadRow> roads, int[] rows)
    {
        return SortBy(SortBy(rows, row => roads[row].To), row => roads[row].From);

        static int[] SortBy(int[] order, Converter<int, int> nodeOfRow)
        {
            int[] nodes = Array.ConvertAll(order, nodeOfRow);
            int[] next = new int[nodes.Length == 0 ? 0 : nodes.Max() + 2];
            int[] sorted = new int[order.Length];
            foreach (int node in nodes)
                next[node + 1]++;
            for (int node = 1; node < next.Length; node++)
                next[node] += next[node - 1];
            for (int i = 0; i < order.Length; i++)
            {
                sorted[next[nodes[i]]] = order[i];
                next[nodes[i]]++;
            }

            return sorted;
        }
    }
}
