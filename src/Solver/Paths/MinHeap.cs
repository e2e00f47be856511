namespace VppWorker.Solver.Paths;

/// <summary>A four-way heap of numbered items. Searches push an item again rather than lower its key, and skip the stale entry.</summary>
internal sealed class MinHeap
{
    /// <summary>Room past the last entry, so that every parent has four children to compare.</summary>
    private const int Padding = 3;

    private (long Key, int Item)[] entries = new (long, int)[64];

    public int Count { get; private set; }

    public long MinKey => entries[0].Key;

    /// <summary>A key for a cost that is not negative: the bits of such doubles sort as the numbers do.</summary>
    public static long KeyOf(double cost) => BitConverter.DoubleToInt64Bits(cost);

    public void Clear() => Count = 0;

    public void Push(long key, int item)
    {
        if (Count + Padding >= entries.Length)
            Array.Resize(ref entries, 2 * entries.Length);
        (long Key, int Item)[] heap = entries;
        int hole = Count;
        Count++;
        while (hole > 0)
        {
            int parent = (hole - 1) >> 2;
            if (heap[parent].Key <= key)
                break;
            heap[hole] = heap[parent];
            hole = parent;
        }

        heap[hole] = (key, item);
    }

    public (long Key, int Item) Pop()
    {
        (long Key, int Item)[] heap = entries;
        Count--;
        int count = Count;
        (long Key, int Item) top = heap[0];
        (long Key, int Item) last = heap[count];
        heap[count].Key = long.MaxValue;
        heap[count + 1].Key = long.MaxValue;
        heap[count + 2].Key = long.MaxValue;

        int hole = 0;
        for (int child = 1; child < count; child = (4 * hole) + 1)
        {
            // The least of four children is found by arithmetic, since the processor cannot predict these comparisons.
            int left = child + (heap[child + 1].Key < heap[child].Key ? 1 : 0);
            int right = child + 2 + (heap[child + 3].Key < heap[child + 2].Key ? 1 : 0);
            int least = left + ((right - left) * (heap[right].Key < heap[left].Key ? 1 : 0));
            if (heap[least].Key >= last.Key)
                break;
            heap[hole] = heap[least];
            hole = least;
        }

        heap[hole] = last;
        return top;
    }
}
