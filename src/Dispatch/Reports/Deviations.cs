using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Reports;

/// <summary>
/// Writes what a report says into a trip's times. The result is what the driver would do with no further word: go on, keep the breaks,
/// and leave each stop at the time last given if that is still possible.
/// </summary>
internal static class Deviations
{
    /// <summary>A vehicle that is early is taken to have gained no more than this share of an edge's time on it.</summary>
    private const double MostGainOnEdge = 0.25;

    /// <summary>Whether a sighting on the way agrees with the plan.</summary>
    public static bool IsOnTime(TripTimes times, Sighting seen, DateTimeOffset now)
    {
        Schedule schedule = times.Schedule;

        // A time ahead is when the vehicle expects to arrive. One that has come may be any moment of a wait.
        bool mayBeStanding = seen.At <= now || times.Trip.ReachedIndex >= seen.Index;
        DateTimeOffset reaches = schedule.ReachesNode(seen.Index);
        DateTimeOffset first = reaches - times.Easing.On(seen.Index - 1);
        DateTimeOffset last = mayBeStanding ? schedule.LeavesNode(seen.Index) : reaches;
        return seen.At > first - Report.Tolerance && seen.At < last + Report.Tolerance;
    }

    /// <summary>
    /// Whether the plan has the vehicle waiting at a node at a time. The plan agrees with the last report, so one that was sent then
    /// shows that the vehicle had got there, although it caused no revision.
    /// </summary>
    public static bool WasWaitingAt(Schedule schedule, int index, DateTimeOffset time) =>
        schedule.Waits.Any(wait => wait.RouteIndex == index) && time >= schedule.ReachesNode(index) && time <= schedule.LeavesNode(index);

    /// <summary>The trip as it is if it is at its origin, and cannot leave before a time.</summary>
    /// <param name="times">The trip.</param>
    /// <param name="readyAt">The end of its late start.</param>
    /// <param name="toldBy">If it is ready sooner than it was, it still cannot leave before this.</param>
    public static TripTimes StartingLate(TripTimes times, DateTimeOffset readyAt, DateTimeOffset toldBy)
    {
        Assignment trip = times.Trip;
        Duty old = times.Duty;
        long notBefore = Math.Min(old.Earliest, Units.CeilingMilliseconds(toldBy));
        var duty = new Duty(old.Request.NotLeavingBefore(Times.UpToMillisecond(readyAt)), old.Terms, old.Origin, notBefore, old.Approach);
        return (readyAt > times.Schedule.Departure ? times with { Trip = trip with { ReachedIndex = 0 } } : times).Under(duty);
    }

    /// <summary>The trip as it is after a sighting on the way. Earlier reports about the road beyond it no longer hold.</summary>
    public static TripTimes Sighted(TripTimes times, Sighting seen, DateTimeOffset now)
    {
        (Assignment trip, _, Schedule schedule, _) = times;
        int index = seen.Index;
        bool isStanding = trip.ReachedIndex == index && seen.At > schedule.LeavesNode(index) && schedule.IsStopAt(index);
        Schedule seenSo = schedule with { Delays = [.. schedule.Delays.Where(delay => delay.RouteIndex < index)] };
        TimeSpan late = seen.At - schedule.ReachesNode(index);
        if (isStanding)
            seenSo = seenSo.WithWait(index, late);
        else
            seenSo = late > TimeSpan.Zero ? seenSo.WithMoreTimeOn(index - 1, late) : Hastened(seenSo, index, -late, trip.Trip);

        // A time ahead is only expected, also where the trip has yet to leave.
        bool hasReached = seen.At <= now;
        return times with
        {
            Trip = trip with { ReachedIndex = hasReached ? index : Math.Min(trip.ReachedIndex, index - 1) },
            Schedule = times.GoingOn(seenSo, isStanding ? index + 1 : index),
            FixedUntil = index,

            // Easing on an edge whose time the report has changed is part of that time now.
            Easing =
            [
                .. times.Easing.Where(eased =>
                    eased.RouteIndex < index && seenSo.Delays.On(eased.RouteIndex) == schedule.Delays.On(eased.RouteIndex)),
            ],
        };
    }

    /// <summary>Takes the time from as near to the sighting as is credible, so that most of what was driven stays as it was.</summary>
    private static Schedule Hastened(Schedule schedule, int index, TimeSpan early, PlannedTrip told)
    {
        for (int edge = index - 1; edge >= 0 && early > TimeSpan.Zero; edge--)
        {
            TimeSpan delay = schedule.Delays.On(edge);
            long usual = schedule.MillisecondsOn(edge) - Units.ToMilliseconds(delay);
            TimeSpan gained = Times.Least(early, delay + TimeSpan.FromMilliseconds((long)(MostGainOnEdge * usual)));
            schedule = schedule.WithMoreTimeOn(edge, -gained);
            early -= gained;
            if (schedule.Waits.FirstOrDefault(wait => wait.RouteIndex == edge) is not { } wait)
                continue;

            TimeSpan skipped = Times.Least(early, wait.Duration - told.NeededAt(edge));
            schedule = schedule.WithWait(edge, wait.Duration - skipped);
            early -= skipped;
        }

        return schedule.LaterBy(-early);
    }
}
