using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;
using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Search.Chains;

/// <summary>
/// The chain search for a trip that may wait at stops, pays for its time, or has a driver's limits to keep. It chooses route, departure,
/// waits and breaks together, in one sweep of the corridor with a few <see cref="StagedLabel"/>s at each junction. One thread owns it.
/// </summary>
internal sealed class StagedChainSearch(SearchProblem problem, Timetable timetable, SplitMix random) : IChainSearch
{
    /// <summary>The most labels of each kind at a junction. A wider beam finds no better plans for the same work.</summary>
    private const int BeamWidth = 6;

    /// <summary>The most by which the price of a break is raised at random, in temperatures.</summary>
    private const double BreakNoise = 0.05;

    private const int NoLabel = -1;

    private readonly float priceAtStop = (float)problem.PriceAtStop;
    private readonly LabelBeam beam = new(BeamWidth, (float)problem.PriceAtStop, problem.LeastStop);

    /// <summary>The labels of all junctions so far. Those of junction j lie from firstLabel[j] to firstLabel[j + 1].</summary>
    private StagedLabel[] labels = new StagedLabel[256];
    private int[] firstLabel = [];
    private int[] route = [];
    private LinkWait[] waits = [];

    // The sweep under way, and the bounds of the junction that it has reached.
    private float breakNoise;
    private bool needsExtraWaits;
    private bool isAtStop;
    private int lastTime;
    private int drivingLeft;
    private float maxNet;
    private int work;

    public double? Find(SearchTrip trip, Corridor corridor, double limit, double temperature, Placement found)
    {
        breakNoise = (float)(BreakNoise * temperature);
        needsExtraWaits = trip.NeedsExtraWaits;
        Sweep(trip, corridor, (float)(limit - corridor.CheapestCost));

        int destination = corridor.Junctions.Length - 1;
        int best = Draw(firstLabel[destination], firstLabel[destination + 1], temperature);
        if (best == NoLabel)
            return null;

        // Where waiting is free, a trip waits now and then at the far end of its window, where later trips can find it.
        ref StagedLabel last = ref labels[best];
        bool isFree = (last.IsOpenAtOrigin ? problem.Costs.PerSecondAtOrigin : problem.Costs.PerSecond) == 0;
        int lengthened = temperature > 0 && isFree && random.Chance(0.5) ? last.Slack : 0;
        Trace(best, lengthened, trip.Earliest, found);
        return corridor.CheapestCost + (double)NetAtEndOfRun(last) + (last.Price * lengthened);
    }

    private void Sweep(SearchTrip trip, Corridor corridor, float limit)
    {
        Junction[] junctions = corridor.Junctions;
        if (route.Length < junctions.Length)
        {
            firstLabel = new int[(2 * junctions.Length) + 1];
            route = new int[2 * junctions.Length];
            waits = new LinkWait[2 * junctions.Length];
        }

        ReadOnlySpan<float> gains = timetable.Occupancies.GainsOf(trip.Role);
        work = 0;
        for (int junction = 0; junction < junctions.Length; junction++)
        {
            lastTime = junctions[junction].LastTime;
            drivingLeft = junctions[^1].LastTime - lastTime;
            maxNet = limit + junctions[junction].MostGain;
            beam.Clear();
            if (junction == 0)
            {
                LeaveOrigin(trip, trip.Earliest + (corridor.LeavesAtOnce ? 0 : lastTime));
            }
            else
            {
                ReadOnlySpan<Step> into = corridor.StepsInto(junction);
                isAtStop = junction < junctions.Length - 1 && problem.IsStop[problem.Graph.Head[into[0].Link]];
                foreach (ref readonly Step step in into)
                    Drive(step, trip.Earliest, gains);
            }

            Keep(junction);
        }

        timetable.Work += junctions[^1].EndOfSteps + work;
    }

    private void Keep(int junction)
    {
        int first = firstLabel[junction];
        firstLabel[junction + 1] = first + beam.Labels.Length;
        if (firstLabel[junction + 1] > labels.Length)
            Array.Resize(ref labels, 2 * firstLabel[junction + 1]);
        beam.Labels.CopyTo(labels.AsSpan(first));
    }

    /// <summary>
    /// One label for leaving at once, and one for each longer wait that counts for the driver: part of a break, a break, a rest.
    /// </summary>
    private void LeaveOrigin(SearchTrip trip, long lastDeparture)
    {
        float priceAtOrigin = (float)problem.PriceAtOrigin;
        lastDeparture = Math.Min(lastDeparture, trip.Earliest + lastTime);
        Progress driver = trip.Room.Start;
        long? departure = trip.Earliest;
        while (departure is { } time && time <= lastDeparture)
        {
            int wait = (int)(time - trip.Earliest);
            var label = new StagedLabel
            {
                Time = wait,
                Wait = wait,
                Net = priceAtOrigin * wait,
                Price = priceAtOrigin,
                Clock = driver.Clock.Wait(time - driver.Time),
                Parent = NoLabel,
                OpensWait = true,
                IsOpenAtOrigin = true,
            };
            departure = driver.NextLeavingWorthTrying(time);
            label.WaitsOnDuty = label.Clock.IsOnDuty;

            // A driver who needs no break gains nothing from the wait counting as one, unless it saves the shift from running out.
            label.Owed = OwedBy(label.Clock);
            bool needsNoBreak = label.Owed == 0 && ShiftLastsUntil(label, lastTime);
            label.Slack = (int)(Math.Min(lastDeparture, needsNoBreak || departure is null ? lastDeparture : departure.Value - 1) - time);
            Offer(ref label);
            if (needsNoBreak)
                return;
        }
    }

    private bool ShiftLastsUntil(in StagedLabel label, int time) =>
        label.Clock.Idle(time - label.Time).LeastWaitingFor(drivingLeft) == 0;

    /// <summary>Offers each label of the step's tail driving it alone, and in each slot that gains and is within its slack.</summary>
    private void Drive(in Step step, long earliest, ReadOnlySpan<float> gains)
    {
        int first = firstLabel[step.Tail];
        int end = firstLabel[step.Tail + 1];
        if (first == end)
            return;

        int firstEntry = int.MaxValue;
        for (int parent = first; parent < end; parent++)
            firstEntry = Math.Min(firstEntry, labels[parent].Time);
        ReadOnlySpan<Slot> slots = step.Saving > 0 ? timetable.SlotsOn(step.Link).From(earliest + firstEntry) : [];
        bool countsRuns = problem.LeastRun > 0;
        for (int parent = first; parent < end; parent++)
        {
            ref StagedLabel from = ref labels[parent];
            StagedLabel driven = from;
            Extend(ref driven, parent, step, from.Clock);
            if (!driven.Clock.IsLawful)
                continue;
            driven.Owed = OwedBy(driven.Clock);

            long firstTime = earliest + from.Time;
            long lastEntry = firstTime + Math.Min(from.Slack, (long)lastTime - driven.Time - driven.Owed);
            long firstAfterStop = firstTime + (from.PullsIn ? problem.LeastStop : 0);
            bool isTiedToSlot = false;
            int seen = 0;
            for (; seen < slots.Length && slots[seen].Time <= lastEntry; seen++)
            {
                ref readonly Slot slot = ref slots[seen];
                bool isInReach = slot.Time >= firstAfterStop || slot.Time == firstTime;
                float gain = !isInReach ? 0 : gains[countsRuns ? slot.Present : slot.Occupancy];
                if (gain == 0)
                    continue;
                Join(driven, (int)(slot.Time - firstTime), gain * step.Saving, step.Duration);
                isTiedToSlot = from.Slack == 0;
            }

            work += 2 + (seen / 4);
            if (isTiedToSlot)
                continue;
            driven.Net = NetAtEndOfRun(driven);
            driven.RunTime = 0;
            driven.RunSaving = 0;
            Arrive(ref driven);
        }
    }

    /// <summary>In place, since copying a label that has just been written stalls the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Extend(ref StagedLabel label, int parent, in Step step, in DriverClock before)
    {
        label.Time += step.Duration;
        label.Net += step.Excess;
        label.Parent = parent;
        label.Link = step.Link;
        label.Lengthened = 0;
        label.Wait = 0;
        label.OpensWait = false;
        label.Clock = before.Drive(step.Duration);
    }

    /// <summary>Makes the open wait just long enough to enter a slot, which closes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(in StagedLabel driven, int lengthened, float saving, int duration)
    {
        float net = driven.Net + (driven.Price * lengthened) - saving;
        if (net + (priceAtStop * driven.Owed) >= Math.Min(maxNet, beam.Threshold))
            return;

        StagedLabel label = driven;
        label.Time += lengthened;
        label.Net = net;
        label.Lengthened = lengthened;
        label.Slack = 0;
        label.IsOpenAtOrigin = false;
        label.PullsIn = false;
        label.RunTime += duration;
        label.RunSaving += saving;
        if (label.WaitsOnDuty && lengthened > 0)
        {
            label.Clock = label.Clock.Idle(lengthened);
            if (!label.Clock.IsLawful)
                return;
            label.Owed = OwedBy(label.Clock);
        }

        Arrive(ref label);
    }

    /// <summary>A run in company that is too short saves nothing after all.</summary>
    private float NetAtEndOfRun(in StagedLabel label) => label.RunTime < problem.LeastRun ? label.Net + label.RunSaving : label.Net;

    /// <summary>
    /// Offers a label as it is. At a stop, one that owes a wait is also offered after each wait that counts for the driver.
    /// </summary>
    private void Arrive(ref StagedLabel label)
    {
        if (!isAtStop)
        {
            Offer(ref label);
            return;
        }

        long? firstThatCounts = label.Owed == 0 ? null : label.Clock.NextWaitThatCounts(0);
        long? next = firstThatCounts;
        while (next is { } wait && label.Time + wait <= lastTime && label.Net + (priceAtStop * wait) < maxNet)
        {
            next = label.Clock.NextWaitThatCounts(wait);
            OfferAfterWait(label, (int)wait, SlackUntil(next, wait));
        }

        OfferAtStop(ref label, SlackUntil(firstThatCounts, 0));
    }

    /// <summary>A wait may be lengthened until it would count for more. From there on, another label stands for it.</summary>
    private static int SlackUntil(long? nextThatCounts, long wait) => nextThatCounts is { } next ? (int)(next - wait - 1) : int.MaxValue;

    private void OfferAfterWait(in StagedLabel arrived, int wait, int slack)
    {
        DriverClock clock = arrived.Clock.Wait(wait);
        int owed = OwedBy(clock);
        if (owed >= arrived.Owed && !needsExtraWaits)
            return;

        // Many stops are equally good for a break. The noise lets it move between them, to where others can meet it.
        StagedLabel label = arrived;
        label.Net += (priceAtStop * wait) + (breakNoise > 0 ? breakNoise * (float)random.Unit() : 0);
        label.Time += wait;
        label.Wait = wait;
        label.Clock = clock;
        label.Owed = owed;
        label.WaitsOnDuty &= clock.IsOnDuty;
        OfferAtStop(ref label, slack);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferAtStop(ref StagedLabel label, int slack)
    {
        // The open wait stays where it is for as long as that is the cheaper place to wait.
        // It also stays at a break, which can be lengthened by less than it would take to pull in here.
        bool pullsIn = problem.LeastStop > 0 && label.Wait == 0;
        if (label.Slack == 0 || (label.Price >= priceAtStop && (label.PullsIn || !pullsIn)))
        {
            label.PullsIn = pullsIn;
            label.OpensWait = true;
            label.IsOpenAtOrigin = false;
            label.Price = priceAtStop;
            label.Slack = slack;
            label.WaitsOnDuty = label.Clock.IsOnDuty;
        }

        Offer(ref label);
    }

    /// <summary>Drops a label that can no longer be in time or pay, and cuts the slack of any other to what can.</summary>
    private void Offer(ref StagedLabel label)
    {
        work++;
        long timeToSpare = (long)lastTime - label.Time - label.Owed;
        float netToSpare = maxNet - beam.RankOf(label);
        if (timeToSpare < 0 || netToSpare <= 0)
            return;

        if (label.Slack > 0)
        {
            label.Slack = (int)Math.Min(label.Slack, timeToSpare);
            if (label.Price * label.Slack > netToSpare)
                label.Slack = (int)(netToSpare / label.Price);
            if (label.WaitsOnDuty)
                label.Slack = (int)Math.Clamp(label.Clock.IdlingLeft, 0, label.Slack);
            if (label.PullsIn && label.Slack < problem.LeastStop)
                label.Slack = 0;
        }

        beam.Offer(label);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OwedBy(in DriverClock clock) => int.CreateSaturating(clock.LeastWaitingFor(drivingLeft));

    private int Draw(int first, int end, double temperature)
    {
        int best = NoLabel;
        double least = double.MaxValue;
        for (int label = first; label < end; label++)
        {
            float net = NetAtEndOfRun(labels[label]);
            double drawn = net - (temperature > 0 ? temperature * random.Gumbel() : 0);
            if (drawn >= least || net >= maxNet)
                continue;
            best = label;
            least = drawn;
        }

        return best;
    }

    /// <summary>Follows a label back to the origin. Each lengthening goes to the wait that was open at the time.</summary>
    private void Trace(int last, int lengthened, long earliest, Placement found)
    {
        int linkCount = 0;
        for (int index = last; labels[index].Parent != NoLabel; index = labels[index].Parent)
            linkCount++;

        int firstWait = waits.Length;
        int current = last;
        for (int index = linkCount; index > 0; index--)
        {
            ref StagedLabel label = ref labels[current];
            int wait = label.Wait + (label.OpensWait ? lengthened : 0);
            if (wait > 0)
                waits[--firstWait] = new LinkWait(index, wait);
            lengthened = label.Lengthened + (label.OpensWait ? 0 : lengthened);
            route[index - 1] = label.Link;
            current = label.Parent;
        }

        found.Set(route.AsSpan(0, linkCount), earliest + labels[current].Wait + lengthened, waits.AsSpan(firstWait));
    }
}
