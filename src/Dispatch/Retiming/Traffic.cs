using System.Runtime.InteropServices;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>A vehicle on the edge at an index of its route. Those that enter and exit at the same times are together.</summary>
internal readonly record struct Passage(Vehicle Vehicle, int Index, long Entry, long Exit)
{
    public int Edge => Vehicle.Standing.Edges[Index];

    public static Passage Of(Vehicle vehicle, Schedule schedule, int index) =>
        new(vehicle, index, schedule.LeavingTimes[index], schedule.ReachingTime(index + 1));
}

/// <summary>Who passes an edge when. It lists only the edges that it is told to watch, since a report concerns few of a pool's.</summary>
internal sealed class Traffic(IReadOnlyCollection<Vehicle> vehicles)
{
    /// <summary>By edge, in order of entry.</summary>
    private readonly Dictionary<int, List<Passage>> rows = [];

    /// <summary>Adds the edges of these vehicles' routes. It takes one pass over the pool.</summary>
    public void Watch(IEnumerable<Vehicle> watched)
    {
        HashSet<int> edges = [.. watched.SelectMany(vehicle => vehicle.Standing.Edges).Where(edge => rows.TryAdd(edge, []))];
        if (edges.Count == 0)
            return;

        foreach (Vehicle vehicle in vehicles)
        {
            int[] route = vehicle.Standing.Edges;
            for (int index = 0; index < route.Length; index++)
            {
                if (edges.Contains(route[index]) && vehicle.MayJoinOn(index))
                    Insert(Passage.Of(vehicle, vehicle.Schedule, index));
            }
        }
    }

    /// <summary>Takes a watched vehicle off the road, from where its times can still be chosen.</summary>
    public void Lift(Vehicle vehicle)
    {
        foreach (Passage passage in PassagesAhead(vehicle))
        {
            List<Passage> row = rows[passage.Edge];
            row.RemoveAt(row.IndexOf(passage, FirstFrom(row, passage.Entry)));
        }
    }

    /// <summary>Puts a lifted vehicle back, with these times.</summary>
    public void Put(Vehicle vehicle, Schedule schedule)
    {
        vehicle.Schedule = schedule;
        foreach (Passage passage in PassagesAhead(vehicle))
            Insert(passage);
    }

    /// <summary>The passages of a watched edge that begin from one time to another, both included.</summary>
    public ReadOnlySpan<Passage> Entering(int edge, long from, long to)
    {
        List<Passage> row = rows[edge];
        int first = FirstFrom(row, from);
        int end = first;
        while (end < row.Count && row[end].Entry <= to)
            end++;
        return CollectionsMarshal.AsSpan(row)[first..end];
    }

    /// <summary>All who are on a watched edge just when this passage is.</summary>
    public List<Passage> TogetherWith(Passage passage)
    {
        List<Passage> together = [];
        foreach (Passage other in Entering(passage.Edge, passage.Entry, passage.Entry))
        {
            if (other.Exit == passage.Exit)
                together.Add(other);
        }

        return together;
    }

    /// <summary>The others who enter an edge ahead of a watched vehicle within some time of it, those who do so most often first.</summary>
    public List<Vehicle> Around(Vehicle vehicle, long within)
    {
        List<Vehicle> found = [];
        foreach (Passage passage in PassagesAhead(vehicle))
        {
            foreach (Passage other in Entering(passage.Edge, passage.Entry - within, passage.Entry + within))
                found.Add(other.Vehicle);
        }

        var meetings = found.Where(other => other != vehicle).CountBy(other => other);
        return [.. meetings.OrderByDescending(each => each.Value).Select(each => each.Key)];
    }

    private static IEnumerable<Passage> PassagesAhead(Vehicle vehicle)
    {
        int count = vehicle.Standing.Edges.Length;
        for (int index = vehicle.Ahead?.First ?? count; index < count; index++)
        {
            if (vehicle.MayJoinOn(index))
                yield return Passage.Of(vehicle, vehicle.Schedule, index);
        }
    }

    private static int FirstFrom(List<Passage> row, long entry)
    {
        int low = 0;
        int high = row.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (row[middle].Entry < entry)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private void Insert(Passage passage)
    {
        List<Passage> row = rows[passage.Edge];
        row.Insert(FirstFrom(row, passage.Entry + 1), passage);
    }
}
