using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Finds one vehicle's best departure, waits and easing against the traffic without it, by a dynamic programme along its route.
/// The waits worth trying are few: none, one that just counts for the driver, or until a time at which it falls in with another vehicle.
/// </summary>
internal sealed class WaitSearch(Vehicle vehicle, Traffic traffic, TimingCost cost)
{
    /// <summary>The most labels at a node, and the most times to meet others at that are tried from one.</summary>
    private const int Beam = 48;

    /// <summary>Bounds a wait for a partner where time is free.</summary>
    private const long LongestWait = 2 * 3_600_000;

    private readonly Leeway leeway = vehicle.Leeway!;
    private readonly Schedule standing = vehicle.Standing;
    private readonly int[] edges = vehicle.Standing.Edges;

    /// <summary>The cost of the times that it has, with a margin for rounding.</summary>
    private readonly double toBeat = cost.Of(vehicle.Schedule) + 1000;

    public (Schedule Schedule, double Cost) Run()
    {
        List<Label> labels = [new Label(cost.Start, Left: 0, Reached: 0, Before: null)];
        for (int index = leeway.First; index < edges.Length; index++)
        {
            List<Label> next = [];
            foreach (Label leaving in Leave(labels, index))
                Drive(leaving, index, next);
            labels = Prune(next, index + 1);
        }

        Label best = labels.MinBy(label => cost.OnArrival(label.Progress))!;
        return (ScheduleOf(best), cost.OnArrival(best.Progress));
    }

    /// <summary>Whether company all the rest of the way could make a way to leave a node as good as the vehicle's times.</summary>
    private bool HasHope(Progress leaving, int index) =>
        cost.Outlook(leaving, index) - leaving.Pending - cost.MostSavingFrom(index) <= toBeat;

    private bool MayWaitAt(int index)
    {
        if (index == edges.Length || (index == leeway.First && leeway.HasLeft))
            return false;
        return index == 0 || standing.Network.IsStop(standing.NodeAt(index));
    }

    /// <summary>The ways to leave a node, given the ways to reach it in order of time.</summary>
    private List<Label> Leave(List<Label> arrivals, int index)
    {
        List<Label> leaving = [];
        SortedSet<long> meetings = [];
        foreach (Label arrival in arrivals)
        {
            long soonest = index == leeway.First ? leeway.FirstLeaving : arrival.Progress.Time;
            foreach (long time in MayWaitAt(index) ? TimesForDriver(arrival.Progress, soonest) : [soonest])
                leaving.Add(arrival with { Progress = cost.Waiting(arrival.Progress, index, time) });
        }

        if (!MayWaitAt(index))
            return leaving;

        if (leaving.Exists(label => HasHope(label.Progress, index)))
            leaving.RemoveAll(label => !HasHope(label.Progress, index));

        long longest = (long)Math.Min(LongestWait, cost.MostSavingFrom(index) / cost.PriceAt(index));
        long searchedUntil = long.MinValue;
        foreach (long time in leaving.Select(label => label.Progress.Time).Order().ToList())
        {
            meetings.UnionWith(MeetingTimes(index, Math.Max(time, searchedUntil) + 1, time + longest).Order().Take(Beam));
            searchedUntil = time + longest;
        }

        // The time that stands is always tried, however many others come before it.
        if (vehicle.Schedule.LeavingTimes[index] >= leeway.FirstLeaving)
            meetings.Add(vehicle.Schedule.LeavingTimes[index]);
        foreach (long time in meetings.Where(time => time >= leeway.ToldBy))
            LeaveAt(time, arrivals, index, leaving);
        return leaving;
    }

    /// <summary>The soonest time to leave, and each later one from which the wait counts for more.</summary>
    private List<long> TimesForDriver(Progress arrival, long soonest)
    {
        List<long> times = [soonest];
        while (cost.Limits is not null && arrival.Clock.NextWaitThatCounts(times[^1] - arrival.Time, cost.Limits) is { } wait)
            times.Add(arrival.Time + wait);
        return times;
    }

    /// <summary>
    /// The times, from one to another, at which to leave a node so as to fall in with someone before the next stop. Waiting at the origin
    /// is cheaper than at a stop, so from there it looks all the way.
    /// </summary>
    private HashSet<long> MeetingTimes(int index, long from, long to)
    {
        HashSet<long> times = [];
        for (int ahead = index; ahead < edges.Length && from <= to; ahead++)
        {
            if (index > 0 && ahead > index && MayWaitAt(ahead))
                break;
            long driving = leeway.DrivingBetween(index, ahead);
            foreach (Passage other in traffic.Entering(edges[ahead], from + driving, to + driving))
                times.Add(other.Entry - driving);
        }

        return times;
    }

    private void LeaveAt(long time, List<Label> arrivals, int index, List<Label> leaving)
    {
        int first = leaving.Count;
        foreach (Label arrival in arrivals)
        {
            if (arrival.Progress.Time >= time)
                break;
            Progress waited = cost.Waiting(arrival.Progress, index, time);
            if (!HasHope(waited, index) || IsBeaten(waited, leaving, first, waitingPrice: null))
                continue;
            for (int rival = leaving.Count - 1; rival >= first; rival--)
            {
                if (Beats(waited, leaving[rival].Progress, waitingPrice: null))
                    leaving.RemoveAt(rival);
            }

            leaving.Add(arrival with { Progress = waited });
        }
    }

    /// <summary>
    /// Drives an edge at the usual speed, and eased off to stay with another vehicle or to meet one where it cannot wait.
    /// </summary>
    private void Drive(Label leaving, int index, List<Label> next)
    {
        long entry = leaving.Progress.Time;
        long usual = entry + leeway.DrivingOn(index);
        int first = next.Count;
        Add(usual);
        if (index + 1 == edges.Length)
            return;

        foreach (Passage other in traffic.Entering(edges[index], entry, entry))
            Add(other.Exit);
        if (MayWaitAt(index + 1))
            return;
        foreach (Passage other in traffic.Entering(edges[index + 1], usual + 1, usual + Leeway.MostEasing))
            Add(other.Entry);

        void Add(long exit)
        {
            for (int known = first; known < next.Count; known++)
            {
                if (next[known].Progress.Time == exit)
                    return;
            }

            if (exit >= usual && exit <= usual + Leeway.MostEasing)
                next.Add(new Label(cost.Driving(leaving.Progress, index, exit), entry, exit, leaving));
        }
    }

    /// <summary>Keeps the labels that no other beats, in order of time.</summary>
    private List<Label> Prune(List<Label> labels, int index)
    {
        double? waitingPrice = MayWaitAt(index) ? cost.PriceAt(index) : null;
        List<Label> kept = [];
        foreach (Label label in labels.OrderBy(label => (label.Progress.Time, label.Progress.Cost)))
        {
            if (!IsBeaten(label.Progress, kept, first: 0, waitingPrice))
                kept.Add(label);
        }

        if (kept.Count <= Beam)
            return kept;

        // The soonest stays whatever it costs, since it may be the only one that is in time.
        IEnumerable<Label> promising = kept.Skip(1).OrderBy(label => cost.Outlook(label.Progress, index)).Take(Beam - 1);
        return [kept[0], .. promising.OrderBy(label => label.Progress.Time)];
    }

    private static bool IsBeaten(Progress progress, List<Label> rivals, int first, double? waitingPrice)
    {
        for (int rival = rivals.Count - 1; rival >= first; rival--)
        {
            if (Beats(rivals[rival].Progress, progress, waitingPrice))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Whether one can do all that the other can for no more, if need be by waiting for it. A null price forbids waiting.
    /// </summary>
    private static bool Beats(in Progress one, in Progress other, double? waitingPrice)
    {
        long sooner = other.Time - one.Time;
        if (sooner < 0 || (sooner > 0 && waitingPrice is null))
            return false;
        return one.Cost + (sooner * waitingPrice.GetValueOrDefault()) <= other.Cost
            && one.Run >= other.Run
            && one.Clock.IsAsFreshAs(other.Clock);
    }

    private Schedule ScheduleOf(Label last)
    {
        List<Wait> waits = [.. standing.Waits.Where(wait => wait.RouteIndex < leeway.First)];
        List<Delay> delays = [.. standing.Delays.Where(delay => delay.RouteIndex < leeway.First)];
        Schedule undelayed = standing with { Delays = [] };
        var steps = new Stack<Label>();
        for (Label label = last; label.Before is not null; label = label.Before)
            steps.Push(label);

        DateTimeOffset departure = leeway.First == 0 ? DateTimeOffset.FromUnixTimeMilliseconds(steps.Peek().Left) : standing.Departure;
        long reached = leeway.StandsSince;
        for (int index = leeway.First; index < edges.Length; index++)
        {
            Label step = steps.Pop();
            if (index > 0 && step.Left > reached)
                waits.Add(new Wait(index, TimeSpan.FromMilliseconds(step.Left - reached)));
            reached = step.Reached;
            TimeSpan delay = TimeSpan.FromMilliseconds(reached - step.Left) - undelayed.DrivingTimeOf(index..(index + 1));
            if (delay != TimeSpan.Zero)
                delays.Add(new Delay(index, delay));
        }

        return standing with { Departure = departure, Waits = waits, Delays = delays };
    }

    /// <summary>One way to be at a node, with the times at which it left the node before and reached this one.</summary>
    private sealed record Label(Progress Progress, long Left, long Reached, Label? Before);
}
