using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Timing;

/// <summary>
/// The part of a trip's route whose times can still be chosen. The past is fixed, and so is all that happens before its driver can be
/// told. Other times may use as much of the deadline and the driver's hours as the best ones alone leave. Times are Unix milliseconds.
/// </summary>
internal sealed class RouteAhead
{
    private readonly Duty duty;
    private readonly Schedule schedule;
    private readonly IReadOnlyList<Delay> easing;

    /// <summary>The part of the first link that lies before the start.</summary>
    private readonly long driven;

    private RouteAhead(Duty duty, Schedule schedule, IReadOnlyList<Delay> easing, int first, Start start, double? reachMargin)
    {
        this.duty = duty;
        this.schedule = schedule;
        this.easing = easing;
        First = first;
        Start = start;

        int[] links = [.. Enumerable.Range(0, schedule.Edges.Length - first)];
        long[] driving =
            Array.ConvertAll(links, link => schedule.MillisecondsOn(first + link) - Units.ToMilliseconds(easing.On(first + link)));
        driven = start.MayWait ? 0 : Math.Max(0, start.Earliest - schedule.LeavingTimes[first]);
        if (driven > 0)
            driving[0] -= driven;
        Prices = duty.Prices.WithTokenPrices(Math.Max(1, schedule.RoadCostOf(first..).Thousandths) / Math.Max(1, driving.Sum()));
        bool[] isStop = Array.ConvertAll(links, link => schedule.IsStopAt(first + link));
        Line = new Line(driving, isStop, duty.Prices, reachMargin ?? duty.ReachMarginOn(schedule, easing));
        Standing = new Way(links, Line.DrivingFrom(0))
        {
            OriginWait = schedule.LeavingTimes[first] + driven - start.Earliest,
            Waits = [.. schedule.Waits.Where(wait => wait.RouteIndex > first).Select(wait => Ahead(wait.RouteIndex, wait.Duration))],
            Easing = [.. easing.Where(delay => delay.RouteIndex >= first).Select(delay => Ahead(delay.RouteIndex, delay.Duration))],
        };

        LinkWait Ahead(int index, TimeSpan time) => new(index - first, Units.ToMilliseconds(time));
    }

    /// <summary>The index in the route of the node at which the line begins.</summary>
    public int First { get; }

    public Start Start { get; }

    public Line Line { get; }

    /// <summary>The times that the trip has.</summary>
    public Way Standing { get; }

    public Stint[] Stints => Line.StintsOf(Standing, Start);

    public Way Alone => field ??= duty.Alone(Line, Start).Best(duty.Deadline);

    /// <summary>Before this, its driver cannot be told to ease off.</summary>
    public long ToldBy { get; private init; }

    /// <summary>It arrives no later than this for the sake of others, whatever its deadline.</summary>
    public long LastArrival { get; set; } = Units.EndOfTime;

    /// <summary>True lets the times that it has stand, even if other times may not use as much.</summary>
    public bool MayStand { get; set; }

    private CostModel Prices { get; }

    /// <summary>What a delay has left of the margin before a break is no reason to move that break, while it is in safe reach.</summary>
    private Room Room => field ??= FindRoom();

    public static RouteAhead Whole(Duty duty, Schedule schedule, IReadOnlyList<Delay> easing, Start start) =>
        new(duty, schedule, easing, first: 0, start, reachMargin: null);

    /// <summary>All that follows the past of a trip that has left. Null once it has arrived.</summary>
    public static RouteAhead? AfterPast(Duty duty, Schedule schedule, IReadOnlyList<Delay> easing)
    {
        Progress known = duty.Known;
        int first = 0;
        while (first < schedule.Edges.Length && schedule.ReachingTime(first + 1) <= known.Time)
            first++;
        bool stands = schedule.LeavingTimes[first] > known.Time;
        return first < schedule.Edges.Length ? new(duty, schedule, easing, first, new Start(known, known.Time, stands), null) : null;
    }

    /// <summary>Null if nothing is left to choose.</summary>
    /// <param name="duty">The trip.</param>
    /// <param name="schedule">Its route and the times that it has.</param>
    /// <param name="easing">The part of its delays that is chosen.</param>
    /// <param name="fixedUntil">The index of a node up to which the trip stays as it is, whatever the time.</param>
    /// <param name="toldBy">When a driver has heard of a change that is made now.</param>
    /// <param name="reachMargin">Null is the one that the schedule's delays call for.</param>
    public static RouteAhead? Of(
        Duty duty, Schedule schedule, IReadOnlyList<Delay> easing, int fixedUntil, long toldBy, double? reachMargin = null)
    {
        ReadOnlySpan<long> leaves = schedule.LeavingTimes;
        int first = fixedUntil;
        while (first < schedule.Edges.Length && leaves[first] < toldBy)
            first++;
        if (first >= schedule.Edges.Length)
            return null;
        if (first == 0)
            return Whole(duty, schedule, easing, new Start(duty.Known, Math.Min(leaves[0], Math.Max(toldBy, duty.Earliest))));

        // On the edge before, it can only still ease off.
        long reaches = schedule.ReachingTime(first);
        bool isOnTheEdgeBefore = reaches - Units.ToMilliseconds(easing.On(first - 1)) >= toldBy && reaches > duty.Known.Time;
        Start start = isOnTheEdgeBefore
            ? new Start(DriverAt(first - 1), Math.Max(leaves[first - 1], duty.Past is null ? 0 : duty.Known.Time), MayWait: false)
            : new Start(DriverAt(first), Math.Max(toldBy, reaches), schedule.IsStopAt(first));
        return new RouteAhead(duty, schedule, easing, isOnTheEdgeBefore ? first - 1 : first, start, reachMargin) { ToldBy = toldBy };

        Progress DriverAt(int index) => duty.DriverAt(schedule, index) with { Cost = 0, Overrun = 0 };
    }

    /// <summary>
    /// A schedule without the waits that it has for others from an index of its route on. That touches no other trip. Its departure stays.
    /// </summary>
    public static Schedule AloneFrom(int index, Duty duty, Schedule schedule, IReadOnlyList<Delay> easing, long toldBy)
    {
        // Its easing stays too, which is a part of its last platoon. So here it counts as a delay like any other.
        if (Of(duty, schedule, easing: [], Math.Max(1, index), toldBy, duty.ReachMarginOn(schedule, easing)) is not { } ahead)
            return schedule;
        return ahead.ScheduleOf(ahead.Best(ahead.Standing, company: null).Way);
    }

    /// <summary>The margin is on the driving that is still ahead, so a trip has more to spend the farther it has come.</summary>
    public long LatestArrivalAfterLosingTime(int junction)
    {
        long inHand = duty.DeadlineMargin == 0 ? 0 : Room.BreakInHand + (long)(duty.DeadlineMargin * Line.DrivingFrom(junction));
        return Math.Min(LastArrival, duty.Deadline - inHand);
    }

    /// <summary>By how much it can ease off on a link, for what it has yet to drive there once it has been told.</summary>
    public long MostEasingOn(int link)
    {
        long driving = Line.Link(link).Driving;
        long whole = driving + (link == 0 ? driven : 0);
        long untold = link == 0 && !Start.MayWait ? Math.Max(0, ToldBy - Start.Earliest) : 0;
        long most = Math.Max(0, Easing.Longest(schedule.UsualMillisecondsOn(First + link)) - whole);
        return Math.Max(Standing.EasingOn(link), whole <= 0 ? 0 : (long)((double)most * Math.Max(0, driving - untold) / whole));
    }

    /// <summary>What a way costs, less what its company saves; null if it uses more than it may.</summary>
    public long? CostOf(Way way, ICompany? company) =>
        Search(company, Units.Infinite).CostOf(way, isGranted: MayStand && way.HasSameTimesAs(Standing));

    /// <summary>The cheapest way, with its cost. Of equals, it is the one given.</summary>
    public (Way Way, long Cost) Best(Way current, ICompany? company)
    {
        // The way alone is the measure of the others, and so always counts.
        (Way way, long cost) = (Alone, CostOf(Alone, company) ?? CostOf(Alone, company: null).GetValueOrDefault());
        if (CostOf(current, company) is { } standing && standing <= cost)
            (way, cost) = (current, standing);
        if (company is not null && Search(company, cost - 1).Run() is { } better)
            (way, cost) = (better, CostOf(better, company).GetValueOrDefault());
        return (way, cost);
    }

    /// <summary>The whole trip, with these times ahead.</summary>
    public Schedule ScheduleOf(Way way)
    {
        if (way.HasSameTimesAs(Standing))
            return schedule;

        long leaves = Start.Earliest + way.OriginWait - driven;
        IEnumerable<LinkWait> waits = First == 0 ? way.Waits : way.Waits.Prepend(new LinkWait(0, leaves - schedule.ReachingTime(First)));
        Schedule timed = schedule with
        {
            Departure = First == 0 ? Units.TimeAt(leaves) : schedule.Departure,
            Waits =
            [
                .. schedule.Waits.Where(wait => wait.RouteIndex < First),
                .. waits.Where(wait => wait.Time > 0).Select(wait => new Wait(First + wait.Index, TimeSpan.FromMilliseconds(wait.Time))),
            ],
        };
        foreach (int link in Standing.Easing.Concat(way.Easing).Select(eased => eased.Index).Distinct())
            timed = timed.WithMoreTimeOn(First + link, TimeSpan.FromMilliseconds(way.EasingOn(link) - Standing.EasingOn(link)));
        return timed;
    }

    public List<Delay> EasingOf(Way way) =>
    [
        .. easing.Where(delay => delay.RouteIndex < First),
        .. way.Easing.Select(eased => new Delay(First + eased.Index, TimeSpan.FromMilliseconds(eased.Time))),
    ];

    private TimingSearch Search(ICompany? company, long mostCost)
    {
        long latest = Math.Max(Start.Earliest + Alone.Elapsed, Math.Min(duty.Deadline, LastArrival));
        return new TimingSearch(Line, Start, latest) { Room = Room, Company = company, MostCost = mostCost };
    }

    private Room FindRoom()
    {
        Room room = duty.Alone(Line, Start).RoomOf(Alone);
        short beforeBreaks = Math.Min(room.Kept.BeforeBreaks, duty.Alone(Line, Start).RoomOf(Standing).Kept.BeforeBreaks);
        bool standingIsLawful = room.Keeping(default).Allows(Stints);
        room = standingIsLawful ? room.Keeping(room.Kept with { BeforeBreaks = beforeBreaks }) : room;
        return room with { Start = room.Start with { Prices = Prices } };
    }
}
