using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Reports;

/// <summary>
/// Writes what a report says into an assignment. The result is what the driver would do with no further word: go on, keep the breaks,
/// and leave each stop at the time last given if that is still possible. Its platoons and its share are not yet put right.
/// </summary>
internal static class Deviations
{
    /// <summary>A vehicle that is early is taken to have gained no more than this share of an edge's time on it.</summary>
    private const double MostGainOnEdge = 0.25;

    /// <summary>Whether a sighting on the way agrees with the plan.</summary>
    public static bool IsOnTime(Assignment trip, Schedule schedule, Sighting seen, DateTimeOffset now)
    {
        // A time ahead is when the vehicle expects to arrive. One that has come may be any moment of a wait.
        bool mayBeStanding = seen.At <= now || trip.ReachedIndex >= seen.Index;
        DateTimeOffset reaches = schedule.ReachesNode(seen.Index);
        DateTimeOffset first = reaches - trip.Easing.On(seen.Index - 1);
        DateTimeOffset last = mayBeStanding ? schedule.LeavesNode(seen.Index) : reaches;
        return seen.At > first - Report.Tolerance && seen.At < last + Report.Tolerance;
    }

    /// <summary>
    /// Whether the plan has the vehicle waiting at a node at a time. The plan agrees with the last report, so one that was sent then
    /// shows that the vehicle had got there, although it caused no revision.
    /// </summary>
    public static bool WasWaitingAt(Schedule schedule, int index, DateTimeOffset time) =>
        schedule.Waits.Any(wait => wait.RouteIndex == index) && time >= schedule.ReachesNode(index) && time <= schedule.LeavesNode(index);

    /// <summary>The trip as it is if it cannot leave before a time. What it had reported from the road no longer holds.</summary>
    public static Assignment Held(Assignment trip, Schedule schedule, DateTimeOffset readyAt, double timeMargin)
    {
        Schedule held = schedule with { Departure = Times.Later(schedule.Departure, readyAt), Delays = [] };
        Assignment moved = trip.Rescheduled(GoingOn(held, from: 1, trip, schedule), easing: [], timeMargin);
        return moved.ReadyFrom(readyAt) with { ReachedIndex = 0 };
    }

    /// <summary>The trip as it is after a sighting on the way. Earlier reports about the road beyond it no longer hold.</summary>
    public static Assignment Sighted(Assignment trip, Schedule schedule, Sighting seen, DateTimeOffset now, double timeMargin)
    {
        int index = seen.Index;
        bool isStanding = trip.ReachedIndex == index && seen.At > schedule.LeavesNode(index) && IsStopOnTheWay(schedule, index);
        Schedule seenSo = schedule with { Delays = [.. schedule.Delays.Where(delay => delay.RouteIndex < index)] };
        TimeSpan late = seen.At - schedule.ReachesNode(index);
        if (isStanding)
            seenSo = WithWait(seenSo, index, late);
        else
            seenSo = late > TimeSpan.Zero ? WithMoreTimeOn(seenSo, index - 1, late) : Hastened(seenSo, index, -late, trip);

        // Easing on an edge whose time the report has changed is part of that time now.
        List<Delay> easing =
        [
            .. trip.Easing.Where(eased =>
                eased.RouteIndex < index && seenSo.Delays.On(eased.RouteIndex) == schedule.Delays.On(eased.RouteIndex)),
        ];

        // A time ahead is only expected, also where the trip has yet to leave.
        bool hasReached = seen.At <= now;
        Assignment moved = trip.Rescheduled(GoingOn(seenSo, isStanding ? index + 1 : index, trip, schedule), easing, timeMargin);
        return moved with { ReachedIndex = hasReached ? index : Math.Min(trip.ReachedIndex, index - 1) };
    }

    private static bool IsStopOnTheWay(Schedule schedule, int index) =>
        index < schedule.Edges.Length && schedule.Network.IsStop(schedule.NodeAt(index));

    /// <summary>Fits the waits from an index on to the new times.</summary>
    private static Schedule GoingOn(Schedule schedule, int from, Assignment trip, Schedule planned)
    {
        foreach (Wait wait in planned.Waits.Where(wait => wait.RouteIndex >= from))
        {
            TimeSpan needed = wait.Duration - SpareWaits.SpareOf(wait.Duration, wait.Reason, trip.Driver);
            TimeSpan untilPlanned = planned.LeavesNode(wait.RouteIndex) - schedule.ReachesNode(wait.RouteIndex);
            schedule = WithWait(schedule, wait.RouteIndex, untilPlanned > needed ? untilPlanned : needed);
        }

        return schedule;
    }

    /// <summary>Takes the time from as near to the sighting as is credible, so that most of what was driven stays as it was.</summary>
    private static Schedule Hastened(Schedule schedule, int index, TimeSpan early, Assignment trip)
    {
        for (int edge = index - 1; edge >= 0 && early > TimeSpan.Zero; edge--)
        {
            TimeSpan delay = schedule.Delays.On(edge);
            long usual = Units.ToMilliseconds(schedule.DrivingTimeOf(edge..(edge + 1)) - delay);
            TimeSpan gained = Times.Least(early, delay + TimeSpan.FromMilliseconds((long)(MostGainOnEdge * usual)));
            schedule = WithMoreTimeOn(schedule, edge, -gained);
            early -= gained;
            if (schedule.Waits.FirstOrDefault(wait => wait.RouteIndex == edge) is not { } wait)
                continue;

            TimeSpan skipped = Times.Least(early, SpareWaits.SpareOf(wait.Duration, wait.Reason, trip.Driver));
            schedule = WithWait(schedule, edge, wait.Duration - skipped);
            early -= skipped;
        }

        return schedule.LaterBy(-early);
    }

    private static Schedule WithMoreTimeOn(Schedule schedule, int index, TimeSpan more)
    {
        IEnumerable<Delay> delays = schedule.Delays
            .Where(delay => delay.RouteIndex != index)
            .Append(new Delay(index, schedule.Delays.On(index) + more));
        return schedule with { Delays = [.. delays.Where(delay => delay.Duration != TimeSpan.Zero).OrderBy(delay => delay.RouteIndex)] };
    }

    private static Schedule WithWait(Schedule schedule, int index, TimeSpan duration)
    {
        IEnumerable<Wait> waits = schedule.Waits.Where(wait => wait.RouteIndex != index).Append(new Wait(index, duration));
        return schedule with { Waits = [.. waits.Where(wait => wait.Duration > TimeSpan.Zero).OrderBy(wait => wait.RouteIndex)] };
    }
}
