namespace VppWorker.Formats.Networks;

/// <summary>
/// Each stage of reading a country's map leaves gigabytes of arrays behind. Left to itself, the collector keeps them for as long as the
/// machine has memory to spare, and so takes three times what the work needs.
/// </summary>
internal static class LargeHeap
{
    /// <summary>Below this, a collection costs more time than the memory is worth.</summary>
    private const int ManyItems = 1_000_000;

    /// <summary>Hands back what the last stage no longer needs, if it worked on many vertices or edges.</summary>
    public static void ReleaseAfter(int items)
    {
        if (items >= ManyItems)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
