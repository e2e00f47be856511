using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Timing;

/// <summary>
/// The one place where a trip's times become its figures. Those that depend on its platoons, such as its cost and share, then come from
/// a <see cref="Settlement"/>.
/// </summary>
internal static class Figures
{
    /// <summary>The price of a trip's time, less that of driving alone.</summary>
    public static Cost TimeCostOf(Duty duty, Schedule schedule, Baseline alone) =>
        duty.Prices.TimeOf(duty.Asked, schedule.LeavingTimes[0], schedule.LeavingTimes[^1]) - SoloTimeCostOf(duty, alone);

    /// <param name="trip">Gives what no schedule changes, such as the ids.</param>
    /// <param name="duty">What its times depend on.</param>
    /// <param name="schedule">Its route and times.</param>
    /// <param name="easing">The part of its delays that is chosen.</param>
    /// <param name="alone">What it is measured against.</param>
    public static PlannedTrip Of(PlannedTrip trip, Duty duty, Schedule schedule, IReadOnlyList<Delay> easing, Baseline alone)
    {
        long ready = Math.Min(duty.Earliest, schedule.LeavingTimes[0]);
        trip = trip with
        {
            SoloCost = alone.Road.Figure,
            SoloDuration = TimeSpan.FromMilliseconds(alone.Arrival - ready),
            DetourCost = (schedule.RoadCost - alone.Road).Figure,
            DistanceMetres = schedule.LengthOf(..).Metres,
        };
        if (!schedule.IsTimed)
            return trip;

        (Timeline timeline, Margin kept) = duty.TimelineOf(schedule, easing);
        TimelineEntry[] entries = timeline.EntriesAfter(0);
        TimeSpan wait = schedule.Departure - Units.TimeAt(ready);
        TimeSpan held = trip.Held < wait ? trip.Held : wait;
        WaitReason atOrigin = ReasonBetween(entries, Units.TimeAt(ready), schedule.Departure);
        long toSpare = duty.Deadline - schedule.LeavingTimes[^1];
        double keptBeforeDeadline = duty.DeadlineMargin > 0 ? toSpare / Math.Max(1, schedule.DrivingTimeOf(..).TotalMilliseconds) : 1;
        return trip with
        {
            Departure = schedule.Departure,
            Arrival = schedule.Arrival,
            Timeline = entries,
            Approach = duty.Approach,
            Wait = wait,
            WaitReason = atOrigin == WaitReason.Platoon && wait == held ? null : atOrigin,
            Waits = [.. schedule.Waits.Select(Described)],
            Delays = schedule.Delays,
            Late = schedule.Arrival > duty.Request.LatestArrival ? schedule.Arrival - duty.Request.LatestArrival.Value : TimeSpan.Zero,
            MarginKept = duty.Terms.TimeMargin > 0 ? Math.Clamp(Math.Round(keptBeforeDeadline, 4), 0, kept.Least) : null,
            TimeCost = TimeCostOf(duty, schedule, alone).Figure,
            SoloTimeCost = SoloTimeCostOf(duty, alone).Figure,
            Held = held,
            HoldCost = duty.Prices.TimeAtOrigin(held).Figure,
        };

        Wait Described(Wait wait) => wait with
        {
            Start = schedule.ReachesNode(wait.RouteIndex),
            End = schedule.LeavesNode(wait.RouteIndex),
            Reason = ReasonAt(wait.RouteIndex),
            StopName = schedule.Network.StopNameOf(schedule.NodeAt(wait.RouteIndex)),
        };

        WaitReason ReasonAt(int index)
        {
            WaitReason reason = ReasonBetween(entries, schedule.ReachesNode(index), schedule.LeavesNode(index));
            bool isOwn = duty.Past?.IsOwn(index, schedule.ReachesNode(index)) == true;
            return reason == WaitReason.Platoon && isOwn ? WaitReason.Unplanned : reason;
        }
    }

    /// <summary>The part of a trip's standing, from one time until another, that is no break and no rest.</summary>
    public static TimeSpan SpareBetween(this PlannedTrip trip, DateTimeOffset from, DateTimeOffset until) => TimeSpan.FromTicks(
        trip.Timeline.Where(entry => entry.Activity == DriverActivity.Wait)
            .Sum(entry => Math.Max(0, Math.Min(entry.End.UtcTicks, until.UtcTicks) - Math.Max(entry.Start.UtcTicks, from.UtcTicks))));

    /// <summary>The part of one of a trip's waits that is no break and no rest.</summary>
    public static TimeSpan SpareOf(this PlannedTrip trip, Wait wait) =>
        trip.SpareBetween(wait.Start.GetValueOrDefault(), wait.End.GetValueOrDefault());

    /// <summary>The break or rest that a trip takes at an index of its route.</summary>
    public static TimeSpan NeededAt(this PlannedTrip trip, int index) =>
        trip.Waits.FirstOrDefault(wait => wait.RouteIndex == index) is { } wait ? wait.Duration - trip.SpareOf(wait) : TimeSpan.Zero;

    private static Cost SoloTimeCostOf(Duty duty, Baseline alone) => duty.Prices.TimeOf(duty.Asked, alone.Departure, alone.Arrival);

    private static WaitReason ReasonBetween(TimelineEntry[] entries, DateTimeOffset from, DateTimeOffset until)
    {
        foreach (TimelineEntry entry in entries.Where(entry => entry.Start < until && entry.End > from && from < until))
        {
            if (entry.Activity is DriverActivity.Break or DriverActivity.Rest)
                return entry.Activity == DriverActivity.Rest ? WaitReason.Rest : WaitReason.Break;
        }

        return WaitReason.Platoon;
    }
}
