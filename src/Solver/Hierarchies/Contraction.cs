using VppWorker.Solver.Networks;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// Builds a <see cref="Hierarchy"/>. Vertices that need few shortcuts, and have few levels below them, go first. In place of a priority
/// queue it sweeps the vertices again and again under a rising threshold, which keeps to neighbouring memory.
/// </summary>
internal sealed class Contraction
{
    /// <summary>How many levels weigh as much as one shortcut for each arc that goes.</summary>
    private const float LevelsPerGrowth = 6;

    private const float ThresholdStep = 1;

    private readonly RemainingGraph graph;
    private readonly WitnessSearch witnesses;
    private readonly JaggedBuilder<Shortcut> up = new();
    private readonly JaggedBuilder<Shortcut> down = new();
    private readonly int[] rank;
    private readonly int[] level;

    /// <summary>By vertex, the shortcuts that it needed for each of its arcs when it was last tried.</summary>
    private readonly float[] growth;

    private Contraction(RemainingGraph graph, double costPerMillisecond)
    {
        this.graph = graph;
        witnesses = new WitnessSearch(graph, costPerMillisecond);
        rank = new int[graph.VertexCount];
        level = new int[graph.VertexCount];
        growth = new float[graph.VertexCount];
    }

    /// <param name="network">The same network always gives the same hierarchy.</param>
    /// <param name="report">Told the share of the vertices that are done.</param>
    /// <param name="cancellation">Makes it throw.</param>
    public static Hierarchy Of(RoadNetwork network, Action<double>? report = null, CancellationToken cancellation = default)
    {
        var vertices = new TurnVertices(network);
        var contraction = new Contraction(vertices.ToGraph(), (1 + Total(network.Graph.Cost)) / (1 + Total(network.Graph.Duration)));
        contraction.ContractAll(report, cancellation);
        return contraction.Renumbered(vertices.VertexAfter);
    }

    private static double Total(ReadOnlySpan<long> weights)
    {
        double total = 0;
        foreach (long weight in weights)
            total += weight;
        return total;
    }

    private void ContractAll(Action<double>? report, CancellationToken cancellation)
    {
        List<int> remaining = [.. Enumerable.Range(0, graph.VertexCount)];
        for (float threshold = 0; remaining.Count > 0; threshold += ThresholdStep)
        {
            remaining.RemoveAll(vertex =>
            {
                cancellation.ThrowIfCancellationRequested();
                return PriorityOf(vertex) <= threshold && TryContract(vertex, threshold);
            });
            report?.Invoke((double)up.Count / graph.VertexCount);
        }
    }

    private float PriorityOf(int vertex) => level[vertex] + (LevelsPerGrowth * growth[vertex]);

    private bool TryContract(int vertex, float threshold)
    {
        List<(int Tail, Shortcut Arc)> shortcuts = witnesses.ShortcutsFor(vertex);
        ReadOnlySpan<Shortcut> leaving = graph.Leaving[vertex];
        ReadOnlySpan<Shortcut> entering = graph.Entering[vertex];
        growth[vertex] = (float)shortcuts.Count / Math.Max(1, leaving.Length + entering.Length);
        if (PriorityOf(vertex) > threshold)
            return false;

        rank[vertex] = up.Count;
        up.Add(leaving);
        down.Add(entering);
        Raise(leaving, level[vertex] + 1);
        Raise(entering, level[vertex] + 1);
        graph.Remove(vertex);
        foreach ((int tail, Shortcut arc) in shortcuts)
            graph.Add(tail, arc);
        return true;
    }

    private void Raise(ReadOnlySpan<Shortcut> neighbours, int least)
    {
        foreach (Shortcut arc in neighbours)
            level[arc.Other] = Math.Max(level[arc.Other], least);
    }

    private Hierarchy Renumbered(int[] vertexAfter)
    {
        foreach (ref int vertex in vertexAfter.AsSpan())
            vertex = vertex < 0 ? vertex : rank[vertex];
        Renumber(up.Items);
        Renumber(down.Items);
        return new Hierarchy(vertexAfter, up.Build(), down.Build());
    }

    private void Renumber(Span<Shortcut> arcs)
    {
        foreach (ref Shortcut arc in arcs)
            arc = arc with { Other = rank[arc.Other], Via = arc.Via < 0 ? arc.Via : rank[arc.Via] };
    }
}
