namespace VppWorker.Solver.Tables;

/// <summary>Numbered rows of any length, one after another.</summary>
/// <param name="starts">Where each row begins; the last entry is where the next would.</param>
/// <param name="items">All rows.</param>
internal sealed class Jagged<T>(Flat<int> starts, Flat<T> items)
    where T : unmanaged
{
    public int Count => starts.Length - 1;

    public int ItemCount => items.Length;

    public ReadOnlySpan<T> this[int row]
    {
        get
        {
            ReadOnlySpan<int> ends = starts.Span.Slice(row, 2);
            return items.Span[ends[0]..ends[1]];
        }
    }

    public Jagged(ITableReader tables, string name)
        : this(tables.Read<int>($"{name}.starts"), tables.Read<T>(name))
    {
    }

    public void Write(ITableWriter tables, string name)
    {
        tables.Write($"{name}.starts", starts);
        tables.Write(name, items);
    }
}

/// <summary>Collects the rows of a <see cref="Jagged{T}"/>.</summary>
internal sealed class JaggedBuilder<T>
    where T : unmanaged
{
    private readonly Growing<int> starts = new();
    private readonly Growing<T> items = new();

    public JaggedBuilder() => starts.Add(0);

    public int Count => starts.Count - 1;

    public Span<T> Items => items.Span;

    public ReadOnlySpan<T> this[int row] => items.Span[starts[row]..starts[row + 1]];

    public void Add(ReadOnlySpan<T> row)
    {
        items.Add(row);
        starts.Add(items.Count);
    }

    public Jagged<T> Build() => new(starts.Flat, items.Flat);
}
