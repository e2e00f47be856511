using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// A contraction hierarchy of the <see cref="TurnVertices"/>. Under every <see cref="Metric"/>, some best path between any two vertices
/// first climbs and then descends, so one hierarchy serves each price of time. Vertices are numbered from the lowest up.
/// </summary>
/// <param name="VertexAfter">By edge, the vertex at which a vehicle is after driving it; -1 for a local road.</param>
/// <param name="Up">By vertex, the arcs that leave it for higher ones.</param>
/// <param name="Down">By vertex, the arcs that enter it from higher ones.</param>
internal sealed record Hierarchy(Flat<int> VertexAfter, Jagged<Shortcut> Up, Jagged<Shortcut> Down)
{
    /// <summary>Null if none was stored.</summary>
    public static Hierarchy? Read(ITableReader tables) => tables.Has("edge.vertex")
        ? new(tables.Read<int>("edge.vertex"), new Jagged<Shortcut>(tables, "shortcut.up"), new Jagged<Shortcut>(tables, "shortcut.down"))
        : null;

    public void Write(ITableWriter tables)
    {
        tables.Write("edge.vertex", VertexAfter);
        Up.Write(tables, "shortcut.up");
        Down.Write(tables, "shortcut.down");
    }
}
