namespace VppWorker.Solver.Networks;

/// <summary>The parts of a graph within which every node reaches every other, and which part leads to which (Kosaraju's method).</summary>
internal sealed class StrongComponents
{
    private readonly int[] componentOf;
    private readonly Dictionary<int, List<int>> successors = [];

    public StrongComponents(Graph graph)
    {
        componentOf = new int[graph.NodeCount];
        Array.Fill(componentOf, -1);
        var pending = new Stack<int>();
        foreach (int root in ByFallingFinishTime(graph))
        {
            if (componentOf[root] >= 0)
                continue;
            componentOf[root] = root;
            pending.Push(root);
            while (pending.TryPop(out int node))
            {
                foreach (Arc arc in graph.Reversed.ArcsFrom(node))
                {
                    int earlier = componentOf[arc.Head];
                    if (earlier < 0)
                    {
                        componentOf[arc.Head] = root;
                        pending.Push(arc.Head);
                    }
                    else if (earlier != root)
                    {
                        AddSuccessor(earlier, root);
                    }
                }
            }
        }
    }

    /// <summary>A component is named by one of its nodes.</summary>
    public int Of(int node) => componentOf[node];

    /// <summary>Whether any path leads from one node to another.</summary>
    public bool Leads(int from, int to)
    {
        HashSet<int> reached = [componentOf[from]];
        var pending = new Stack<int>(reached);
        while (!reached.Contains(componentOf[to]) && pending.TryPop(out int component))
        {
            foreach (int next in successors.GetValueOrDefault(component) ?? [])
            {
                if (reached.Add(next))
                    pending.Push(next);
            }
        }

        return reached.Contains(componentOf[to]);
    }

    private static Stack<int> ByFallingFinishTime(Graph graph)
    {
        var finished = new Stack<int>(graph.NodeCount);
        var path = new Stack<int>();
        int[] nextArc = new int[graph.NodeCount];
        bool[] seen = new bool[graph.NodeCount];
        for (int root = 0; root < graph.NodeCount; root++)
        {
            Visit(root);
            while (path.TryPeek(out int node))
            {
                ReadOnlySpan<Arc> arcs = graph.ArcsFrom(node);
                if (nextArc[node] == arcs.Length)
                {
                    finished.Push(path.Pop());
                    continue;
                }

                Visit(arcs[nextArc[node]].Head);
                nextArc[node]++;
            }
        }

        return finished;

        void Visit(int node)
        {
            if (!seen[node])
                path.Push(node);
            seen[node] = true;
        }
    }

    /// <summary>Components are found one at a time, so a successor that is listed already is the last in its list.</summary>
    private void AddSuccessor(int component, int successor)
    {
        if (!successors.TryGetValue(component, out List<int>? known))
            successors[component] = [successor];
        else if (known[^1] != successor)
            known.Add(successor);
    }
}
