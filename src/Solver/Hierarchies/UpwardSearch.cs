using System.Runtime.InteropServices;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Hierarchies;

/// <summary>The best way to a vertex that only climbs: its weight, and the vertex before; -1 at a root.</summary>
internal readonly record struct Climb(double Weight, int Parent);

/// <summary>Climbs a <see cref="Hierarchy"/> from some roots: forwards on its arcs up, or backwards on its arcs down.</summary>
internal static class UpwardSearch
{
    public static Dictionary<int, Climb> From(IEnumerable<(int Vertex, double Weight)> roots, Jagged<Shortcut> arcs, Metric metric)
    {
        Dictionary<int, Climb> reached = [];

        // Every arc leads to a higher number, so in that order each vertex is final when its turn comes.
        var lowestFirst = new MinHeap();
        foreach ((int root, double weight) in roots)
            Offer(root, new Climb(weight, Parent: -1));
        while (lowestFirst.Count > 0)
        {
            int vertex = lowestFirst.Pop().Item;
            double weight = reached[vertex].Weight;
            foreach (ref readonly Shortcut arc in arcs[vertex])
                Offer(arc.Other, new Climb(weight + metric.Of(arc), vertex));
        }

        return reached;

        void Offer(int vertex, Climb climb)
        {
            ref Climb known = ref CollectionsMarshal.GetValueRefOrAddDefault(reached, vertex, out bool wasReached);
            if (!wasReached)
                lowestFirst.Push(vertex, vertex);
            if (!wasReached || climb.Weight < known.Weight)
                known = climb;
        }
    }
}
