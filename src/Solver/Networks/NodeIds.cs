using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>The nodes' ids and a hash table of them, in flat arrays. An id becomes a string when it is first asked for.</summary>
/// <param name="texts">By node, its id.</param>
/// <param name="slots">
/// Each is a node plus 1, or 0 where it is free. An id lies in the first free slot from its hash on. Their number is a power of two.
/// </param>
internal sealed class NodeIds(Jagged<char> texts, Flat<int> slots)
{
    public NodeIds(ITableReader tables)
        : this(new Jagged<char>(tables, "node.id"), tables.Read<int>("node.id.slots"))
    {
    }

    public int Count => texts.Count;

    // Threads that race here store equal strings.
    private string?[] Strings => field ??= new string?[Count];

    public string this[int node] => Strings[node] ??= texts[node].ToString();

    /// <summary>The id without making a string of it, for a pass over all nodes.</summary>
    public ReadOnlySpan<char> TextOf(int node) => texts[node];

    /// <summary>The node with this id, or -1.</summary>
    public int Find(ReadOnlySpan<char> id)
    {
        int slot = FirstSlotOf(id, slots.Length);
        while (slots[slot] != 0 && !texts[slots[slot] - 1].SequenceEqual(id))
            slot = (slot + 1) & (slots.Length - 1);
        return slots[slot] - 1;
    }

    public void Write(ITableWriter tables)
    {
        texts.Write(tables, "node.id");
        tables.Write("node.id.slots", slots);
    }

    /// <summary>FNV-1a. The slots are stored, so the hash must be the same in every process and release.</summary>
    private static int FirstSlotOf(ReadOnlySpan<char> id, int slotCount)
    {
        ulong hash = 14695981039346656037;
        foreach (char letter in id)
            hash = unchecked((hash ^ letter) * 1099511628211);
        return (int)((hash ^ (hash >> 32)) & (ulong)(slotCount - 1));
    }

    /// <summary>Numbers ids in the order in which they are added.</summary>
    internal sealed class Builder
    {
        private readonly JaggedBuilder<char> texts = new();
        private int[] slots = new int[16];

        public ReadOnlySpan<char> this[int node] => texts[node];

        /// <summary>The node with this id, or -1.</summary>
        public int Find(ReadOnlySpan<char> id) => slots[SlotOf(id)] - 1;

        /// <summary>The id must be new.</summary>
        public void Add(ReadOnlySpan<char> id)
        {
            if (2 * texts.Count >= slots.Length)
            {
                slots = new int[2 * slots.Length];
                for (int node = 0; node < texts.Count; node++)
                    slots[SlotOf(texts[node])] = node + 1;
            }

            texts.Add(id);
            slots[SlotOf(id)] = texts.Count;
        }

        public NodeIds Build() => new(texts.Build(), slots.AsSpan().ToArray());

        private int SlotOf(ReadOnlySpan<char> id)
        {
            int slot = FirstSlotOf(id, slots.Length);
            while (slots[slot] != 0 && !texts[slots[slot] - 1].SequenceEqual(id))
                slot = (slot + 1) & (slots.Length - 1);
            return slot;
        }
    }
}
