using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Pools;

/// <summary>A published trip with times that it has not been given yet. Its figures are derived once they are final.</summary>
/// <param name="Trip">Its assignment.</param>
/// <param name="Duty">What its times depend on now.</param>
/// <param name="Schedule">The times.</param>
/// <param name="Easing">The part of their delays that is chosen.</param>
internal sealed record TripTimes(Assignment Trip, Duty Duty, Schedule Schedule, IReadOnlyList<Delay> Easing)
{
    /// <summary>The index of its route up to which what it has reported fixes its times.</summary>
    public int FixedUntil { get; init; } = Trip.ReachedIndex;

    /// <summary>How long its driver would drive against the law.</summary>
    public long Overrun => Duty.DriverAt(Schedule, Schedule.Edges.Length).Overrun;

    /// <summary>
    /// The trip under another duty, if its driver hears nothing more: it leaves as told, or else as soon as it can. What it had reported
    /// from the road then no longer holds.
    /// </summary>
    public TripTimes Under(Duty duty)
    {
        DateTimeOffset ready = Units.TimeAt(duty.Earliest);
        if (ready <= Schedule.Departure || Trip.ReachedIndex > 0)
            return this with { Duty = duty };

        Schedule later = GoingOn(Schedule with { Departure = ready, Delays = [] }, from: 1);
        return this with { Duty = duty, Schedule = later, Easing = [], FixedUntil = 0 };
    }

    /// <summary>Fits the waits from an index on to other times: each keeps its break or rest, and ends as told if it still can.</summary>
    public Schedule GoingOn(Schedule other, int from)
    {
        foreach (Wait wait in Schedule.Waits.Where(wait => wait.RouteIndex >= from))
        {
            TimeSpan untilTold = Schedule.LeavesNode(wait.RouteIndex) - other.ReachesNode(wait.RouteIndex);
            other = other.WithWait(wait.RouteIndex, Times.Most(untilTold, Trip.Trip.NeededAt(wait.RouteIndex)));
        }

        return other;
    }

    /// <summary>The assignment with these times, and all the figures that follow from them but its cost and share.</summary>
    /// <param name="isRetimed">False where nobody is given other times after a delay, so that nobody would be alone either.</param>
    public Assignment ToAssignment(bool isRetimed = true)
    {
        PlannedTrip trip = Figures.Of(Trip.Trip, Duty, Schedule, Easing, Baseline.Of(Schedule));
        if (Duty.Past is { } past)
        {
            Schedule soloRoute = Schedule.SoloRouteOf(Schedule.Network, trip);
            Baseline alone = Baseline.Less(Duty, soloRoute, Schedule, Easing, WaitsForOthers(trip, past));
            trip = Figures.Of(trip, Duty, Schedule, Easing, alone);
        }
        else if (!IsDrivingAlone(trip, isRetimed))
        {
            // The way alone of a leg may have been hurried for the next one.
            bool isSameLeg = trip.VehicleId is not null && Duty.Start == Trip.Duty.Start;
            long arriveBy = isSameLeg ? Units.CeilingMilliseconds(Trip.ReadyAt + Trip.Trip.SoloDuration) : Units.EndOfTime;
            Baseline alone = Baseline.Through(Duty, Schedule.SoloRouteOf(Schedule.Network, trip), Schedule, Easing, arriveBy, isRetimed);
            trip = Figures.Of(trip, Duty, Schedule, Easing, alone);
        }

        return Trip with { Request = Duty.Request, Trip = trip, Easing = Easing, Past = Duty.Past };
    }

    private List<Wait> WaitsForOthers(PlannedTrip trip, Past past)
    {
        IEnumerable<Wait> ahead = trip.Waits
            .Where(wait => wait.Start >= past.Until && !past.IsOwn(wait.RouteIndex, wait.Start.Value))
            .Select(wait => new Wait(wait.RouteIndex, trip.SpareOf(wait)));
        TimeSpan atOrigin = past.HasLeft ? TimeSpan.Zero : trip.SpareBetween(Units.TimeAt(Duty.Earliest), Schedule.Departure);
        return [new Wait(0, atOrigin), .. past.ForOthers, .. ahead];
    }

    /// <summary>Whether these times are those of the way alone, as the day has changed it.</summary>
    private bool IsDrivingAlone(PlannedTrip trip, bool isRetimed)
    {
        if (trip.SoloNodes is not null || Easing.Count > 0)
            return false;
        if (!isRetimed)
            return Trip.Trip.TimeCost == 0 && Trip.Delay == TimeSpan.Zero;

        bool isHeldUp = Schedule.Delays.Count > 0 || Duty.Request.Replanning?.NotBefore is not null;
        return isHeldUp && Trip.Platoons.Count == 0 && trip.SpareBetween(Units.TimeAt(Duty.Earliest), Schedule.Arrival) == TimeSpan.Zero;
    }
}
