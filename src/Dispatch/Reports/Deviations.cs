using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Tracking;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Reports;

/// <summary>
/// Writes what an estimate says into a trip's times. The result is what the driver would do with no further word: go on, keep the breaks,
/// and leave each stop at the time last given if that is still possible.
/// </summary>
internal static class Deviations
{
    /// <summary>Whether an estimate of a node on the way agrees with the plan.</summary>
    public static bool IsOnTime(TripTimes times, Sighting expected)
    {
        DateTimeOffset reaches = times.Schedule.ReachesNode(expected.Index);
        return expected.At > reaches - times.Easing.On(expected.Index - 1) - Report.Tolerance && expected.At < reaches + Report.Tolerance;
    }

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

    /// <summary>The trip as it is after an estimate of a node on the way. Earlier ones about the road beyond it no longer hold.</summary>
    public static TripTimes Expecting(TripTimes times, Sighting expected)
    {
        (Assignment trip, _, Schedule schedule, _) = times;
        int index = expected.Index;
        Schedule seenSo = schedule with { Delays = [.. schedule.Delays.Where(delay => delay.RouteIndex < index)] };
        TimeSpan late = expected.At - schedule.ReachesNode(index);
        seenSo = late > TimeSpan.Zero ? seenSo.WithMoreTimeOn(index - 1, late) : Hastened(seenSo, index, -late, trip.Trip);
        return times with
        {
            Trip = trip with { ReachedIndex = Math.Min(trip.ReachedIndex, index - 1) },
            Schedule = times.GoingOn(seenSo, index),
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
            TimeSpan gained = Times.Least(early, delay + TimeSpan.FromMilliseconds((long)((1 - Gap.LeastShareOfTime) * usual)));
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
