using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Search.Timetables;

/// <summary>
/// The slots of one link, in order of time. A slot that its last trip leaves stays until <see cref="DropVacant"/>, because the trip
/// often comes straight back, and otherwise the gap spares the next newcomer from shifting the whole row.
/// </summary>
internal struct SlotRow
{
    private Slot[]? slots;
    private int count;

    /// <summary>Slots per millisecond, and the first one's time, as of the last clean-up: enough to guess where a time lies.</summary>
    private float density;
    private long start;

    public readonly Span<Slot> All => slots.AsSpan(0, count);

    /// <summary>The slots at a time or later.</summary>
    public readonly Span<Slot> From(long time) => All[IndexOf(time)..];

    /// <summary>
    /// The index of the first slot at a time or later. Starting from a guess touches less memory than halving the row would.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int IndexOf(long time) => IndexNear(time, (int)Math.Min(Math.Max(0, (long)((time - start) * density)), count));

    /// <summary>The same, from a guess that is not negative. Any guess gives the right index, and a close one gives it sooner.</summary>
    public readonly int IndexNear(long time, int guess)
    {
        Span<Slot> all = All;
        int low = Math.Min(guess, all.Length);
        int high = low;

        // Widen the guess in growing strides, until the index lies between low and high.
        for (int stride = 2; low > 0 && all[low - 1].Time >= time; stride *= 2)
        {
            high = low - 1;
            low = Math.Max(0, low - stride);
        }

        for (int stride = 2; high < all.Length && all[high].Time < time; stride *= 2)
        {
            low = high + 1;
            high = Math.Min(all.Length, high + stride);
        }

        for (int length = high - low; length > 0; length >>= 1)
        {
            // No branch on the comparison, which cannot be predicted.
            int half = length >> 1;
            low += (length - half) & (int)((all[low + half].Time - time) >> 63);
        }

        return low;
    }

    /// <summary>Whether the slot at an index is the one at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Has(long time, int index) => index < count && All[index].Time == time;

    /// <summary>The index of the slot at a time, which is made if there is none.</summary>
    public int Open(long time)
    {
        Span<Slot> all = All;
        int index = IndexOf(time);
        if (Has(time, index))
            return index;

        int gap = NearestGap(index);
        if (gap == count)
        {
            if (count == (slots?.Length ?? 0))
                Array.Resize(ref slots, Math.Max(2, 2 * count));
            count++;
            all = All;
        }

        // The slots between the gap and the new one move over by one.
        if (gap < index)
        {
            all[(gap + 1)..index].CopyTo(all[gap..]);
            index--;
        }
        else
        {
            all[index..gap].CopyTo(all[(index + 1)..]);
        }

        all[index] = new Slot { Time = time, FirstRider = -1 };
        if (gap == count - 1)
            Measure();
        return index;
    }

    public void DropVacant()
    {
        Span<Slot> all = All;
        count = 0;
        foreach (ref readonly Slot slot in all)
        {
            if (!slot.IsVacant)
                all[count++] = slot;
        }

        Measure();
    }

    private void Measure()
    {
        if (All is not [var first, .., var last])
            return;
        start = first.Time;
        density = (float)count / (last.Time - first.Time);
    }

    /// <summary>A vacant slot near an index, or else the end of the row.</summary>
    private readonly int NearestGap(int index)
    {
        const int Reach = 12;
        Span<Slot> all = All;
        for (int away = 0; away < Reach; away++)
        {
            if (index > away && all[index - away - 1].IsVacant)
                return index - away - 1;
            if (index + away == all.Length || all[index + away].IsVacant)
                return index + away;
        }

        return count;
    }
}
