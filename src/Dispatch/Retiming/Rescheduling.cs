using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Gives an assignment other times on the same route, with all the figures that follow from them but its cost and share. Time that the
/// vehicle would have lost alone as well, to a late start or a slow road, goes into its solo time cost.
/// </summary>
internal static class Rescheduling
{
    /// <param name="trip">The assignment.</param>
    /// <param name="schedule">Its new times.</param>
    /// <param name="easing">The part of the schedule's delays that is chosen.</param>
    /// <param name="timeMargin">The margin on the driver's limits, which a break may be taken for.</param>
    public static Assignment Rescheduled(this Assignment trip, Schedule schedule, IReadOnlyList<Delay> easing, double timeMargin)
    {
        CostModel costs = trip.Terms.ToCostModel();
        DateTimeOffset earliest = Times.Earlier(trip.ReadyAt, schedule.Departure);
        Cost dearer = costs.TimeOf(earliest, schedule.Departure, schedule.Arrival) - costs.TimeOf(earliest, trip.Departure, trip.Arrival);
        Cost heldUp = costs.TimeOnTheWay(Sum(schedule.Delays) - Sum(easing) - (Sum(trip.Trip.Delays) - Sum(trip.Easing)));
        (WaitReason atOrigin, WaitReason[] atStops) = ReasonsFor(schedule, trip.Driver, earliest, timeMargin);
        PlannedTrip planned = trip.Trip with
        {
            Departure = schedule.Departure,
            Arrival = schedule.Arrival,
            Wait = schedule.Departure - earliest,
            WaitReason = schedule.Departure > earliest ? atOrigin : null,
            Waits = [.. schedule.Waits.Select((wait, i) => schedule.Described(wait, atStops[i]))],
            Delays = schedule.Delays,
            Late = trip.LatenessOf(schedule.Arrival),
            TimeCost = (Cost.FromFigure(trip.Trip.TimeCost) + dearer - heldUp).Figure,
            SoloTimeCost = (Cost.FromFigure(trip.Trip.SoloTimeCost) + heldUp).Figure,
        };
        return trip with { Trip = planned, Easing = easing };
    }

    /// <summary>The trip with its wait at the origin counted from another time, which no later plan may leave before.</summary>
    public static Assignment ReadyFrom(this Assignment trip, DateTimeOffset readyAt)
    {
        readyAt = Times.Earlier(readyAt, trip.Departure);
        Cost heldUp = trip.Terms.ToCostModel().TimeAtOrigin(readyAt - trip.ReadyAt);
        return trip with
        {
            Request = trip.Request.NotLeavingBefore(readyAt),
            Trip = trip.Trip with
            {
                Wait = trip.Departure - readyAt,
                WaitReason = trip.Departure > readyAt ? trip.Trip.WaitReason ?? WaitReason.Platoon : null,
                TimeCost = (Cost.FromFigure(trip.Trip.TimeCost) - heldUp).Figure,
                SoloTimeCost = (Cost.FromFigure(trip.Trip.SoloTimeCost) + heldUp).Figure,
            },
        };
    }

    /// <summary>The request of a vehicle that is held up. It is planned even if that costs it its deadline.</summary>
    public static Trip NotLeavingBefore(this Trip request, DateTimeOffset readyAt) =>
        request with { Replanning = (request.Replanning ?? new Replanning()) with { NotBefore = readyAt, MayBeLate = true } };

    private static TimeSpan Sum(IReadOnlyList<Delay> delays) => TimeSpan.FromTicks(delays.Sum(delay => delay.Duration.Ticks));

    private static (WaitReason AtOrigin, WaitReason[] AtStops) ReasonsFor(
        Schedule schedule, Driver? driver, DateTimeOffset earliest, double timeMargin)
    {
        if (driver is null)
            return (WaitReason.Platoon, [.. schedule.Waits.Select(_ => WaitReason.Platoon)]);

        Driver careful = driver.WithMargin(timeMargin, schedule.DrivingTimeOf(..));
        if (careful.MayDrive(schedule))
            return careful.ReasonsFor(schedule, earliest);

        // A driver who is short of the margin, or over a limit, needs every wait that counts for anything.
        WaitReason atOrigin = driver.Clock.OnDuty == 0 ? WaitReason.Platoon : ReasonOf(schedule.Departure - driver.Since);
        return (atOrigin, [.. schedule.Waits.Select(wait => ReasonOf(wait.Duration))]);

        WaitReason ReasonOf(TimeSpan wait) =>
            driver.Limits.PartThatCounts(wait) == TimeSpan.Zero ? WaitReason.Platoon : driver.BreakOrRest(wait);
    }
}
