using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Tracking;

/// <summary>Turns a trip's positions into facts, one after another. It only ever adds to a track. Times are Unix milliseconds.</summary>
/// <param name="told">The trip, with the times that its driver has.</param>
/// <param name="roads">Gets what the vehicle shows of the traffic.</param>
/// <param name="maxSnapMetres">A coordinate that is farther from the route is not on it.</param>
internal sealed class Tracker(TripTimes told, SlowRoads roads, double maxSnapMetres)
{
    /// <summary>Between positions that are further apart than this, a vehicle may have done anything.</summary>
    private const long LongestGap = 5 * 60_000;

    /// <summary>Two positions of a vehicle that stands differ by less.</summary>
    private const double MetresOfNoise = 150;

    /// <summary>A vehicle may move about so far from its origin without having left. Before its load is ready, it may go farther.</summary>
    private const double MetresOfYard = 1000, MetresOfErrand = 5000;

    /// <summary>No vehicle is more than so many times as fast as the network says.</summary>
    private const double MostHaste = 2;

    private readonly Schedule schedule = told.Schedule;

    public RouteMap Map { get; } = new(told.Schedule, maxSnapMetres);

    /// <summary>A track with no position yet. What the trip's times hold of delays so far was estimated.</summary>
    public Track Begin() => new(told.Trip.PlanId)
    {
        Estimates =
        [
            .. schedule.Delays.Where(delay => delay.Duration != told.Easing.On(delay.RouteIndex))
                .Select(delay => delay.RouteIndex + 1)
                .Select(index => new Sighting(index, schedule.ReachesNode(index) - told.Easing.On(index - 1))),
        ],
    };

    /// <summary>The track with an estimate, which replaces those beyond its node. One of the road behind says nothing.</summary>
    public static Track Expecting(Track track, Sighting expected) => new Spot(expected.Index) < track.Spot && track.Departure is not null
        ? track
        : track with { Estimates = [.. track.Estimates.Where(estimate => estimate.Index < expected.Index), expected] };

    /// <summary>
    /// The track as it was when the vehicle passed the node at which it left its route. Positions just beyond that were taken to lie on the
    /// route, since they were still near it.
    /// </summary>
    public static Track BackTo(Track track, int index, long leaves)
    {
        var fork = new Spot(index);
        if (!(track.Spot > fork))
            return track with { Estimates = [.. track.Estimates.Where(estimate => estimate.Index <= index)] };
        return track with
        {
            At = leaves,
            Spot = fork,
            Since = index == 0 ? leaves : track.Reached[index - 1],
            Reached = [.. track.Reached.Take(index)],
            Halts = [.. track.Halts.Where(halt => halt.Spot <= fork)],
            OverdueSince = null,
            Estimates = [],
        };
    }

    public bool HasArrived(Track track) => track.Departure is not null && track.Spot == Map.End;

    /// <summary>Where a position lies on the route; null if it does not, or if the vehicle cannot have got there.</summary>
    public Spot? Locate(Track track, Report position)
    {
        if (track is not { Departure: not null, Spot: { } last })
            return Map.Find(position.Place, position.At);

        // A node is no measurement, and a second position that agrees with a jump is no fault of the receiver.
        long elapsed = position.At.ToUnixTimeMilliseconds() - track.At;
        bool mayJump = position.Place.Node is not null || track.Stray is not null;
        return Map.FindFrom(last, position.Place, expected: elapsed, mayJump ? double.MaxValue : MostHaste * (elapsed + 60_000));
    }

    /// <summary>The track with a position that is later than its last. Only a vehicle that has not left may be off its route.</summary>
    public Track After(Track before, Report position, Spot? seen)
    {
        long at = TimeOf(position, seen);
        Track track = before with
        {
            IsMeasured = before.IsMeasured || position.Place.Node is null,
            IsFollowed = position.Place.Node is null && at - before.At <= LongestGap,
            Stray = null,
        };
        if (track.Departure is null)
        {
            bool hasLeft = seen is { } spot && HasLeft(track, spot, position);
            track = hasLeft ? Moved(Departed(track, seen!.Value, at), seen.Value, at) : InYard(track, seen, position, at);
        }
        else
        {
            track = HasMoved(track, seen!.Value) ? Moved(track, seen.Value, at) : Halts.Stood(track, told, Map, position.Activity, at);
        }

        if (track is { Departure: not null, Halt: { } halt } && IsParkedAtEnd(halt))
            track = ArrivedAt(track with { Halts = [.. track.Halts.SkipLast(1)], At = halt.Start }, halt.Start);
        return WithHours(track, position) with { Estimates = [.. track.Estimates.Where(estimate => MayHold(estimate, track))] };
    }

    /// <summary>
    /// The track of a vehicle that has had the time to arrive since its last position, and is now seen elsewhere. Null if it has not.
    /// </summary>
    public Track? AfterUnseenArrival(Track track, long at)
    {
        Spot last = track.Spot.GetValueOrDefault();
        long needed = schedule.LeavingTimes[^1] - (long)Map.PlannedAt(last);
        bool hasHadTime = track.Stray is null && at - track.At >= Gap.LeastShareOfTime * needed;
        return hasHadTime ? ArrivedAt(track, Math.Min(at, track.At + needed)) : null;
    }

    /// <summary>A yard is no point, and its gate may lie well short of the trip's last node.</summary>
    private bool IsParkedAtEnd(Halt halt) => halt.End - halt.Start >= LongestGap && Map.MetresBetween(halt.Spot, Map.End) <= MetresOfYard;

    private Track ArrivedAt(Track track, long at) =>
        new Gap(told, Map, track with { IsFollowed = false }, Map.End, at).Drive() with { At = at, OverdueSince = null };

    /// <summary>A report of a node that is on time confirms the plan to the millisecond, unless its seconds break the law.</summary>
    private long TimeOf(Report position, Spot? seen)
    {
        long at = position.At.ToUnixTimeMilliseconds();
        if (position.Place.Node is null || seen is not { Index: int index })
            return at;

        long planned = Math.Clamp(at, index == 0 ? 0 : schedule.ReachingTime(index), schedule.LeavingTimes[index]);
        var late = TimeSpan.FromMilliseconds(at - planned);
        if (late.Duration() >= Report.Tolerance)
            return at;
        Schedule shifted = index == 0 ? schedule.LaterBy(late) : schedule.WithMoreTimeOn(index - 1, late);
        return (told with { Schedule = shifted }).Overrun > told.Overrun ? at : planned;
    }

    /// <summary>A vehicle on its way to the origin may come along the route, so where it is does not show that it has left.</summary>
    private bool HasLeft(Track track, Spot seen, Report position)
    {
        bool isDue = position.At >= schedule.Departure;
        if (position.Place.Node is not null || schedule.Edges.Length == 0)
            return seen.Index > 0 || (schedule.Edges.Length == 0 && isDue);

        bool isReady = position.At.ToUnixTimeMilliseconds() >= told.Duty.Asked;
        double metres = Map.MetresBetween(default, seen);
        bool isOutside = metres >= (isReady ? MetresOfYard : MetresOfErrand) || (isDue && seen == Map.End);
        if (!track.IsFollowed)
            return isOutside && isReady && (isDue || told.Duty.Approach.Entries.Count == 0);

        double advance = track.Spot is { } last ? Map.MetresBetween(last, seen) : 0;
        return advance >= MetresOfNoise && (isOutside || (isDue && advance >= 2 * RouteMap.MetresAroundNode));
    }

    private Track InYard(Track track, Spot? seen, Report position, long at)
    {
        long departure = schedule.LeavingTimes[0];
        if (position.Activity is TachographActivity.Rest or TachographActivity.Work && at > told.Duty.Start.Standing.Time)
        {
            long since = Math.Max(told.Duty.Start.Standing.Time, track.IsFollowed ? track.At : at);
            track = Halts.Extended(track, default, since, at, isRest: position.Activity == TachographActivity.Rest, forOthers: 0);
        }

        // Positions may be seconds apart, so movement is measured from the last place that was clearly another.
        bool isStill = track.Spot is { } last && seen is { } here && Math.Abs(Map.MetresBetween(last, here)) < MetresOfNoise;
        return track with { At = at, Spot = isStill ? track.Spot : seen, OverdueSince = Halts.OverdueSince(track, departure, at) };
    }

    /// <summary>The track at the moment at which the vehicle left its origin, going by where it is seen after that.</summary>
    private Track Departed(Track track, Spot seen, long at)
    {
        long planned = schedule.LeavingTimes[0];
        long latest = at - (long)Map.TimeBetween(default, seen);
        long stoodUntil = track.Spot is { } last ? track.At - (long)Map.TimeBetween(default, last) : track.At;
        long likely = track.IsFollowed ? latest : Math.Min(planned, LatestStartFor(seen, at));
        long departure = Math.Min(Halts.ToTheMinute(Math.Max(likely, stoodUntil), planned), at);

        IReadOnlyList<Halt> halts = [.. track.Halts.Where(halt => halt.Start < departure)];
        TimeSpan forOthers = told.Trip.Trip.SpareBetween(told.Trip.ReadyAt, Units.TimeAt(departure));
        return track with
        {
            At = departure,
            Since = departure,
            Spot = default(Spot),
            Departure = departure,
            Halts = halts.Count == 0 ? [] : [.. halts.SkipLast(1), halts[^1] with { End = departure }],
            ForOthersAtOrigin = track.OverdueSince < departure - LongestGap ? 0 : Units.ToMilliseconds(forOthers),
            OverdueSince = null,
        };
    }

    private long LatestStartFor(Spot seen, long at) => at - (long)(Gap.LeastShareOfTime * Map.TimeBetween(default, seen));

    private bool HasMoved(Track track, Spot seen)
    {
        Spot last = track.Spot.GetValueOrDefault();
        Spot place = Map.AtNodeIf(seen, Map.IsStandAt);
        return place > last && (Map.IsStandAt(place) || Map.MetresBetween(last, place) >= MetresOfNoise || !track.IsMeasured);
    }

    private Track Moved(Track track, Spot seen, long at)
    {
        Spot from = track.Spot.GetValueOrDefault();
        Spot to = Map.AtNodeIf(seen, Map.IsStandAt);
        track = Halts.LeftBy(track, at, driving: (long)Map.TimeBetween(from, seen));
        var gap = new Gap(told, Map, track, to, at + (long)Map.TimeBetween(seen, to));
        Track moved = gap.Drive() with { OverdueSince = null };
        moved = moved with { At = Math.Max(at, moved.Since) };

        // Beside a stop, nobody knows how much of the time was standing.
        if (track.IsFollowed && moved.Halts.SequenceEqual(track.Halts) && !Map.IsStandAt(from) && !Map.IsStandAt(to))
            moved = Paces.Learn(moved, told, Map, roads, from, seen: new Pace(Map.TimeBetween(from, seen), at - Halts.Left(track)));
        else
            moved = moved with { OnEdge = default, Latest = moved.Halts.SequenceEqual(track.Halts) ? track.Latest : default };
        return to != Map.End && Map.IsStandAt(to) ? Halts.Stood(moved, told, Map, activity: null, moved.At) : moved;
    }

    /// <summary>
    /// While a driver stands and does not work, the hours are taken back to when that began, so that a break is counted whole and once.
    /// A tachograph that has counted it already is heard again when the vehicle drives.
    /// </summary>
    private Track WithHours(Track track, Report position)
    {
        long start = told.Duty.Start.Standing.Time;
        if (position is { Driver: null, Allowances: null } || (track.Departure is null && track.At < start))
            return track;

        long since = track.Halt is { } halt ? (halt.IsRest ? halt.Start : track.At)
            : track.Departure is null && track.OverdueSince is null ? start
            : track.At;
        if (since == track.At || position.Driver is not { } hours)
            return track with { Hours = new HoursShown(since, position.Driver, position.Allowances) };
        if (hours.DrivenSinceBreak == TimeSpan.Zero)
            return track;

        TimeSpan? onDuty = hours.OnDuty is { } shown
            ? Times.Most(hours.DrivenSinceRest.GetValueOrDefault(), shown - TimeSpan.FromMilliseconds(track.At - since))
            : null;
        return track with { Hours = new HoursShown(since, hours with { OnDuty = onDuty }, position.Allowances) };
    }

    /// <summary>An estimate holds until the vehicle has passed its node, or can no longer be there by then.</summary>
    private bool MayHold(Sighting estimate, Track track)
    {
        Spot here = track.Departure is null ? default : track.Spot.GetValueOrDefault();
        var there = new Spot(estimate.Index);
        bool isAhead = there > here || (there == here && track.Halt is not null);
        return isAhead && estimate.At.ToUnixTimeMilliseconds() > track.At + (Gap.LeastShareOfTime * Map.TimeBetween(here, there));
    }
}
