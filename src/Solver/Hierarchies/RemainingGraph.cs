namespace VppWorker.Solver.Hierarchies;

/// <summary>The vertices that are not yet contracted. Several arcs may join two of them, where cost and time disagree.</summary>
internal sealed class RemainingGraph(int vertexCount)
{
    public int VertexCount => vertexCount;

    public ShortcutRows Leaving { get; } = new(vertexCount);

    public ShortcutRows Entering { get; } = new(vertexCount);

    /// <summary>Adds an arc in place of those that it beats.</summary>
    public void Add(int tail, Shortcut arc)
    {
        Leaving.Remove(tail, arc.Other, arc.Cost, arc.Duration);
        Entering.Remove(arc.Other, tail, arc.Cost, arc.Duration);
        Leaving.Add(tail, arc);
        Entering.Add(arc.Other, arc with { Other = tail });
    }

    public void Remove(int vertex)
    {
        foreach (Shortcut arc in Leaving[vertex])
            Entering.Remove(arc.Other, vertex, leastCost: 0, leastDuration: 0);
        foreach (Shortcut arc in Entering[vertex])
            Leaving.Remove(arc.Other, vertex, leastCost: 0, leastDuration: 0);
        Leaving.Clear(vertex);
        Entering.Clear(vertex);
    }
}
