using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Search.Chains;

/// <summary>The labels of one junction: no more than a few, and none that another makes needless.</summary>
/// <param name="width">The most labels of each of two kinds: those that have met nobody yet and wait at the origin, and the others.</param>
/// <param name="priceOfOwed">What a millisecond of owed waiting will cost.</param>
/// <param name="leastStop">The least time for which a label may pull in.</param>
internal sealed class LabelBeam(int width, float priceOfOwed, int leastStop)
{
    private readonly StagedLabel[] labels = new StagedLabel[(2 * width) + 1];
    private int count;
    private int openAtOrigin;

    public ReadOnlySpan<StagedLabel> Labels => labels.AsSpan(0, count);

    /// <summary>No label that has met someone is taken unless its <see cref="RankOf"/> is lower than this.</summary>
    public float Threshold { get; private set; }

    public void Clear()
    {
        count = 0;
        openAtOrigin = 0;
        Threshold = float.MaxValue;
    }

    /// <summary>
    /// Lower is better. A label that has yet to take its break is charged for it, or it would look cheaper than one that has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float RankOf(in StagedLabel label) => label.Net + (priceOfOwed * label.Owed);

    public void Offer(in StagedLabel label)
    {
        if (!label.IsOpenAtOrigin && RankOf(label) >= Threshold)
            return;
        for (int i = count - 1; i >= 0; i--)
        {
            ref StagedLabel other = ref labels[i];

            // One test for most pairs, whose times do not overlap or whose drivers differ.
            bool areRivals = other.Owed == label.Owed & other.Time <= label.Time + label.Slack & label.Time <= other.Time + other.Slack;
            if (!areRivals)
                continue;
            if (Covers(other, label))
                return;
            if (Covers(label, other))
                RemoveAt(i);
        }

        labels[count++] = label;
        openAtOrigin += label.IsOpenAtOrigin ? 1 : 0;
        if ((label.IsOpenAtOrigin ? openAtOrigin : count - openAtOrigin) > width)
            RemoveWorst(label.IsOpenAtOrigin);
    }

    /// <summary>Whether one label can be at each of the other's times for no more. Of two equals, the fresher driver wins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Covers(in StagedLabel one, in StagedLabel other)
    {
        int later = other.Time - one.Time;
        if (later < 0 || later + other.Slack > one.Slack)
            return false;
        if (one.PullsIn && later < leastStop && (later > 0 || (other.Slack > 0 && !other.PullsIn)))
            return false;
        float atFirst = one.Net + (one.Price * later) - other.Net;
        float atLast = atFirst + ((one.Price - other.Price) * other.Slack);
        return atLast <= 0 && (atFirst < 0 || (atFirst == 0 && one.Clock.DrivingLeft >= other.Clock.DrivingLeft));
    }

    private void RemoveWorst(bool isOpenAtOrigin)
    {
        int worst = -1;
        float highest = float.MinValue;
        for (int i = 0; i < count; i++)
        {
            if (labels[i].IsOpenAtOrigin != isOpenAtOrigin || RankOf(labels[i]) < highest)
                continue;
            worst = i;
            highest = RankOf(labels[i]);
        }

        RemoveAt(worst);
        if (!isOpenAtOrigin)
            Threshold = highest;
    }

    private void RemoveAt(int index)
    {
        openAtOrigin -= labels[index].IsOpenAtOrigin ? 1 : 0;
        count--;
        labels[index] = labels[count];
    }
}
