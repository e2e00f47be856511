using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Search;

/// <summary>Splits trips into parts that have little to do with each other.</summary>
internal static class Grouping
{
    private const int MaxGroupSize = 3;

    /// <summary>
    /// Groups small enough for HT-AP. Trips are split at gaps in time, then by OCG again and again; where all head the same way, at the
    /// median of the coordinate or time in which they differ most.
    /// </summary>
    public static List<int[]> ForHubs(SearchProblem problem)
    {
        SearchTrip[] trips = problem.Trips;
        double metresPerMillisecond = Speed(trips);
        Func<SearchTrip, double>[] axes =
            [t => t.From.X, t => t.From.Y, t => t.To.X, t => t.To.Y, t => (t.Earliest - trips[0].Earliest) * metresPerMillisecond];
        var groups = new List<int[]>();
        var pending = new Stack<int[]>(OverlappingInTime(trips));
        while (pending.TryPop(out int[]? group))
        {
            if (group.Length < 2)
                continue;
            (int[] along, int[] against) = Ocg.Split(Array.ConvertAll(group, trip => trips[trip].Direction));
            if (against.Length > 0)
            {
                pending.Push(Array.ConvertAll(along, i => group[i]));
                pending.Push(Array.ConvertAll(against, i => group[i]));
            }
            else if (group.Length > MaxGroupSize)
            {
                Func<SearchTrip, double> widest = axes.MaxBy(
                    axis => group.Max(trip => axis(trips[trip])) - group.Min(trip => axis(trips[trip]))) ?? axes[0];
                int[] sorted = SortBy(group, trip => widest(trips[trip]));
                pending.Push(sorted[..(sorted.Length / 2)]);
                pending.Push(sorted[(sorted.Length / 2)..]);
            }
            else
            {
                groups.Add(group);
            }
        }

        return groups;
    }

    /// <summary>Parts of equal size by heading, cut at a random angle: OCG's idea, evened out so that no thread idles.</summary>
    public static int[][] ForLanes(int[] byHeading, int lanes, SplitMix random)
    {
        int cut = random.Below(byHeading.Length);
        return Deal<int>([.. byHeading.AsSpan(cut), .. byHeading.AsSpan(0, cut)], lanes);
    }

    public static T[][] Deal<T>(T[] items, int parts) =>
        [.. Enumerable.Range(0, parts).Select(part => items[(part * items.Length / parts)..((part + 1) * items.Length / parts)])];

    public static int[] ByHeading(SearchProblem problem) => SortBy(problem.AllTrips, trip => Heading(problem.Trips[trip].Direction));

    private static int[] SortBy(int[] trips, Func<int, double> key) => [.. trips.OrderBy(key)];

    /// <summary>Rises with the angle, from -1 to 3, without trigonometry.</summary>
    private static double Heading(Position direction)
    {
        double north = direction.Y / Math.Max(1, Math.Abs(direction.X) + Math.Abs(direction.Y));
        return direction.X >= 0 ? north : 2 - north;
    }

    /// <summary>A rough speed, to weigh a difference in time against one in place.</summary>
    private static double Speed(SearchTrip[] trips)
    {
        double metres = trips.Sum(trip => Math.Abs(trip.Direction.X) + Math.Abs(trip.Direction.Y));
        double milliseconds = trips.Sum(trip => (double)(trip.Latest - trip.Earliest));
        return metres / Math.Max(1, milliseconds);
    }

    private static IEnumerable<int[]> OverlappingInTime(SearchTrip[] trips)
    {
        int[] byStart = SortBy([.. Enumerable.Range(0, trips.Length)], trip => trips[trip].Earliest);
        int first = 0;
        while (first < byStart.Length)
        {
            long latest = trips[byStart[first]].Latest;
            int end = first + 1;
            for (; end < byStart.Length && trips[byStart[end]].Earliest <= latest; end++)
                latest = Math.Max(latest, trips[byStart[end]].Latest);
            yield return byStart[first..end];
            first = end;
        }
    }
}
