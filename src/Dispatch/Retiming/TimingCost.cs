using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Retiming;

/// <summary>How a vehicle stands at some point of its route, and what it has cost to get there, in thousandths.</summary>
/// <param name="Time">In Unix milliseconds.</param>
/// <param name="Clock">The driver's clock.</param>
/// <param name="Cost">The price of time and the penalties, less what its company saves.</param>
internal readonly record struct Progress(long Time, DriverClock Clock, double Cost)
{
    /// <summary>How long it has been in company without a gap, up to the least time that counts.</summary>
    public long Run { get; init; }

    /// <summary>What that run saves, once it is long enough.</summary>
    public double Pending { get; init; }
}

/// <summary>
/// Prices one vehicle's times, step by step, against the traffic without it. After a delay no times may keep every rule, so rules are
/// penalties: the law comes first, then the deadline, then the margin on the driver's limits, then money.
/// </summary>
internal sealed class TimingCost
{
    private const double Hour = 3_600_000;

    // The penalties, as so much driving would cost.
    private const double OverTheLimit = 100_000 * Hour;
    private const double Late = 1000 * Hour;
    private const double WholeMarginUsed = 24 * Hour;
    private const double PerMillisecondOver = 1000;
    private const double PerMillisecondLate = 10;

    /// <summary>One jam takes no less because little driving is left, so a driver's margin is on at least so much.</summary>
    private const long LeastDrivingForMargin = 3_600_000;

    /// <summary>Where waiting is free it still costs this share of driving, so that nobody waits for nothing.</summary>
    private const double TokenPrice = 1e-4;

    /// <summary>
    /// A wait costs this share more at the start of a route than at its end. One that is taken late can still be dropped.
    /// </summary>
    private const double PriceOfDecidingEarly = 0.01;

    private readonly Vehicle vehicle;
    private readonly Leeway leeway;
    private readonly Traffic traffic;
    private readonly PlanningOptions options;
    private readonly CostModel costs;
    private readonly Graph graph;
    private readonly int[] edges;
    private readonly double[] mostSavingFrom;
    private readonly long deadline;
    private readonly double deadlineMargin;
    private readonly long leastRun;
    private readonly double drivingPrice;
    private readonly double priceAtOrigin;
    private readonly double priceOnTheWay;

    public TimingCost(Vehicle vehicle, Traffic traffic, PlanningOptions options)
    {
        this.vehicle = vehicle;
        this.traffic = traffic;
        this.options = options;
        Assignment trip = vehicle.Trip;
        leeway = vehicle.Leeway!;
        costs = CostModel.Of(options);
        graph = vehicle.Standing.Network.Graph;
        edges = vehicle.Standing.Edges;
        mostSavingFrom = new double[edges.Length + 1];
        for (int index = edges.Length - 1; index >= 0; index--)
            mostSavingFrom[index] = mostSavingFrom[index + 1] + (costs.PairSaving * graph.Cost[edges[index]]);
        Limits = DrivingLimits.Of(trip.Terms.DriverRules);
        deadline = trip.Request.LatestArrival?.ToUnixTimeMilliseconds() ?? long.MaxValue;
        deadlineMargin = trip.Request.Replanning is { DeadlineIsImplied: true } ? 0 : options.TimeMargin;
        leastRun = Units.ToMilliseconds(trip.Terms.MinPlatoonTime);
        RoadPrice = Math.Max(1, vehicle.Standing.RoadCost.Thousandths) / Math.Max(1, leeway.DrivingFrom(0));
        drivingPrice = RoadPrice + costs.PerSecond;
        priceAtOrigin = Math.Max(costs.PerSecondAtOrigin, TokenPrice * drivingPrice);
        priceOnTheWay = Math.Max(costs.PerSecond, 2 * TokenPrice * drivingPrice);
    }

    public DrivingLimits? Limits { get; }

    /// <summary>What the roads of its route cost for each millisecond.</summary>
    public double RoadPrice { get; }

    /// <summary>At the first node of its leeway. A run in company that has begun is not held to the least time.</summary>
    public Progress Start => new(leeway.StandsSince, leeway.Clock, Cost: 0) { Run = IsInRun() ? leastRun : 0 };

    /// <summary>What a millisecond of waiting at a node costs.</summary>
    public double PriceAt(int index) =>
        index == 0 ? priceAtOrigin : priceOnTheWay * (1 + (PriceOfDecidingEarly * (edges.Length - index) / edges.Length));

    /// <summary>The most that company could save from a node on.</summary>
    public double MostSavingFrom(int index) => mostSavingFrom[index];

    /// <summary>The cost of a whole schedule of the vehicle.</summary>
    public double Of(Schedule schedule)
    {
        Progress progress = Start;
        for (int index = leeway.First; index < edges.Length; index++)
        {
            progress = Waiting(progress, index, schedule.LeavingTimes[index]);
            progress = Driving(progress, index, schedule.ReachesNode(index + 1).ToUnixTimeMilliseconds());
        }

        return OnArrival(progress);
    }

    public Progress Waiting(Progress progress, int index, long until)
    {
        long wait = until - progress.Time;
        if (wait == 0)
            return progress;

        DriverClock clock = Limits is null ? default : progress.Clock.AfterWait(wait, Limits);
        bool isForced = index == leeway.First && until <= leeway.FirstLeaving;
        bool isForDriver = Limits is not null && progress.Clock.LeastWaitAsGoodAs(wait, Limits) == wait;
        double penalty = isForced || isForDriver || HasTimeInHand(index, until, clock) ? 0 : Late * drivingPrice;
        return progress with { Time = until, Clock = clock, Cost = progress.Cost + (PriceAt(index) * wait) + penalty };
    }

    public Progress Driving(Progress progress, int index, long exit)
    {
        long time = exit - progress.Time;
        long eased = time - leeway.DrivingOn(index);
        DriverClock clock = Limits is null ? default : progress.Clock.AfterDriving(time);
        double cost = progress.Cost + PenaltyForHours(clock, index + 1);
        if (eased > 0)
            cost += (PriceAt(index + 1) * eased) + (HasTimeInHand(index + 1, exit, clock) ? 0 : Late * drivingPrice);

        double saving = SavingOn(index, progress.Time, exit);
        if (saving <= 0)
            return new Progress(exit, clock, cost);
        if (progress.Run + time < leastRun)
            return new Progress(exit, clock, cost) { Run = progress.Run + time, Pending = progress.Pending + saving };
        return new Progress(exit, clock, cost - progress.Pending - saving) { Run = leastRun };
    }

    public double OnArrival(Progress progress) =>
        progress.Cost + (progress.Time > deadline ? drivingPrice * (Late + (PerMillisecondLate * (progress.Time - deadline))) : 0);

    /// <summary>The cost so far, with the least that the breaks and rests still to come, and lateness, will add.</summary>
    public double Outlook(Progress progress, int index)
    {
        long waiting = WaitingAhead(progress.Clock, index);
        return OnArrival(progress with { Time = progress.Time + leeway.DrivingFrom(index) + waiting }) + (priceOnTheWay * waiting);
    }

    private long WaitingAhead(DriverClock clock, int index) =>
        Limits is null ? 0 : clock.LeastWaitingFor(leeway.DrivingFrom(index), Limits);

    /// <summary>The margin is on the driving that is still ahead, so a trip has more to spend the farther it has come.</summary>
    private bool HasTimeInHand(int index, long leaving, DriverClock clock)
    {
        long arrival = leaving + leeway.DrivingFrom(index) + WaitingAhead(clock, index);
        return arrival <= leeway.LastArrival && arrival + (long)(deadlineMargin * leeway.DrivingFrom(index)) <= deadline;
    }

    private double PenaltyForHours(DriverClock clock, int index)
    {
        if (Limits is null)
            return 0;
        int left = clock.DrivingLeft(Limits);
        if (left < 0)
            return drivingPrice * (OverTheLimit - (PerMillisecondOver * left));

        long ahead = leeway.DrivingBetween(leeway.First, index);
        int beforeBreak = MarginOn(Math.Min(ahead, clock.SinceBreak));
        int beforeRest = MarginOn(Math.Min(ahead, clock.SinceRest));
        var slowed = new DriverClock(clock.SinceBreak + beforeBreak, clock.SinceRest + beforeRest, clock.OnDuty + beforeRest);
        double used = Math.Max(0, -slowed.DrivingLeft(Limits)) / Math.Max(1.0, beforeRest);
        return drivingPrice * WholeMarginUsed * used * used;

        int MarginOn(long driving) => (int)(options.TimeMargin * Math.Max(driving, LeastDrivingForMargin));
    }

    /// <summary>What the vehicle adds to the saving of those who are on an edge at just these times.</summary>
    private double SavingOn(int index, long entry, long exit)
    {
        RoleCounts others = default;
        foreach (Passage other in traffic.Entering(edges[index], entry, entry))
        {
            if (other.Exit == exit)
                others = others.Plus(other.Vehicle.Role);
        }

        if (others.Total == 0 || !vehicle.MayJoinOn(index))
            return 0;
        Lineup with = costs.BestLineup(others.Plus(vehicle.Role), freeSeats: 0, options.SizeLimit);
        Lineup without = costs.BestLineup(others, freeSeats: 0, options.SizeLimit);
        return costs.Saving(with - without, new Cost(graph.Cost[edges[index]])).Thousandths;
    }

    private bool IsInRun()
    {
        int index = leeway.HasLeft ? leeway.First : leeway.First - 1;
        if (leastRun == 0 || index < 0)
            return false;
        Passage last = Passage.Of(vehicle, vehicle.Standing, index);
        return traffic.TogetherWith(last).Exists(other => other.Vehicle != vehicle);
    }
}
