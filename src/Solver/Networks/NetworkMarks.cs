using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>What a network knows beyond its nodes and roads.</summary>
/// <param name="Stops">The nodes that are stops, each with its name or null.</param>
/// <param name="CutOffCauses">For some nodes, what keeps the roads around them from the rest.</param>
/// <param name="ForbiddenTurns">Each as its edges. They are distinct and sorted: edges are numbered in the order of their nodes.</param>
internal sealed record NetworkMarks(Dictionary<int, string?> Stops, Dictionary<int, string?> CutOffCauses, Jagged<int> ForbiddenTurns)
{
    public static NetworkMarks Read(ITableReader tables) =>
        new(ReadLabels(tables, "stop"), ReadLabels(tables, "cut-off"), new Jagged<int>(tables, "forbidden-turn"));

    /// <summary>Takes turns as their nodes, and keeps those that roads join.</summary>
    public static Jagged<int> TurnsOn(Graph graph, IEnumerable<IReadOnlyList<int>> turns)
    {
        List<int[]> sorted = [.. turns.Select(nodes => nodes.ToArray())];
        sorted.Sort((a, b) => a.AsSpan().SequenceCompareTo(b));
        var kept = new JaggedBuilder<int>();
        int[] previous = [];
        foreach (int[] nodes in sorted)
        {
            int[] edges = new int[nodes.Length - 1];
            for (int i = 0; i < edges.Length; i++)
                edges[i] = graph.FindEdge(nodes[i], nodes[i + 1]);
            if (!edges.Contains(-1) && !nodes.AsSpan().SequenceEqual(previous))
                kept.Add(edges);
            previous = nodes;
        }

        return kept.Build();
    }

    public void Write(ITableWriter tables)
    {
        WriteLabels(tables, "stop", Stops);
        WriteLabels(tables, "cut-off", CutOffCauses);
        ForbiddenTurns.Write(tables, "forbidden-turn");
    }

    private static Dictionary<int, string?> ReadLabels(ITableReader tables, string name)
    {
        Flat<int> nodes = tables.Read<int>($"{name}.node");
        var texts = new Jagged<char>(tables, $"{name}.text");
        var labels = new Dictionary<int, string?>(nodes.Length);
        for (int i = 0; i < nodes.Length; i++)
            labels.Add(nodes[i], texts[i].IsEmpty ? null : texts[i].ToString());
        return labels;
    }

    private static void WriteLabels(ITableWriter tables, string name, Dictionary<int, string?> labels)
    {
        int[] nodes = [.. labels.Keys.Order()];
        var texts = new JaggedBuilder<char>();
        foreach (int node in nodes)
            texts.Add(labels[node]);
        tables.Write<int>($"{name}.node", nodes);
        texts.Build().Write(tables, $"{name}.text");
    }
}
