using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Tracking;

/// <summary>A track as a timeline, with its driver's hours. Times are Unix milliseconds.</summary>
internal static class TrackedPast
{
    /// <summary>Null while the vehicle only waits at its origin, as it was told to.</summary>
    /// <param name="track">The facts.</param>
    /// <param name="told">The trip, with the times that its driver has.</param>
    /// <param name="departure">When it left, or is expected to.</param>
    public static Past? Of(Track track, TripTimes told, long departure)
    {
        if (track is { Departure: null, OverdueSince: null, Halts: [], Hours: null })
            return told.Duty.Past;

        Schedule route = told.Schedule;
        bool hasArrived = track.Departure is not null && track.Reached.Count == route.Edges.Length;
        Halt? goingOn = track.Halt is { IsRest: true, Spot: { Share: 0 } spot } halt && (spot.Index == 0 || route.IsStopAt(spot.Index))
            ? halt
            : null;

        Timeline timeline = AtOrigin(track, told, departure);
        foreach (Halt past in track.Halts.Where(each => !ReferenceEquals(each, goingOn)))
            timeline = After(past, IsInYard(past, track) ? timeline : DrivenTo(past.Spot, past.Start));
        long until = goingOn?.Start ?? (track.Spot is { Share: 0 } ? Halts.Left(track) : track.At);
        if (track.Departure is not null)
            timeline = DrivenTo(track.Spot.GetValueOrDefault(), until);
        if (track.Hours is (long at, var hours, var allowances))
        {
            timeline = timeline.Restated(
                clock => clock.Corrected(hours?.DrivenSinceBreak, hours?.DrivenSinceRest, hours?.OnDuty, allowances), at);
        }

        IEnumerable<Wait> forOthers = track.Halts.Select(each => new Wait(each.Spot.Index, TimeSpan.FromMilliseconds(each.ForOthers)))
            .Prepend(new Wait(0, TimeSpan.FromMilliseconds(track.ForOthersAtOrigin)));
        return new Past(timeline.EntriesAfter(0), Units.TimeAt(timeline.End.Time), timeline.End.Clock)
        {
            HasLeft = track.Departure is not null,
            HasArrived = hasArrived,
            IsOverdue = track.OverdueSince is not null,
            ForOthers = [.. forOthers.Where(wait => wait.Duration > TimeSpan.Zero)],
        };

        Timeline DrivenTo(Spot place, long time) => time > timeline.End.Time
            ? timeline.Drive(time - timeline.End.Time, route.PlaceAt(place.Index + (place.Share > 0.5 ? 1 : 0)))
            : timeline;
    }

    /// <summary>
    /// Until a tachograph says otherwise, a driver does at the origin what the timeline says. Any longer stay is work, since a load that
    /// is late cannot be told from a driver who rests. A break or a rest that was planned there comes after that work.
    /// </summary>
    private static Timeline AtOrigin(Track track, TripTimes told, long departure)
    {
        long? shownFrom = track.Halts.FirstOrDefault(halt => IsInYard(halt, track))?.Start;
        long until = shownFrom ?? track.Departure ?? (track.OverdueSince is null ? told.Duty.Known.Time : track.At);
        long late = shownFrom is null && until > told.Duty.Known.Time ? departure - told.Trip.Departure.ToUnixTimeMilliseconds() : 0;
        Timeline timeline = told.Duty.Until(until, before: null);
        foreach (TimelineEntry entry in told.Trip.Trip.Timeline.Where(entry => entry.Start < told.Trip.Departure))
        {
            long time = (long)(entry.End - Times.Later(entry.Start, Units.TimeAt(told.Duty.Start.Standing.Time))).TotalMilliseconds;
            if (time > 0 && late >= Halts.LeastAtStop && entry.Activity is DriverActivity.Break or DriverActivity.Rest)
            {
                (timeline, late) = (timeline.Then(DriverActivity.Work, late), 0);
                if (track.Departure is null)
                    return timeline;
            }

            if (Math.Min(time, until - timeline.End.Time) is > 0 and long taken)
                timeline = timeline.Then(entry.Activity, taken);
        }

        // Less than a minute is how long it takes to set off.
        long left = until - timeline.End.Time;
        if (left > 0)
            timeline = timeline.Then(left < Halts.LeastAtStop ? DriverActivity.Wait : DriverActivity.Work, left);

        long stood = shownFrom is null ? until - told.Duty.Start.Standing.Time : 0;
        return timeline.At(timeline.End with { Clock = timeline.End.Clock.AfterUnsureWait(stood + Halts.LeastAtStop) }, timeline.Place);
    }

    private static bool IsInYard(Halt halt, Track track) => track.Departure is null || halt.Start < track.Departure;

    private static Timeline After(Halt halt, Timeline timeline)
    {
        long time = halt.End - timeline.End.Time;
        if (time <= 0)
            return timeline;

        long counts = timeline.End.Clock.PartThatCounts(time);
        return halt.IsRest ? timeline.Stand(counts, time - counts) : timeline.Then(DriverActivity.Work, time);
    }
}
