using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>The driver of one trip: the limits to keep, and the clock as it stood at some time before departure.</summary>
/// <param name="Limits">The law's limits, or tighter ones that keep a margin.</param>
/// <param name="Clock">The clock at <paramref name="Since"/>.</param>
/// <param name="Since">From then until departure, the driver waits.</param>
internal sealed record Driver(DrivingLimits Limits, DriverClock Clock, DateTimeOffset Since)
{
    /// <summary>The clock on leaving at a time, in Unix milliseconds.</summary>
    public DriverClock LeavingAt(long departure) => Clock.AfterWait(departure - Since.ToUnixTimeMilliseconds(), Limits);

    /// <summary>
    /// The next departure after this one, in Unix milliseconds, at which the wait at the origin counts for more; or null.
    /// </summary>
    public long? NextDepartureThatCounts(long departure)
    {
        long since = Since.ToUnixTimeMilliseconds();
        return since + Clock.NextWaitThatCounts(departure - since, Limits);
    }

    /// <summary>
    /// The first departure from the earliest on, in Unix milliseconds, whose wait counts for as much as that of the one given.
    /// </summary>
    public long FirstDepartureAsGoodAs(long departure, long earliest)
    {
        long since = Since.ToUnixTimeMilliseconds();
        return Math.Max(earliest, since + Clock.LeastWaitAsGoodAs(departure - since, Limits));
    }

    /// <summary>
    /// The same driver with a share of the driving kept in hand: whatever it may drive stays lawful if the driving takes that share
    /// longer. The driving limits and the hours driven shrink by one factor, so only driving that lies ahead bears the margin.
    /// </summary>
    /// <param name="share">The margin.</param>
    /// <param name="driving">About how long the trip drives. The shift ends sooner by the margin on one shift's worth of it.</param>
    public Driver WithMargin(double share, TimeSpan driving)
    {
        double factor = 1 / (1 + share);
        double drivingInShift = Math.Min(driving.TotalMilliseconds, factor * Limits.BetweenRests);
        DrivingLimits limits = Limits with
        {
            BetweenBreaks = (int)(factor * Limits.BetweenBreaks),
            BetweenRests = (int)(factor * Limits.BetweenRests),
            Shift = Limits.Shift - (int)(share * drivingInShift),
        };
        DriverClock clock = Clock with
        {
            SinceBreak = (int)Math.Ceiling(factor * Clock.SinceBreak),
            SinceRest = (int)Math.Ceiling(factor * Clock.SinceRest),
        };
        return new Driver(limits, clock, Since);
    }

    public bool MayDrive(Schedule schedule) => MayDrive(schedule, schedule.Departure, schedule.Waits);

    /// <summary>The clock on reaching a node of the schedule, before any wait there.</summary>
    public DriverClock ClockAt(Schedule schedule, int index)
    {
        DriverClock clock = LeavingAt(schedule.Departure.ToUnixTimeMilliseconds());
        int from = 0;
        foreach (Wait wait in schedule.Waits.TakeWhile(wait => wait.RouteIndex < index))
        {
            clock = clock.AfterDriving(Units.ToMilliseconds(schedule.DrivingTimeOf(from..wait.RouteIndex)));
            clock = clock.AfterWait(Units.ToMilliseconds(wait.Duration), Limits);
            from = wait.RouteIndex;
        }

        return clock.AfterDriving(Units.ToMilliseconds(schedule.DrivingTimeOf(from..index)));
    }

    /// <summary>
    /// Tells breaks and rests from waits for platoons. The schedule stays lawful without all the waits that are said to be for platoons.
    /// </summary>
    /// <param name="schedule">A lawful schedule.</param>
    /// <param name="earliest">The departure without any wait at the origin.</param>
    public (WaitReason AtOrigin, WaitReason[] AtStops) ReasonsFor(Schedule schedule, DateTimeOffset earliest)
    {
        List<Wait> needed = [.. schedule.Waits];

        // Short waits go first, so that of two that would each do, the driver is told to take the longer as the break.
        foreach (Wait wait in schedule.Waits.OrderBy(wait => wait.Duration))
        {
            List<Wait> without = needed.FindAll(other => other != wait);
            if (MayDrive(schedule, schedule.Departure, without))
                needed = without;
        }

        // Waits for platoons use up the shift, and so may call for a rest that the trip would not need without them.
        needed =
        [
            .. schedule.Waits.Where(wait => needed.Contains(wait) || (BreakOrRest(wait.Duration) == WaitReason.Rest
                && !MayDrive(schedule, schedule.Departure, [.. schedule.Waits.Where(other => other != wait)]))),
        ];

        WaitReason atOrigin = MayDrive(schedule, earliest, needed) ? WaitReason.Platoon : BreakOrRest(schedule.Departure - Since);
        WaitReason[] atStops = [.. schedule.Waits.Select(wait => needed.Contains(wait) ? BreakOrRest(wait.Duration) : WaitReason.Platoon)];
        return (atOrigin, atStops);
    }

    /// <summary>What a wait that the driver needs is called.</summary>
    public WaitReason BreakOrRest(TimeSpan wait) => wait.TotalMilliseconds >= Limits.Rest ? WaitReason.Rest : WaitReason.Break;

    /// <summary>The counts only rise while driving, so it is enough to look at the end of each stage.</summary>
    private bool MayDrive(Schedule route, DateTimeOffset departure, IReadOnlyList<Wait> waits)
    {
        DriverClock clock = LeavingAt(departure.ToUnixTimeMilliseconds());
        int from = 0;
        foreach (Wait wait in waits)
        {
            clock = clock.AfterDriving(Units.ToMilliseconds(route.DrivingTimeOf(from..wait.RouteIndex)));
            if (!clock.IsLawful(Limits))
                return false;
            clock = clock.AfterWait(Units.ToMilliseconds(wait.Duration), Limits);
            from = wait.RouteIndex;
        }

        return route.Edges.Length == 0 || clock.AfterDriving(Units.ToMilliseconds(route.DrivingTimeOf(from..))).IsLawful(Limits);
    }
}
