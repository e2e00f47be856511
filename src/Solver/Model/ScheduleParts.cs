using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>Compares, cuts and describes schedules.</summary>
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

    /// <summary>One of the schedule's waits as a plan shows it.</summary>
    public static Wait Described(this Schedule schedule, Wait wait, WaitReason reason) => wait with
    {
        Reason = reason,
        Start = schedule.ReachesNode(wait.RouteIndex),
        End = schedule.LeavesNode(wait.RouteIndex),
        StopName = schedule.Network.StopNameOf(schedule.NodeAt(wait.RouteIndex)),
    };

    /// <summary>The extra time on the edge at an index of the route.</summary>
    public static TimeSpan On(this IReadOnlyList<Delay> delays, int index)
    {
        TimeSpan time = TimeSpan.Zero;
        for (int i = 0; i < delays.Count; i++)
            time += delays[i].RouteIndex == index ? delays[i].Duration : TimeSpan.Zero;
        return time;
    }
}
