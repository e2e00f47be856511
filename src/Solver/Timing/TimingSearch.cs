using System.Runtime.InteropServices;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Timing;

/// <summary>
/// Finds one vehicle's best way along a course: its route where it has a choice, its departure, its waits and its easing. It is an A*
/// search over <see cref="Progress"/>. No way may keep every rule, so they are ranked: the law, a safe reach, the deadline, money, the
/// driver's allowances, and the arrival. Of equal ways it takes the one that waits last, since such a wait can still be dropped.
/// </summary>
/// <param name="course">The roads.</param>
/// <param name="start">How the vehicle stands at their beginning.</param>
/// <param name="deadline">In Unix milliseconds.</param>
internal sealed class TimingSearch(ICourse course, Start start, long deadline)
{
    /// <summary>Bounds the time and memory of one search.</summary>
    private const int MaxLabels = 500_000;

    /// <summary>The same among other vehicles, for each way that goes on from a junction.</summary>
    private const int MaxLabelsPerBeam = 4_000;

    /// <summary>Bounds a wait for a partner where time is free.</summary>
    private const long LongestWait = 2 * 3_600_000;

    private const int NoLabel = -1;

    private readonly List<Label> labels = [];
    private readonly PriorityQueue<int, Rank> queue = new();

    /// <summary>For each junction that has any, its last settled label. Each names the one settled there before it.</summary>
    private readonly Dictionary<int, int> lastSettled = [];

    /// <summary>If given, only ways count that stay within it and are in time.</summary>
    public Room? Room { get; init; }

    /// <summary>Only ways count that cost no more.</summary>
    public long MostCost { get; init; } = Units.Infinite;

    /// <summary>Whom the vehicle can meet, on a <see cref="Line"/>.</summary>
    public ICompany? Company { get; init; }

    private Label First =>
        new(course.Origin, Room?.Start ?? start.Standing) { Parent = NoLabel, Run = Company is { IsInRun: true } ? Company.LeastRun : 0 };

    /// <summary>Null if no way counts, or if there were too many to look at.</summary>
    public Way? Run()
    {
        if (course.Origin == course.Destination)
            return new Way([], Driving: 0);

        Leave(First, NoLabel);
        int most = Company is null ? MaxLabels : Company.Beam * MaxLabelsPerBeam;
        while (labels.Count < most && queue.TryDequeue(out int index, out _))
        {
            Label label = labels[index];
            if (label.Junction == course.Destination)
                return WayTo(index);
            if (TrySettle(index))
                Leave(label, index);
        }

        return null;
    }

    /// <summary>What a way along a <see cref="Line"/> costs, less what its company saves; null if it does not count.</summary>
    /// <param name="way">The way.</param>
    /// <param name="isGranted">True for one that counts whatever it uses.</param>
    public long? CostOf(Way way, bool isGranted = false)
    {
        Label label = First;
        for (int link = 0; link < course.Destination; link++)
        {
            long soonest = link == 0 ? start.Earliest : label.At.Time;
            long leaving = soonest + way.WaitAt(link);
            Progress waited = Waited(label, soonest, leaving);
            bool isForDriver = isGranted || leaving == soonest || label.At.FirstLeavingAsGoodAs(leaving) == leaving;
            if (!isForDriver && (!HasTimeToLose(waited, link) || leaving - label.At.Time < Company?.LeastWaitAt(link)))
                return null;

            label = Driven(label with { At = waited }, course.ArcsFrom(link)[0], way.EasingOn(link));
            if (label.Eased > 0 && !isGranted && !HasTimeToLose(label.At, link + 1))
                return null;
        }

        return isGranted || Room is null || (Room.AllowsArrival(label.At) && label.At.Time <= deadline) ? label.At.Cost : null;
    }

    /// <summary>False if a label that was settled at the same junction is as good.</summary>
    private bool TrySettle(int index)
    {
        Span<Label> all = CollectionsMarshal.AsSpan(labels);
        ref Label label = ref all[index];
        int last = lastSettled.GetValueOrDefault(label.Junction, NoLabel);
        int count = 0;
        for (int other = last; other != NoLabel; other = all[other].SettledBefore)
        {
            if (Beats(all[other], label) || (Company is not null && ++count >= Company.Beam))
                return false;
        }

        label = label with { SettledBefore = last };
        lastSettled[label.Junction] = index;
        return true;
    }

    /// <summary>Being sooner is no gain among other vehicles, unless there is a stop to wait for them at.</summary>
    private bool Beats(in Label one, in Label other)
    {
        long sooner = other.At.Time - one.At.Time;
        if (Company is null || sooner <= 0)
            return one.Run >= other.Run && one.At.IsAsGoodAs(other.At);
        Progress waited = one.At.Idle(sooner);
        return course.IsStop(one.Junction)
            && sooner >= Company.LeastWaitAt(one.Junction)
            && one.Run >= other.Run
            && (waited with { Cost = waited.Cost + Company.PriceOfWaitingAt(one.Junction) }).IsAsGoodAs(other.At);
    }

    /// <summary>Drives on at once, after each wait that counts for the driver, and at each time that meets someone.</summary>
    private void Leave(Label here, int parent)
    {
        bool mayWait = parent == NoLabel ? start.MayWait : course.IsStop(here.Junction);
        long soonest = parent == NoLabel ? start.Earliest : here.At.Time;
        for (long? leaving = soonest; leaving is { } time;)
        {
            leaving = mayWait ? here.At.NextLeavingWorthTrying(time) : null;
            if (!TryDriveOn(time) || !mayWait || Company is null)
                continue;

            long after = Math.Max(time, here.At.Time + Company.LeastWaitAt(here.Junction) - 1);
            foreach (long meeting in Company.MeetingTimes(here.Junction, after, Math.Min(time + LongestWait, leaving - 1 ?? long.MaxValue)))
            {
                if (!HasTimeToLose(here.At.WaitUntil(meeting), here.Junction) || !TryDriveOn(meeting))
                    break;
            }
        }

        bool TryDriveOn(long time)
        {
            Label waited = here with { At = Waited(here, soonest, time), Parent = parent, Waited = time - soonest };
            if (Company is not null && RankOf(waited) is null)
                return false;

            foreach (Arc arc in course.ArcsFrom(here.Junction))
                Drive(waited, arc);
            return true;
        }
    }

    private Progress Waited(in Label here, long soonest, long leaving)
    {
        Progress waited = here.At.WaitUntil(leaving);
        return leaving > soonest && Company is not null
            ? waited with { Cost = waited.Cost + Company.PriceOfWaitingAt(here.Junction) }
            : waited;
    }

    private void Drive(in Label here, Arc arc)
    {
        Label usual = Driven(here, arc, eased: 0);
        Offer(usual);
        foreach (long exit in Company?.EasedExits(arc.Edge, here.At.Time, usual.At.Time) ?? [])
        {
            Label eased = Driven(here, arc, exit - usual.At.Time);
            if (HasTimeToLose(eased.At, arc.Head))
                Offer(eased);
        }
    }

    private Label Driven(in Label here, Arc arc, long eased)
    {
        (long cost, long driving, Reserve reserve) = course.Link(arc.Edge);
        long rebate = eased == 0 || Company is null ? 0 : (long)(Company.EasingRebate * here.At.Prices.PriceOf(eased, hasLeft: true));
        Progress at = here.At.Drive(driving + eased, cost - rebate, reserve);
        Label label = here with { Junction = arc.Head, At = at, Link = arc.Edge, Eased = eased, Run = 0, Pending = 0 };
        if (Company?.SavingOn(arc.Edge, here.At.Time, at.Time) is not (> 0 and long saving))
            return label;

        long run = here.Run + driving + eased;
        return run < Company.LeastRun
            ? label with { Run = run, Pending = here.Pending + saving }
            : label with { Run = Company.LeastRun, At = at with { Cost = at.Cost - here.Pending - saving } };
    }

    private void Offer(in Label label)
    {
        if (RankOf(label) is not { } rank || (label.Junction == course.Destination && Room?.AllowsArrival(label.At) == false))
            return;
        queue.Enqueue(labels.Count, rank);
        labels.Add(label);
    }

    /// <summary>The best that a label can still come to; null if that does not count.</summary>
    private Rank? RankOf(in Label label)
    {
        long driving = course.DrivingFrom(label.Junction);
        if (driving >= Units.Infinite)
            return null;

        Progress best = label.At.AtBestAfter(driving);
        long toSave = Company is null || label.Junction == course.Destination ? 0 : label.Pending + Company.MostSavingFrom(label.Junction);
        long cost = best.Cost + course.CostFrom(label.Junction) - toSave;
        long late = Math.Max(0, best.Time - deadline);
        if (Room is null)
            return new Rank(best.Overrun, best.Shortfall, late, cost, -best.Clock.AllowancesLeft, best.Time, driving);

        bool counts = Room.AllowsSoFar(best) && late == 0 && cost <= MostCost;
        return counts ? new Rank(0, 0, 0, cost, 0, best.Time, driving) : null;
    }

    private bool HasTimeToLose(in Progress progress, int junction) =>
        Company is null || progress.AtBestAfter(course.DrivingFrom(junction)).Time <= Company.LatestArrivalAfterLosingTime(junction);

    private Way WayTo(int last)
    {
        List<Label> path = [];
        for (int index = last; index != NoLabel; index = labels[index].Parent)
            path.Add(labels[index]);
        path.Reverse();

        return new Way([.. path.Select(label => label.Link)], path.Sum(label => course.Link(label.Link).Driving))
        {
            OriginWait = path[0].Waited,
            Waits = [.. path.Select((label, index) => new LinkWait(index, label.Waited)).Skip(1).Where(wait => wait.Time > 0)],
            Easing = [.. path.Select((label, index) => new LinkWait(index, label.Eased)).Where(easing => easing.Time > 0)],
        };
    }

    /// <summary>A way to a junction, by a link from its parent's, with the wait before that link and the easing on it.</summary>
    private readonly record struct Label(int Junction, Progress At)
    {
        public int Parent { get; init; }

        public int Link { get; init; }

        public long Waited { get; init; }

        public long Eased { get; init; }

        /// <summary>How long it has been in company without a gap, up to the least time that counts.</summary>
        public long Run { get; init; }

        /// <summary>What that run saves, once it is long enough.</summary>
        public long Pending { get; init; }

        public int SettledBefore { get; init; }
    }

    /// <summary>Lower is better, in the order of the fields.</summary>
    private readonly record struct Rank(long Overrun, long Shortfall, long Late, long Cost, int Spent, long Arrival, long DrivingLeft)
        : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Overrun != other.Overrun ? Overrun.CompareTo(other.Overrun)
            : Shortfall != other.Shortfall ? Shortfall.CompareTo(other.Shortfall)
            : Late != other.Late ? Late.CompareTo(other.Late)
            : Cost != other.Cost ? Cost.CompareTo(other.Cost)
            : Spent != other.Spent ? Spent.CompareTo(other.Spent)
            : Arrival != other.Arrival ? Arrival.CompareTo(other.Arrival)
            : DrivingLeft.CompareTo(other.DrivingLeft);
    }
}
