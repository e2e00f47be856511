namespace VppWorker.Solver.Search.Moves;

/// <summary>Sums gains by time offset, in an open hash table that keeps the order of first use.</summary>
internal sealed class OffsetGains
{
    private const int Bits = 11;
    private const int Capacity = 1 << (Bits - 1);

    /// <summary>For each bucket, its entry counted from 1; 0 is an empty bucket.</summary>
    private readonly short[] table = new short[1 << Bits];
    private readonly (long Offset, long Gain, int Bucket)[] entries = new (long, long, int)[Capacity];

    public int Count { get; private set; }

    public (long Offset, long Gain) this[int index] => (entries[index].Offset, entries[index].Gain);

    public void Clear()
    {
        for (int entry = 0; entry < Count; entry++)
            table[entries[entry].Bucket] = 0;
        Count = 0;
    }

    /// <summary>Once the table is full, new offsets are ignored. The sums of those in it stay exact.</summary>
    public void Add(long offset, long gain)
    {
        int bucket = (int)(unchecked((ulong)offset * 0x9E3779B97F4A7C15) >> (64 - Bits));
        for (; table[bucket] != 0; bucket = (bucket + 1) & (table.Length - 1))
        {
            if (entries[table[bucket] - 1].Offset == offset)
            {
                entries[table[bucket] - 1].Gain += gain;
                return;
            }
        }

        if (Count == Capacity)
            return;
        entries[Count] = (offset, gain, bucket);
        Count++;
        table[bucket] = (short)Count;
    }
}
