using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Forecasts;

/// <summary>Picks the few forecasts that are worth a revision, or a search for better times. Times are milliseconds.</summary>
internal static class Concerns
{
    /// <summary>An arrival is told again when it has moved by this much, and by this share of the time that is left.</summary>
    private const double LeastShift = 5 * 60_000, LeastShareOfTimeLeft = 0.05;

    /// <summary>What can be put right at a stop is left alone until the stop is this near. By then the road has had its say.</summary>
    private const long Near = 15 * 60_000;

    /// <summary>This long before a break or a rest, it is asked once more whether that is needed there.</summary>
    private const long LastCall = 4 * 60_000;

    private static readonly long Tolerance = Units.ToMilliseconds(Report.Tolerance);

    /// <summary>Whether the trip's assignment no longer says what has happened, or when it will arrive.</summary>
    /// <param name="trip">The forecast of a trip with a track.</param>
    /// <param name="wasAsked">True after a report that somebody sent on purpose, which is answered to the minute.</param>
    public static bool IsNews(this Forecast trip, bool wasAsked)
    {
        Track track = trip.Track!;
        Schedule told = trip.Told.Schedule;
        Past? published = trip.Trip.Past;
        if (track.Departure is not null && (trip.Driven == trip.EdgeCount || (track.IsFollowed && published is not { HasLeft: true })))
            return true;
        if (!trip.IsMeasured)
            return !ReferenceEquals(trip.Schedule, told);
        if (wasAsked)
            return Enumerable.Range(0, trip.EdgeCount).Any(index => IsOff(trip.Exit(index), told.ReachingTime(index + 1)));

        // The longer a vehicle has stood, the less another few minutes say.
        long arrival = trip.Schedule.LeavingTimes[^1];
        long overdue = track.At - (track.OverdueSince ?? track.At);
        double least = Math.Max(Math.Max(LeastShift, LeastShareOfTimeLeft * (arrival - track.At)), overdue / 2.0);
        bool turnsLate = trip.Trip.Trip.Late == TimeSpan.Zero && arrival > trip.Told.Duty.Deadline + Tolerance;
        return Math.Abs(arrival - told.LeavingTimes[^1]) >= least || turnsLate || HasStoppedOtherwise(trip);
    }

    /// <summary>Whether other times may be needed.</summary>
    public static bool IsInDoubt(this Forecast trip, JointForecast all, long sinceLastPosition) =>
        trip.IsMeasured && (LosesPartner(trip, all) || trip.MustChange() || NearsStop(trip, sinceLastPosition));

    /// <summary>
    /// Whether the times of a trip with a track will not do. Less than that is let stand, although new times would have to keep more in
    /// hand. So no order is taken back for a small change of the forecast.
    /// </summary>
    public static bool MustChange(this Forecast trip) => MayBeUnlawful(trip) || RisksDeadline(trip) || PullsInBriefly(trip);

    private static bool IsOff(long time, long told) => Math.Abs(time - told) >= Tolerance;

    /// <summary>Whether it has passed a stop that it was to make, or has left one after a stay that the assignment lacks.</summary>
    private static bool HasStoppedOtherwise(Forecast trip)
    {
        Spot spot = trip.Track!.Spot.GetValueOrDefault();
        Schedule told = trip.Told.Schedule;
        IEnumerable<int> stops = told.Waits.Concat(trip.Schedule.Waits).Select(wait => wait.RouteIndex);
        return trip.Track.Departure is not null
            && stops.Any(index => new Spot(index) < spot && IsOff(StayAt(trip.Schedule, index), StayAt(told, index)));

        static long StayAt(Schedule schedule, int index) => schedule.LeavingTimes[index] - schedule.ReachingTime(index);
    }

    private static bool LosesPartner(Forecast trip, JointForecast all)
    {
        foreach (Platoon platoon in trip.Trip.Platoons)
        {
            int first = platoon.IndexOn(trip.TripId);
            for (int edge = Math.Max(0, trip.Driven - first); edge < platoon.EdgeCount(); edge++)
            {
                var own = OnEdge.Of(trip, first + edge);
                if (all.MembersOf(platoon, edge).Any(other => !all.MayBeTogether(own, OnEdge.Of(other.Trip, other.Index))))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Whether its driver would go over a limit, or is about to pass the last stop that is in safe reach.</summary>
    private static bool MayBeUnlawful(Forecast trip)
    {
        if (trip.Trip.Terms.DriverRules == DriverRules.None)
            return false;

        (_, Duty duty, Schedule schedule, IReadOnlyList<Delay> easing) = trip.Times;
        RouteAhead? ahead = duty.Past is { HasLeft: true }
            ? RouteAhead.AfterPast(duty, schedule, easing)
            : RouteAhead.Whole(duty, schedule, easing, new Start(duty.Known, duty.Known.Time));
        Progress driver = duty.Known;
        foreach (Stint stint in ahead?.Stints ?? [])
        {
            Progress then = driver.Along([stint]);
            if (!then.IsLawful || (then.Shortfall > driver.Shortfall && driver.Time <= trip.Track!.At + Near))
                return true;
            driver = then;
        }

        return false;
    }

    /// <summary>Whether it is to lose time for others although half of its margin before the deadline is gone.</summary>
    private static bool RisksDeadline(Forecast trip)
    {
        long arrival = trip.Schedule.LeavingTimes[^1];
        if (arrival + (trip.Told.Duty.DeadlineMargin / 2 * (arrival - trip.Track!.At)) <= trip.Told.Duty.Deadline)
            return false;
        IEnumerable<TimeSpan> easing = trip.Times.Easing.Where(eased => eased.RouteIndex >= trip.Driven).Select(eased => eased.Duration);
        IEnumerable<TimeSpan> waiting = trip.Schedule.Waits
            .Where(wait => wait.RouteIndex > trip.Driven)
            .Select(wait => wait.Duration - trip.Trip.Trip.NeededAt(wait.RouteIndex));
        return easing.Concat(waiting).Sum(time => time.TotalMilliseconds) >= Tolerance;
    }

    /// <summary>Whether a wait for others has become too short to pull in for.</summary>
    private static bool PullsInBriefly(Forecast trip) => trip.Schedule.Waits.Any(wait =>
        wait.Duration < trip.Trip.Terms.MinStopTime - (Report.Tolerance / 2)
        && trip.Exit(wait.RouteIndex - 1) - trip.Track!.At is > 0 and <= Near);

    /// <summary>A stop may no longer be needed.</summary>
    private static bool NearsStop(Forecast trip, long sinceLastPosition) => trip.Told.Schedule.Waits
        .Select(wait => trip.Exit(wait.RouteIndex - 1) - trip.Track!.At)
        .Any(toGo => toGo > 0 && toGo <= LastCall && toGo + sinceLastPosition > LastCall);
}
