using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Tracking;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Forecasts;

/// <summary>
/// What a trip will do if its driver hears nothing more. The driver keeps to the times given while a platoon lies ahead, as far as pace
/// and traffic allow, takes each break whole, and leaves no stop sooner than told. <see cref="JointForecast"/> drives it edge by edge.
/// Times are Unix milliseconds.
/// </summary>
internal sealed class Forecast
{
    /// <summary>A vehicle that was last heard of longer ago may have driven on since.</summary>
    private const long Fresh = 3 * 60_000;

    private readonly SlowRoads roads;

    /// <summary>When it leaves if it is overdue. On a feed that is after the notice, so that it can still be told to stay.</summary>
    private readonly long goesOn;
    private readonly int aloneFrom;
    private readonly long[] leaves;
    private readonly long[] reaches;
    private readonly long[] easing;

    /// <summary>By index in its route, the traffic that it or its partners are in.</summary>
    private readonly Dictionary<int, Pace> trafficSeen = [];

    /// <summary>The share of the edge at <see cref="Next"/> that is still to be driven.</summary>
    private double left = 1;

    /// <param name="told">The trip, with the times that its driver has or is about to get.</param>
    /// <param name="track">Null if it sends no positions. It is then where its times say.</param>
    /// <param name="roads">What others have met.</param>
    /// <param name="now">The time.</param>
    /// <param name="toldBy">When a driver has heard of a change that is made now.</param>
    public Forecast(TripTimes told, Track? track, SlowRoads roads, long now, long toldBy)
    {
        Told = told;
        Track = track;
        this.roads = roads;
        goesOn = track is not null && (!track.IsMeasured || now - track.At > Fresh) ? track.At : toldBy;
        aloneFrom = told.Trip.Platoons.AloneFrom(TripId);
        leaves = told.Schedule.LeavingTimes.ToArray();
        reaches = [.. Enumerable.Range(0, leaves.Length).Select(told.Schedule.ReachingTime)];
        easing = new long[EdgeCount];
        foreach (Delay eased in told.Easing)
            easing[eased.RouteIndex] = Units.ToMilliseconds(eased.Duration);

        if (track is not null)
            StartFrom(track);
        else
            StartAsTold(now);
    }

    public TripTimes Told { get; }

    public Track? Track { get; }

    public Assignment Trip => Told.Trip;

    public string TripId => Trip.TripId;

    public int EdgeCount => leaves.Length - 1;

    public bool IsMeasured => Track is { IsMeasured: true };

    /// <summary>Whether it stands where or when it was not asked to, so that nobody knows when it will go on.</summary>
    public bool IsOverdue => Track is { OverdueSince: not null };

    /// <summary>Whether it is more than only a little slow to leave a place where it was to stand.</summary>
    public bool IsUnsure =>
        Track is { Departure: not null, OverdueSince: { } since }
        && (Track.At - since >= JointForecast.Patience || Track.Halt?.Start == since);

    /// <summary>How many edges positions have shown it to have driven.</summary>
    public int Driven => Track?.Reached.Count ?? 0;

    /// <summary>The first edge that is yet to be forecast.</summary>
    public int Next { get; private set; }

    /// <summary>When it drives on along that edge.</summary>
    public long Time { get; private set; }

    /// <summary>Once all edges are forecast: its times.</summary>
    public Schedule Schedule => field ??= ToSchedule();

    /// <summary>The same with its past, and all else that it takes to choose other times or to publish these.</summary>
    public TripTimes Times => field ??= ToTimes();

    public long Entry(int index) => leaves[index];

    public long Exit(int index) => reaches[index + 1];

    /// <summary>Adds what a vehicle has seen of the edge at an index. It outranks what strangers have seen there.</summary>
    public void See(int index, Pace pace) => trafficSeen[index] = trafficSeen.GetValueOrDefault(index).Then(pace, double.MaxValue);

    /// <summary>When it would end the next edge by itself.</summary>
    public long OwnExit()
    {
        long soonest = Time + FreeTime(Track?.Pace.Slowness ?? 1);
        if (EstimateAt(Next + 1) is { } estimate)
            soonest = Math.Max(estimate, Time + (long)(Gap.LeastShareOfTime * left * Told.Schedule.UsualMillisecondsOn(Next)));
        if (Next < aloneFrom || Track is null)
            return Nearest(Told.Schedule.ReachingTime(Next + 1), soonest);
        return IsMeasured ? soonest : soonest + easing[Next];
    }

    /// <summary>Drives the next edge, and eases off as far as it can so as to end it no sooner than some time.</summary>
    public void DriveUntil(long wanted)
    {
        long exit = Nearest(wanted, OwnExit());
        long unhurried = Math.Max(Time + FreeTime(Math.Max(1, Track?.Pace.Slowness ?? 1)), EstimateAt(Next + 1) ?? 0);
        easing[Next] = Math.Max(0, exit - unhurried);
        Next++;
        left = 1;
        reaches[Next] = exit;
        Time = leaves[Next] = Told.Schedule.HasWaitAt(Next) ? Halts.DueToLeave(Told, Next, exit) : exit;
    }

    private long ExtraOn(int index) => Exit(index) - Entry(index) - Told.Schedule.UsualMillisecondsOn(index);

    private long? EstimateAt(int index)
    {
        foreach (Sighting estimate in Track?.Estimates ?? [])
        {
            if (estimate.Index == index)
                return estimate.At.ToUnixTimeMilliseconds();
        }

        return null;
    }

    /// <summary>The exit that is nearest to the one wanted, for a vehicle that cannot be there before some time.</summary>
    private long Nearest(long wanted, long soonest)
    {
        long usual = (long)(left * Told.Schedule.UsualMillisecondsOn(Next));
        long longest = Math.Max(Easing.Longest(usual), Track is null ? Told.Schedule.MillisecondsOn(Next) : 0);
        return Math.Max(soonest, Math.Min(wanted, Time + longest));
    }

    /// <summary>What is left of the next edge takes so long at some pace, if the driver does not ease off.</summary>
    private long FreeTime(double pace)
    {
        if (Track is null)
            return Told.Schedule.MillisecondsOn(Next) - easing[Next];

        double traffic = !IsMeasured ? 1
            : trafficSeen.TryGetValue(Next, out Pace seen) ? (seen.IsJam() ? seen.Slowness : 1)
            : roads.SlownessOf(Trip.NetworkId, Told.Schedule.Edges[Next], Time);
        return (long)Math.Round(left * Told.Schedule.UsualMillisecondsOn(Next) * (traffic > 1 ? Math.Max(pace, traffic) : pace));
    }

    private void StartAsTold(long now)
    {
        while (Next < EdgeCount && (reaches[Next + 1] <= now || Next < Told.FixedUntil))
            Next++;
        Time = leaves[Next];
    }

    private void StartFrom(Track track)
    {
        if (track.Departure is not { } departure)
        {
            Time = leaves[0] = reaches[0] = IsOverdue ? Math.Max(leaves[0], goesOn) : leaves[0];
            return;
        }

        leaves[0] = reaches[0] = departure;
        foreach ((int index, long time) in track.Reached.Index())
            leaves[index + 1] = reaches[index + 1] = time;
        foreach (Halt halt in track.Halts.Where(halt => halt.Spot is { Share: 0, Index: > 0 } && Told.Schedule.IsStopAt(halt.Spot.Index)))
            leaves[halt.Spot.Index] = halt.End;

        // It has eased off as far as it was asked to, and took longer.
        for (int index = 0; index < Driven; index++)
            easing[index] = Math.Clamp(ExtraOn(index), 0, easing[index]);

        Spot spot = track.Spot.GetValueOrDefault();
        (Next, left) = (spot.Index, 1 - spot.Share);
        bool isAtStop = spot is { Share: 0, Index: > 0 } && Told.Schedule.IsStopAt(Next);
        Time = isAtStop ? leaves[Next] = LeavingStop(track) : spot.Share == 0 ? Halts.Left(track) : track.At;
    }

    private long LeavingStop(Track track)
    {
        long restsSince = track.Halt is { } halt ? (halt.IsRest ? halt.Start : track.At) : track.Since;
        long due = Told.Schedule.HasWaitAt(Next) ? Halts.DueToLeave(Told, Next, restsSince) : leaves[Next];
        return Math.Max(Math.Max(due, EstimateAt(Next) ?? 0), Math.Max(leaves[Next], IsOverdue ? goesOn : 0));
    }

    private Schedule ToSchedule()
    {
        Schedule told = Told.Schedule;
        if (told.LeavingTimes.SequenceEqual(leaves) && Enumerable.Range(0, EdgeCount + 1).Select(told.ReachingTime).SequenceEqual(reaches))
            return told;

        IEnumerable<int> edges = Enumerable.Range(0, EdgeCount);
        IEnumerable<Wait> waits = edges.Select(index => new Wait(index, TimeSpan.FromMilliseconds(leaves[index] - reaches[index])));
        IEnumerable<Delay> delays = edges.Select(index => new Delay(index, TimeSpan.FromMilliseconds(ExtraOn(index))));
        return told with
        {
            Departure = Units.TimeAt(leaves[0]),
            Waits = [.. waits.Where(wait => wait.Duration > TimeSpan.Zero)],
            Delays = [.. delays.Where(delay => delay.Duration != TimeSpan.Zero)],
        };
    }

    private TripTimes ToTimes()
    {
        if (Track is null && ReferenceEquals(Schedule, Told.Schedule))
            return Told;

        IEnumerable<Delay> eased = easing.Select((time, index) => new Delay(index, TimeSpan.FromMilliseconds(time)));
        TripTimes times = Told with { Schedule = Schedule, Easing = [.. eased.Where(delay => delay.Duration > TimeSpan.Zero)] };
        if (Track is null)
            return times;

        // Until it is ready, none of its waiting is for others.
        bool startsLate = Track.Departure is null && IsOverdue && Trip.Trip.WaitReason is not (WaitReason.Break or WaitReason.Rest);
        Duty duty = startsLate ? Told.Duty.After(Told.Duty.Approach, notBefore: leaves[0]) : Told.Duty;
        int lastEstimate = Track.Estimates.Count > 0 && !IsMeasured ? Track.Estimates[^1].Index : 0;
        return times with
        {
            Trip = Trip with { ReachedIndex = Driven },
            Duty = duty with { Past = TrackedPast.Of(Track, Told, departure: leaves[0]) },
            FixedUntil = Math.Max(lastEstimate, Track.Departure is null ? 0 : Math.Max(1, Driven)),
        };
    }
}
