using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>Where two groups would meet and part, and the c2 - c1 of it.</summary>
internal sealed record Stretch(int First, int Second, Leg Shared, double Gain);

/// <summary>
/// Equation 5's minimum over all pairs of nodes, by one search from many sources: every meeting node w starts at what both groups pay
/// to get there, edges cost the merged rate, and every parting node u adds what both pay from there on.
/// </summary>
internal sealed class StretchSearch(Graph graph, Rates rates)
{
    /// <summary>By node, its index in <see cref="labels"/>. Never cleared: an entry counts only if that label names the node.</summary>
    private readonly int[] labelOf = new int[graph.NodeCount];
    private readonly MinHeap heap = new();
    private Label[] labels = new Label[64];
    private int count;

    /// <summary>The best stretch, or null where none gains. Ties go to the lowest parting node, then the lowest meeting node.</summary>
    public Stretch? Best(List<DualGroup> groups, int first, int second)
    {
        DualGroup a = groups[first];
        DualGroup b = groups[second];
        double apart = (rates.Of(a.Vehicles) * a.Direct) + (rates.Of(b.Vehicles) * b.Direct);
        LabelCommonNodes(a, b, apart);
        Spread(rates.Of(a.Vehicles + b.Vehicles));

        double together = apart;
        int best = -1;
        for (int u = 0; u < count; u++)
        {
            double partingHere = labels[u].Cost + labels[u].Onward;
            if (partingHere < together)
            {
                together = partingHere;
                best = u;
            }
        }

        return best < 0 || labels[best].Meeting == labels[best].Node
            ? null
            : new Stretch(first, second, new Leg(labels[best].Meeting, labels[best].Node), apart - together);
    }

    private void LabelCommonNodes(DualGroup a, DualGroup b, double apart)
    {
        ReadOnlySpan<Waypoint> left = a.Waypoints;
        ReadOnlySpan<Waypoint> right = b.Waypoints;
        double rateA = rates.Of(a.Vehicles);
        double rateB = rates.Of(b.Vehicles);
        double lead = rates.Lead;
        if (labels.Length < Math.Min(left.Length, right.Length))
            labels = new Label[2 * Math.Min(left.Length, right.Length)];
        count = 0;

        // Both lists are in order of node, so one pass finds the nodes in both.
        int i = 0;
        int j = 0;
        while (i < left.Length && j < right.Length)
        {
            ref readonly Waypoint p = ref left[i];
            ref readonly Waypoint q = ref right[j];
            i += p.Node <= q.Node ? 1 : 0;
            j += q.Node <= p.Node ? 1 : 0;
            if (p.Node != q.Node)
                continue;

            // On either side of a node, a merger saves at most the lead over the shorter of the two ways.
            double cost = (rateA * p.FromOrigin) + (rateB * q.FromOrigin);
            double onward = (rateA * p.ToDestination) + (rateB * q.ToDestination);
            double ceiling = apart - onward + (lead * Math.Min(p.ToDestination, q.ToDestination));
            if (cost - (lead * Math.Min(p.FromOrigin, q.FromOrigin)) >= ceiling)
                continue;
            labelOf[p.Node] = count;
            labels[count++] = new Label { Node = p.Node, Meeting = p.Node, Cost = cost, Onward = onward, Ceiling = ceiling };
        }
    }

    private void Spread(double rate)
    {
        for (int w = 0; w < count; w++)
            Relax(w, rate);
        while (heap.Count > 0)
        {
            (long key, int index) = heap.Pop();
            if (key == MinHeap.KeyOf(labels[index].Cost))
                Relax(index, rate);
        }
    }

    private void Relax(int index, double rate)
    {
        Label from = labels[index];
        if (from.Cost >= from.Ceiling)
            return;
        foreach (Arc arc in graph.ArcsFrom(from.Node))
        {
            int next = labelOf[arc.Head];
            if (next >= count || labels[next].Node != arc.Head)
                continue;
            ref Label to = ref labels[next];
            double cost = from.Cost + (rate * arc.Cost);
            if (cost < to.Ceiling && (cost < to.Cost || (cost == to.Cost && from.Meeting < to.Meeting)))
            {
                to.Cost = cost;
                to.Meeting = from.Meeting;
                heap.Push(MinHeap.KeyOf(cost), next);
            }
        }
    }

    private struct Label
    {
        /// <summary>The least cost of having both groups at the node.</summary>
        public double Cost;

        /// <summary>What both pay from here on if they part.</summary>
        public double Onward;

        /// <summary>From this cost up, no way on can gain.</summary>
        public double Ceiling;

        public int Node;

        /// <summary>The node where they met.</summary>
        public int Meeting;
    }
}
