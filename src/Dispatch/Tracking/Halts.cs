using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Tracking;

/// <summary>What it means that a vehicle has not moved. Times are Unix milliseconds.</summary>
internal static class Halts
{
    /// <summary>At a stop, a vehicle that stays for less has only passed it.</summary>
    public const long LeastAtStop = 45_000;

    /// <summary>On the road, a vehicle that stays for less is creeping in a jam.</summary>
    private const long LeastOnRoad = 100_000;

    /// <summary>A vehicle that has been given this much more time to stand is no longer overdue.</summary>
    private const long NewOrders = 3 * 60_000;

    /// <summary>The last time at which the vehicle is known not to have left the spot where it was last seen.</summary>
    public static long Left(Track track) => track.Halts.Count > 0 ? Math.Max(track.Since, track.Halts[^1].End) : track.Since;

    /// <summary>A halt that is all but over is taken to be: positions are not exact, and a tachograph counts whole minutes.</summary>
    public static long ToTheMinute(long leaves, long due) => leaves < due && leaves >= due - LeastAtStop ? due : leaves;

    /// <summary>The track of a vehicle on its way that has not moved. Without a tachograph's word, it rests only at a stop.</summary>
    public static Track Stood(Track track, TripTimes told, RouteMap map, TachographActivity? activity, long at)
    {
        Spot spot = track.Spot.GetValueOrDefault();
        bool isAtStop = map.IsStandAt(spot);
        long since = track.Halt is null && (activity is null || isAtStop) ? Left(track) : track.At;
        bool isHalt = activity is null
            ? track.Halt is not null || at - since >= (isAtStop ? LeastAtStop : LeastOnRoad)
            : activity != TachographActivity.Driving && at > since;
        if (!isHalt)
            return track with { At = at };

        bool isRest = activity is null ? track.Halt?.IsRest ?? isAtStop : activity == TachographActivity.Rest;
        bool isAsked = isAtStop && told.Schedule.HasWaitAt(spot.Index);
        long due = isAsked ? DueToLeave(told, spot.Index, track.Since) : since;
        Track stood = Extended(track, spot, since, at, isRest, ForOthers(track, told, since, at));
        return stood with { At = at, OverdueSince = OverdueSince(track, due, at) };
    }

    /// <summary>A box that has lost its fix repeats the last one. If the vehicle then cannot have stood so long, it has not.</summary>
    /// <param name="track">The track.</param>
    /// <param name="at">When the vehicle is seen farther on.</param>
    /// <param name="driving">The network's time for the way there.</param>
    public static Track LeftBy(Track track, long at, long driving)
    {
        if (track.Halt is not { } halt || track.Spot == default(Spot) || at - halt.End + LeastOnRoad >= Gap.LeastShareOfTime * driving)
            return track;

        long leaves = Math.Max(halt.Start, at - driving);
        IEnumerable<Halt> shortened = leaves - halt.Start >= LeastOnRoad ? [halt with { End = leaves, ForOthers = 0 }] : [];
        return track with { At = leaves, Halts = [.. track.Halts.SkipLast(1), .. shortened], IsFollowed = false };
    }

    /// <summary>When a driver who got to a stop at some time leaves it: as told, but not before the break or rest is over.</summary>
    public static long DueToLeave(TripTimes told, int index, long reached) =>
        Math.Max(told.Schedule.LeavingTimes[index], reached + Units.ToMilliseconds(told.Trip.Trip.NeededAt(index)));

    /// <summary>A revision that only says that the vehicle is still there does not end its being overdue.</summary>
    public static long? OverdueSince(Track track, long due, long at) =>
        due > at + NewOrders ? null : track.OverdueSince ?? (at > due ? due : null);

    /// <summary>How much of some standing the driver was asked to wait for others.</summary>
    public static long ForOthers(Track track, TripTimes told, long from, long until) => track.OverdueSince is null
        ? Units.ToMilliseconds(told.Trip.Trip.SpareBetween(Units.TimeAt(from), Units.TimeAt(until)))
        : 0;

    /// <summary>The track with more standing, which lengthens its last halt if it goes on from that.</summary>
    public static Track Extended(Track track, Spot spot, long from, long until, bool isRest, long forOthers)
    {
        if (track.Halts is [.., var last] && last.Spot == spot && last.End >= from && last.IsRest == isRest)
            return track with { Halts = [.. track.Halts.SkipLast(1), last with { End = until, ForOthers = last.ForOthers + forOthers }] };

        var halt = new Halt(spot, from, until, isRest) { ForOthers = forOthers };
        return until > from ? track with { Halts = [.. track.Halts, halt] } : track;
    }
}
