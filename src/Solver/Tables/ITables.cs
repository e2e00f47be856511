namespace VppWorker.Solver.Tables;

/// <summary>Named arrays that were stored. Their names and the layout of their items are a stored format: neither may change.</summary>
internal interface ITableReader
{
    bool Has(string name);

    Flat<T> Read<T>(string name)
        where T : unmanaged;
}

/// <summary>Stores arrays for an <see cref="ITableReader"/>.</summary>
internal interface ITableWriter
{
    void Write<T>(string name, Flat<T> items)
        where T : unmanaged;
}
