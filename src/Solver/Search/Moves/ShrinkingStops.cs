namespace VppWorker.Solver.Search.Moves;

/// <summary>The waits on either side of the stages that a shift moves. None may be left shorter than the least stop.</summary>
internal sealed class ShrinkingStops(int leastStop)
{
    /// <summary>For each wait, the offset at which it is gone: negative for one before the stages.</summary>
    private readonly List<long> goneAt = [];

    /// <summary>From this offset to <see cref="Most"/>, every wait stays long enough.</summary>
    public long Least { get; private set; }

    public long Most { get; private set; }

    public void Clear()
    {
        goneAt.Clear();
        (Least, Most) = (long.MinValue, long.MaxValue);
    }

    /// <summary>A wait that is shorter already is one that the driver needs, and its <see cref="Leeway"/> keeps it so.</summary>
    public void Add(Placement placement, Range stages)
    {
        if (leastStop == 0)
            return;

        long before = placement.WaitAt(stages.Start.Value);
        if (before >= leastStop)
        {
            goneAt.Add(-before);
            Least = Math.Max(Least, leastStop - before);
        }

        long after = placement.WaitAt(stages.End.Value);
        if (after >= leastStop)
        {
            goneAt.Add(after);
            Most = Math.Min(Most, after - leastStop);
        }
    }

    public bool Allow(long offset)
    {
        if (offset >= Least && offset <= Most)
            return true;
        foreach (long gone in goneAt)
        {
            if (gone != offset && Math.Abs(gone - offset) < leastStop)
                return false;
        }

        return true;
    }
}
