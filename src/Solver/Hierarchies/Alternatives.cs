using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// The roads of a route's alternatives: the ways that climb the hierarchy from its beginning and descend to its end, and are not much
/// dearer. They are many near the ends, where they lead on and off the main roads, and few in between.
/// </summary>
internal sealed class Alternatives(Hierarchy hierarchy, Metric metric)
{
    private readonly HashSet<(int Tail, int Head)> unpacked = [];

    /// <summary>The arcs of the ways that weigh at most some times the best. Any thread may ask.</summary>
    public List<(int Tail, int Head)> To(int[] route, double stretch)
    {
        int[] vertices = [.. route.Select(edge => hierarchy.VertexAfter[edge]).Where(vertex => vertex >= 0)];
        if (vertices.Length < 2)
            return [];

        Dictionary<int, Climb> climbs = UpwardSearch.From([(vertices[0], 0)], hierarchy.Up, metric);
        Dictionary<int, Climb> descents = UpwardSearch.From([(vertices[^1], 0)], hierarchy.Down, metric);
        double best = climbs.Keys.Where(descents.ContainsKey).Min(peak => climbs[peak].Weight + descents[peak].Weight);
        return
        [
            .. ArcsOfOneEnd(climbs, hierarchy.Up, descents, best, stretch),
            .. ArcsOfOneEnd(descents, hierarchy.Down, climbs, best, stretch).Select(arc => (arc.Higher, arc.Lower)),
        ];
    }

    /// <summary>
    /// The best climb to each vertex at which the two searches meet within the stretch, and the side ways. One of those is of use only for
    /// meeting somebody on it, so its detour must be in proportion to how far it reaches from its end.
    /// </summary>
    private HashSet<(int Lower, int Higher)> ArcsOfOneEnd(
        Dictionary<int, Climb> own, Jagged<Shortcut> arcs, Dictionary<int, Climb> opposite, double best, double stretch)
    {
        HashSet<(int Lower, int Higher)> kept = [];
        HashSet<int> climbed = [];
        Dictionary<int, double> toOtherEnd = new(own.Count);
        foreach (int vertex in own.Keys.OrderDescending())
        {
            double least = opposite.TryGetValue(vertex, out Climb rest) ? rest.Weight : double.PositiveInfinity;
            if (own[vertex].Weight + least <= stretch * best)
                KeepClimbTo(vertex);
            foreach (Shortcut arc in arcs[vertex])
            {
                least = Math.Min(least, metric.Of(arc) + toOtherEnd[arc.Other]);
                double reach = own[vertex].Weight + metric.Of(arc);
                double detour = reach + toOtherEnd[arc.Other] - best;
                if (detour > (stretch - 1) * Math.Min(best, 2 * reach))
                    continue;
                KeepClimbTo(vertex);
                kept.Add((vertex, arc.Other));
            }

            toOtherEnd.Add(vertex, least);
        }

        return kept;

        void KeepClimbTo(int top)
        {
            for (int vertex = top; own[vertex].Parent >= 0 && climbed.Add(vertex); vertex = own[vertex].Parent)
                kept.Add((own[vertex].Parent, vertex));
        }
    }

    /// <summary>Hands over the edges of the best arc between two vertices, but for those parts that an earlier call has.</summary>
    public void Unpack(int tail, int head, Action<int> take)
    {
        if (!unpacked.Add((tail, head)))
            return;

        Shortcut? best = null;
        foreach (Shortcut arc in tail < head ? hierarchy.Up[tail] : hierarchy.Down[head])
        {
            if (arc.Other == Math.Max(tail, head) && (best is null || metric.Of(arc) < metric.Of(best.Value)))
                best = arc;
        }

        int via = best!.Value.Via;
        if (via < 0)
        {
            take(~via);
            return;
        }

        Unpack(tail, via, take);
        Unpack(via, head, take);
    }
}
