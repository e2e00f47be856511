using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>Compares, cuts and edits schedules.</summary>
internal static class ScheduleParts
{
    /// <summary>Whether two schedules of one route leave and reach every node at the same times.</summary>
    public static bool HasSameTimesAs(this Schedule schedule, Schedule other) =>
        schedule.LeavingTimes.SequenceEqual(other.LeavingTimes) && schedule.Delays.SequenceEqual(other.Delays);

    /// <summary>Some edges that are driven whole, as a schedule of their own.</summary>
    public static Schedule Part(this Schedule schedule, Range edges)
    {
        int first = edges.Start.Value;
        int end = edges.End.Value;
        IEnumerable<Wait> waits = schedule.Waits.Where(wait => first < wait.RouteIndex && wait.RouteIndex < end);
        IEnumerable<Delay> delays = schedule.Delays.Where(delay => first <= delay.RouteIndex && delay.RouteIndex < end);
        return new Schedule(schedule.Network, schedule.NodeAt(first), schedule.Edges[edges])
        {
            Departure = schedule.LeavesNode(first),
            Waits = [.. waits.Select(wait => wait with { RouteIndex = wait.RouteIndex - first })],
            Delays = [.. delays.Select(delay => delay with { RouteIndex = delay.RouteIndex - first })],
        };
    }

    /// <summary>Its waits and its driving, for a driver who stands at its origin from some time on, in Unix milliseconds.</summary>
    public static Stint[] StintsSince(this Schedule schedule, long since)
    {
        var stints = new Stint[schedule.Waits.Count + 1];
        for (int index = 0, from = 0; index < stints.Length; index++)
        {
            int end = index < schedule.Waits.Count ? schedule.Waits[index].RouteIndex : schedule.Edges.Length;
            long leaves = schedule.LeavingTimes[from];
            stints[index] = new Stint(leaves - since, schedule.ReachingTime(end) - leaves);
            (from, since) = (end, schedule.ReachingTime(end));
        }

        return stints;
    }

    public static Schedule WithMoreTimeOn(this Schedule schedule, int index, TimeSpan more)
    {
        IEnumerable<Delay> delays = schedule.Delays
            .Where(delay => delay.RouteIndex != index)
            .Append(new Delay(index, schedule.Delays.On(index) + more));
        return schedule with { Delays = [.. delays.Where(delay => delay.Duration != TimeSpan.Zero).OrderBy(delay => delay.RouteIndex)] };
    }

    /// <summary>The schedule with this wait at a stop, in place of any that it had there.</summary>
    public static Schedule WithWait(this Schedule schedule, int index, TimeSpan duration)
    {
        IEnumerable<Wait> waits = schedule.Waits.Where(wait => wait.RouteIndex != index).Append(new Wait(index, duration));
        return schedule with { Waits = [.. waits.Where(wait => wait.Duration > TimeSpan.Zero).OrderBy(wait => wait.RouteIndex)] };
    }

    /// <summary>The extra time on the edge at an index of the route.</summary>
    public static TimeSpan On(this IReadOnlyList<Delay> delays, int index)
    {
        TimeSpan time = TimeSpan.Zero;
        for (int i = 0; i < delays.Count; i++)
            time += delays[i].RouteIndex == index ? delays[i].Duration : TimeSpan.Zero;
        return time;
    }
}
