using System.Numerics;

namespace VppWorker.Solver.Hierarchies;

/// <summary>A short list of arcs for each of millions of vertices. The lists share large pages, and reuse each other's room.</summary>
internal sealed class ShortcutRows(int vertexCount)
{
    private const int PageBits = 20;
    private const int PageLength = 1 << PageBits;

    private readonly Row[] rows = new Row[vertexCount];
    private readonly List<Shortcut[]> pages = [];

    /// <summary>By the logarithm of their capacity, where the blocks start that no row uses.</summary>
    private readonly Stack<int>[] free = [.. Enumerable.Range(0, PageBits + 1).Select(_ => new Stack<int>())];
    private int usedOfLastPage = PageLength;

    public Span<Shortcut> this[int vertex] => rows[vertex] is { Count: > 0 } row ? BlockAt(row.Start, row.Count) : [];

    public void Add(int vertex, Shortcut arc)
    {
        Row row = rows[vertex];
        if (row.Count == row.Capacity)
        {
            int capacity = Math.Max(2, 2 * row.Capacity);
            row = new Row(Allocate(capacity), row.Count, capacity);
            this[vertex].CopyTo(BlockAt(row.Start, capacity));
            Clear(vertex);
        }

        rows[vertex] = row with { Count = row.Count + 1 };
        this[vertex][^1] = arc;
    }

    /// <summary>Removes the arcs to another vertex that cost and take at least as much as stated.</summary>
    public void Remove(int vertex, int other, long leastCost, long leastDuration)
    {
        Span<Shortcut> arcs = this[vertex];
        int kept = 0;
        foreach (Shortcut arc in arcs)
        {
            if (arc.Other != other || arc.Cost < leastCost || arc.Duration < leastDuration)
                arcs[kept++] = arc;
        }

        rows[vertex] = rows[vertex] with { Count = kept };
    }

    public void Clear(int vertex)
    {
        if (rows[vertex].Capacity > 0)
            free[BitOperations.Log2((uint)rows[vertex].Capacity)].Push(rows[vertex].Start);
        rows[vertex] = default;
    }

    private Span<Shortcut> BlockAt(int start, int length) => pages[start >> PageBits].AsSpan(start & (PageLength - 1), length);

    private int Allocate(int capacity)
    {
        if (free[BitOperations.Log2((uint)capacity)].TryPop(out int start))
            return start;
        if (usedOfLastPage + capacity > PageLength)
        {
            pages.Add(GC.AllocateUninitializedArray<Shortcut>(PageLength));
            usedOfLastPage = 0;
        }

        start = ((pages.Count - 1) << PageBits) + usedOfLastPage;
        usedOfLastPage += capacity;
        return start;
    }

    private readonly record struct Row(int Start, int Count, int Capacity);
}
