using System.Runtime.InteropServices;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// Finds the shortcuts that must take a vertex's place. A path through the vertex needs one if it is the best under some mix of cost and
/// time, from 0 (cost alone) to 1 (time alone). Each other path, a witness, rules out the mixes on one side of where the two tie
/// (Funke and Storandt's method). A search that gives up leaves a shortcut too many, and never one too few.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="costPerMillisecond">What makes cost and time count alike at a mix of one half.</param>
internal sealed class WitnessSearch(RemainingGraph graph, double costPerMillisecond)
{
    private const int MostSettled = 500;
    private const int MostSearches = 5;
    private const int None = -1;

    private readonly List<(int Tail, Shortcut Arc)> needed = [];
    private readonly List<Candidate> candidates = [];
    private readonly List<Label> labels = [];
    private readonly MinHeap heap = new();

    /// <summary>By vertex. An entry counts only if that label is there and names the vertex.</summary>
    private readonly int[] labelOf = new int[graph.VertexCount];

    private Span<Candidate> Candidates => CollectionsMarshal.AsSpan(candidates);

    /// <summary>The list is reused by the next call.</summary>
    public List<(int Tail, Shortcut Arc)> ShortcutsFor(int vertex)
    {
        needed.Clear();
        ReadOnlySpan<Shortcut> entering = graph.Entering[vertex];
        for (int first = 0; first < entering.Length; first++)
        {
            int source = entering[first].Other;
            if (HasArcOf(entering[..first], source))
                continue;
            ListCandidates(vertex, source, entering[first..]);
            for (int searches = 0; searches < MostSearches && NextMix() is { } mix; searches++)
                Search(source, vertex, mix);
            foreach (Candidate candidate in Candidates)
            {
                if (!candidate.IsRuledOut)
                    needed.Add((source, candidate.Arc));
            }
        }

        return needed;
    }

    private static bool HasArcOf(ReadOnlySpan<Shortcut> arcs, int other)
    {
        foreach (Shortcut arc in arcs)
        {
            if (arc.Other == other)
                return true;
        }

        return false;
    }

    private void ListCandidates(int vertex, int source, ReadOnlySpan<Shortcut> entering)
    {
        candidates.Clear();
        labels.Clear();
        foreach (Shortcut before in entering)
        {
            if (before.Other != source)
                continue;
            foreach (Shortcut after in graph.Leaving[vertex])
            {
                if (after.Other != source)
                    AddCandidate(new Shortcut(after.Other, vertex, before.Cost + after.Cost, before.Duration + after.Duration));
            }
        }
    }

    /// <summary>Candidates with the same end are witnesses against each other.</summary>
    private void AddCandidate(Shortcut arc)
    {
        int label = LabelAt(arc.Other);
        ref Label end = ref CollectionsMarshal.AsSpan(labels)[label];
        var candidate = new Candidate { Arc = arc, Highest = 1, Next = end.FirstCandidate };
        for (int other = end.FirstCandidate; other != None; other = Candidates[other].Next)
            Narrow(ref candidate, Candidates[other].Arc.Cost, Candidates[other].Arc.Duration);
        if (candidate.IsRuledOut)
            return;
        Witness(end.FirstCandidate, arc.Cost, arc.Duration);
        end.FirstCandidate = candidates.Count;
        candidates.Add(candidate);
    }

    /// <summary>A mix at which an undecided candidate may still be the best; null if all are decided.</summary>
    private double? NextMix()
    {
        foreach (Candidate candidate in Candidates)
        {
            if (candidate.IsRuledOut || candidate.IsNeeded)
                continue;
            bool reachesOneEnd = (candidate.Lowest == 0) != (candidate.Highest == 1);
            return !reachesOneEnd ? (candidate.Lowest + candidate.Highest) / 2 : candidate.Lowest == 0 ? 0 : 1;
        }

        return null;
    }

    /// <summary>Dijkstra's search around the vertex. A candidate that outlasts it at this mix is needed.</summary>
    private void Search(int source, int skipped, double mix)
    {
        var metric = new Metric(1 - mix, mix * costPerMillisecond);
        foreach (ref Label label in CollectionsMarshal.AsSpan(labels))
            label.Weight = double.PositiveInfinity;
        heap.Clear();
        Reach(LabelAt(source), cost: 0, duration: 0, weight: 0);

        (int heaviest, double limit) = HeaviestAt(mix, metric);
        for (int settled = 0; settled < MostSettled && heap.Count > 0 && heaviest != None;)
        {
            (long key, int index) = heap.Pop();
            Label here = labels[index];
            if (here.Weight > limit)
                break;
            if (key != MinHeap.KeyOf(here.Weight))
                continue;
            settled++;
            foreach (ref readonly Shortcut arc in graph.Leaving[here.Vertex])
            {
                long cost = here.Cost + arc.Cost;
                long duration = here.Duration + arc.Duration;
                double weight = metric.Of(cost, duration);
                if (weight > limit || arc.Other == skipped)
                    continue;
                int next = LabelAt(arc.Other);
                if (weight < labels[next].Weight)
                    Reach(next, cost, duration, weight);
                Witness(labels[next].FirstCandidate, cost, duration);
            }

            if (!Candidates[heaviest].IsUndecidedAt(mix))
                (heaviest, limit) = HeaviestAt(mix, metric);
        }

        foreach (ref Candidate candidate in Candidates)
            candidate.IsNeeded |= candidate.IsUndecidedAt(mix);
    }

    /// <summary>The undecided candidate for which a search at this mix must look furthest, if there is one.</summary>
    private (int Candidate, double Weight) HeaviestAt(double mix, Metric metric)
    {
        (int Candidate, double Weight) heaviest = (None, -1);
        ReadOnlySpan<Candidate> all = Candidates;
        for (int i = 0; i < all.Length; i++)
        {
            if (all[i].IsUndecidedAt(mix) && metric.Of(all[i].Arc) > heaviest.Weight)
                heaviest = (i, metric.Of(all[i].Arc));
        }

        return heaviest;
    }

    private int LabelAt(int vertex)
    {
        int known = labelOf[vertex];
        if (known < labels.Count && labels[known].Vertex == vertex)
            return known;
        labelOf[vertex] = labels.Count;
        labels.Add(new Label { Vertex = vertex, FirstCandidate = None, Weight = double.PositiveInfinity });
        return labels.Count - 1;
    }

    private void Reach(int index, long cost, long duration, double weight)
    {
        ref Label label = ref CollectionsMarshal.AsSpan(labels)[index];
        label.Cost = cost;
        label.Duration = duration;
        label.Weight = weight;
        heap.Push(MinHeap.KeyOf(weight), index);
    }

    private void Witness(int firstCandidate, long cost, long duration)
    {
        for (int candidate = firstCandidate; candidate != None; candidate = Candidates[candidate].Next)
            Narrow(ref Candidates[candidate], cost, duration);
    }

    /// <summary>Leaves a candidate the mixes at which it is better than another path.</summary>
    private void Narrow(ref Candidate candidate, long cost, long duration)
    {
        double cheaper = cost - candidate.Arc.Cost;
        double faster = (duration - candidate.Arc.Duration) * costPerMillisecond;
        if (cheaper <= 0 && faster <= 0)
            candidate.Highest = 0;
        else if (faster < 0)
            candidate.Highest = Math.Min(candidate.Highest, cheaper / (cheaper - faster));
        else if (cheaper < 0)
            candidate.Lowest = Math.Max(candidate.Lowest, cheaper / (cheaper - faster));
    }

    /// <summary>A path through the vertex, and the mixes between which no witness so far is as good.</summary>
    private struct Candidate
    {
        public Shortcut Arc;
        public double Lowest, Highest;
        public bool IsNeeded;

        /// <summary>Another candidate with the same end.</summary>
        public int Next;

        public readonly bool IsRuledOut => Lowest >= Highest;

        public readonly bool IsUndecidedAt(double mix) => !IsNeeded && !IsRuledOut && Lowest <= mix && mix <= Highest;
    }

    private struct Label
    {
        public int Vertex, FirstCandidate;
        public long Cost, Duration;
        public double Weight;
    }
}
