using System.Runtime.CompilerServices;
using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Chains;

/// <summary>
/// The chain search for a trip of one stage, in one sweep of its corridor. Until it first follows someone, a trip is free: it could have
/// left at any time. From then on it is tied to the clock. So each junction has one free label and a few tied ones, in order of time.
/// <see cref="StagedChainSearch"/> can do the same, but its labels are four times the size. One thread owns it.
/// </summary>
internal sealed class ChainSearch(SearchProblem problem, Timetable timetable, SplitMix random) : IChainSearch
{
    /// <summary>The most tied labels at a junction.</summary>
    private const int Beam = 6;

    /// <summary>How often the free label prefers faster roads to cheaper ones.</summary>
    private const double HurryChance = 0.55;

    private const int NoLabel = -1;

    private Label[] labels = new Label[256];
    private Label[] mergeBuffer = new Label[64];
    private LabelsAt[] atJunction = [];
    private int[] route = [];
    private int count;

    public double? Find(SearchTrip trip, Corridor corridor, double limit, double temperature, Placement found)
    {
        Sweep(trip, corridor, (float)(limit - corridor.CheapestCost), DrawPriceOfTime(corridor));
        LabelsAt end = atJunction[corridor.Junctions.Length - 1];
        int best = Draw(end, temperature);
        if (best == NoLabel)
            return null;

        int first = route.Length;
        for (int label = best; label > 0; label = labels[label].Parent)
            route[--first] = labels[label].Link;
        ReadOnlySpan<int> links = route.AsSpan(first);
        long duration = problem.DurationOf(links);

        // A trip that meets nobody waits at an end of its window, where any trip whose window overlaps can find it.
        long arrival = best == end.Free ? random.Either(trip.Earliest + duration, trip.Latest) : trip.Earliest + labels[best].Time;
        found.Set(links, arrival - duration);
        return corridor.CheapestCost + (double)labels[best].Net;
    }

    private int Draw(LabelsAt end, double temperature)
    {
        int best = NoLabel;
        double least = double.MaxValue;
        for (int label = end.HasFree ? end.Free : end.First; label < end.End; label++)
        {
            double drawn = labels[label].Net - (temperature > 0 ? temperature * random.Gumbel() : 0);
            if (drawn >= least)
                continue;
            best = label;
            least = drawn;
        }

        return best;
    }

    /// <summary>
    /// Lets the free label take a faster road now and then, up to the fastest, to catch a slot that the cheapest would miss.
    /// </summary>
    private float DrawPriceOfTime(Corridor corridor)
    {
        if (problem.Options.RouteOnly || !random.Chance(HurryChance))
            return 0;
        double fullSavingPerSlack = problem.Costs.FollowerSaving * corridor.CheapestCost / Math.Max(1, corridor.Junctions[0].LastTime);
        return (float)(fullSavingPerSlack * ((1 / random.Unit()) - 1));
    }

    private void Sweep(SearchTrip trip, Corridor corridor, float maxNet, float priceOfTime)
    {
        Junction[] junctions = corridor.Junctions;
        if (atJunction.Length < junctions.Length)
        {
            atJunction = new LabelsAt[2 * junctions.Length];
            route = new int[2 * junctions.Length];
        }

        ReadOnlySpan<float> gains = timetable.Occupancies.GainsOf(trip.Role);
        labels[0] = default;
        count = 1;
        atJunction[0] = new LabelsAt(Free: 0, First: 1, End: 1);
        for (int junction = 1; junction < junctions.Length; junction++)
        {
            ReadOnlySpan<Step> into = corridor.StepsInto(junction);
            var bounds = new Bounds(junctions[junction].LastTime, maxNet + junctions[junction].MostGain, int.MaxValue, 0);
            int free = AddFreeLabel(into, bounds, priceOfTime);
            int first = count;
            if (free != NoLabel)
                bounds = bounds with { FreeTime = labels[free].Time, FreeNet = labels[free].Net };
            foreach (ref readonly Step step in into)
            {
                int middle = count;
                if (!atJunction[step.Tail].IsEmpty)
                    Extend(trip.Earliest, step, bounds, gains);
                if (middle > first && count > middle)
                    Merge(first, middle);
            }

            if (count - first > Beam)
                Thin(first);
            atJunction[junction] = new LabelsAt(free, first, count);
        }

        timetable.Work += (junctions[^1].EndOfSteps + count) / 2;
    }

    private int AddFreeLabel(ReadOnlySpan<Step> into, in Bounds bounds, float priceOfTime)
    {
        Reserve(1);
        float least = float.MaxValue;
        foreach (ref readonly Step step in into)
        {
            int parent = atJunction[step.Tail].Free;
            if (parent == NoLabel)
                continue;
            Label label = Alone(labels[parent], parent, step);
            float price = label.Net + (priceOfTime * label.Time);
            if (price < least && label.Time <= bounds.LastTime && label.Net < bounds.MaxNet)
            {
                labels[count] = label;
                least = price;
            }
        }

        return least < float.MaxValue ? count++ : NoLabel;
    }

    /// <summary>Appends, in order of time, the labels that a step leads to: in each slot that gains, and alone in between.</summary>
    private void Extend(long earliest, in Step step, in Bounds bounds, ReadOnlySpan<float> gains)
    {
        (int free, int next, int end) = atJunction[step.Tail];
        int freeTime = free != NoLabel ? labels[free].Time : int.MaxValue;
        float freeNet = free != NoLabel ? labels[free].Net : 0;
        int firstEntry = Math.Min(freeTime, next < end ? labels[next].Time : int.MaxValue);
        int lastEntry = Math.Min(bounds.LastTime - step.Duration, free != NoLabel ? int.MaxValue : labels[end - 1].Time);
        ReadOnlySpan<Slot> slots = timetable.SlotsOn(step.Link).From(earliest + firstEntry);
        Reserve(end - next + slots.Length);

        Label[] all = labels;
        int added = count;
        int seen = 0;
        for (; seen < slots.Length && slots[seen].Time <= earliest + lastEntry; seen++)
        {
            float gain = gains[slots[seen].Occupancy];
            if (gain == 0)
                continue;
            int time = (int)(slots[seen].Time - earliest);
            for (; next < end && all[next].Time < time; next++)
                Offer(Alone(all[next], next, step), bounds);
            if (next < end && all[next].Time == time)
            {
                Offer(new Label(time + step.Duration, all[next].Net + step.Excess - (gain * step.Saving), next, step.Link), bounds);
                next++;
            }
            else if (time >= freeTime)
            {
                Offer(new Label(time + step.Duration, freeNet + step.Excess - (gain * step.Saving), free, step.Link), bounds);
            }
        }

        for (; next < end; next++)
            Offer(Alone(all[next], next, step), bounds);
        count = added;
        timetable.Work += 1 + (seen / 4);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Offer(Label label, in Bounds bounds)
        {
            if (label.Time <= bounds.LastTime && label.Net < bounds.MaxNet && (label.Net < bounds.FreeNet || label.Time < bounds.FreeTime))
                all[added++] = label;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Label Alone(in Label parent, int parentIndex, in Step step) =>
        new(parent.Time + step.Duration, parent.Net + step.Excess, parentIndex, step.Link);

    /// <summary>Merges the last two runs of labels. Of two at one time, the cheaper stays.</summary>
    private void Merge(int first, int middle)
    {
        int leftLength = middle - first;
        if (mergeBuffer.Length < leftLength)
            mergeBuffer = new Label[2 * leftLength];
        Label[] left = mergeBuffer;
        Label[] all = labels;
        all.AsSpan(first, leftLength).CopyTo(left);

        int inLeft = 0;
        int inRight = middle;
        int end = count;
        int to = first;
        while (inLeft < leftLength && inRight < end)
        {
            if (left[inLeft].Time == all[inRight].Time)
            {
                all[to++] = left[inLeft].Net <= all[inRight].Net ? left[inLeft] : all[inRight];
                inLeft++;
                inRight++;
            }
            else
            {
                all[to++] = left[inLeft].Time < all[inRight].Time ? left[inLeft++] : all[inRight++];
            }
        }

        while (inLeft < leftLength)
            all[to++] = left[inLeft++];
        while (inRight < end)
            all[to++] = all[inRight++];
        count = to;
    }

    /// <summary>Drops the labels dearer than the mean until no more than the beam are left.</summary>
    private void Thin(int first)
    {
        while (count - first > Beam)
        {
            Span<Label> all = labels.AsSpan(first..count);
            float sum = 0;
            foreach (Label label in all)
                sum += label.Net;
            int kept = 0;
            float mean = sum / all.Length;
            foreach (Label label in all)
            {
                all[kept] = label;
                kept += label.Net <= mean ? 1 : 0;
            }

            count = first + (kept == 0 || kept == all.Length ? Beam : kept);
        }
    }

    private void Reserve(int more)
    {
        if (count + more > labels.Length)
            Array.Resize(ref labels, 2 * (count + more));
    }

    /// <summary>A way to a junction.</summary>
    /// <param name="Time">Counted from the trip's earliest departure. A free label's is the first at which it could be there.</param>
    /// <param name="Net">Its excess less its savings.</param>
    /// <param name="Parent">The label that it extends.</param>
    /// <param name="Link">The link from there.</param>
    private readonly record struct Label(int Time, float Net, int Parent, int Link);

    /// <summary>A junction's free label, and the range of its tied ones, which follow it directly.</summary>
    private readonly record struct LabelsAt(int Free, int First, int End)
    {
        public bool HasFree => Free != NoLabel;

        public bool IsEmpty => !HasFree && First == End;
    }

    /// <summary>What a label must beat to be kept at a junction.</summary>
    private readonly record struct Bounds(int LastTime, float MaxNet, int FreeTime, float FreeNet);
}
