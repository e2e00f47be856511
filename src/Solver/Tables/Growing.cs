namespace VppWorker.Solver.Tables;

/// <summary>A list that only grows, and so can hand out what it holds without a copy. Its spare room is never touched.</summary>
internal sealed class Growing<T>
    where T : unmanaged
{
    private T[] items = [];

    public int Count { get; private set; }

    public Span<T> Span => items.AsSpan(0, Count);

    /// <summary>The items so far.</summary>
    public Flat<T> Flat => new(items.AsMemory(0, Count));

    public ref T this[int index] => ref Span[index];

    public void Add(T item) => Add(new ReadOnlySpan<T>(in item));

    public void Add(ReadOnlySpan<T> more)
    {
        int needed = checked(Count + more.Length);
        if (needed > items.Length)
        {
            T[] larger = GC.AllocateUninitializedArray<T>(Math.Max(needed, (int)Math.Min(Array.MaxLength, 2L * items.Length)));
            Span.CopyTo(larger);
            items = larger;
        }

        more.CopyTo(items.AsSpan(Count));
        Count = needed;
    }
}
