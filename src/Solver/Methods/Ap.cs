using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Methods.Merging;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods;

/// <summary>
/// Algorithm 2, for trips to one node t. Each trip starts as a group. A pair at v1 and v2 can meet at the best node w, at
/// c1 = rate(U1) d(v1,w) + rate(U2) d(v2,w) + rate(U1 + U2) d(w,t), or drive apart, at c2 = rate(U1) d(v1,t) + rate(U2) d(v2,t).
/// The pair with the largest c2 - c1 merges, until no pair gains. With w limited to a region, this is Region AP.
/// </summary>
/// <param name="graph">The roads; reversed for trips from one node.</param>
/// <param name="rates">What groups pay.</param>
/// <param name="mayMeetAt">The region, by node; null for everywhere.</param>
/// <param name="known">By trip, any search from its start that was made already.</param>
internal sealed class Ap(Graph graph, Rates rates, bool[]? mayMeetAt, StartDistances?[]? known = null)
{
    private readonly PathSearch toEnd = new(graph.Reversed);
    private readonly DetourSearch detours = new(graph, rates);
    private readonly MergerQueue mergers = new(graph.NodeCount);
    private readonly List<Group> groups = [];
    private int tripCount;

    /// <summary>The nodes that the last run visited, each as often as it was visited.</summary>
    public long Work => mergers.OfferCount + toEnd.Reached.Length;

    /// <summary>Merges trips that can all reach the end, and returns the running sum C.</summary>
    public double Run(ReadOnlySpan<int> starts, int end, CancellationToken cancellation)
    {
        tripCount = starts.Length;
        toEnd.Start(end);
        mergers.Clear();
        groups.Clear();
        double cost = 0;
        foreach (int start in starts)
        {
            cost += Rates.Alone * toEnd.GrowTo(start);
            AddGroup(start, vehicles: 1, cancellation);
        }

        while (mergers.TryTakeBest(out Merger best))
        {
            cost -= best.Gain;
            groups[best.First].MergedInto = groups.Count;
            groups[best.Second].MergedInto = groups.Count;
            AddGroup(best.Node, groups[best.First].Vehicles + groups[best.Second].Vehicles, cancellation);
        }

        return cost;
    }

    /// <summary>The edges of each trip of the last run.</summary>
    public int[][] Routes(CancellationToken cancellation)
    {
        // A group is newer than its parts, so going backwards finds its way to the end before theirs.
        int[][] onward = new int[groups.Count][];
        for (int index = groups.Count - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            Group group = groups[index];
            if (group.MergedInto is int next)
            {
                detours.Search(group.Node, group.Vehicles, toEnd);
                onward[index] = [.. detours.PathTo(groups[next].Node), .. onward[next]];
            }
            else
            {
                onward[index] = [.. toEnd.PathBackFrom(group.Node)];
            }
        }

        return onward[..tripCount];
    }

    private void AddGroup(int node, int vehicles, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Limits.RequireMemoryFor(Limits.Projected(mergers.OfferCount, groups.Count, tripCount));
        StartDistances? distances = vehicles == 1 ? known?[groups.Count] : null;
        groups.Add(new Group(node, vehicles));
        mergers.AddGroup();
        double rate = rates.Of(vehicles);
        double lead = rates.Lead;
        ReadOnlySpan<int> worthwhile = distances is null ? detours.Search(node, vehicles, toEnd) : detours.Scan(node, distances, toEnd);
        foreach (int w in worthwhile)
        {
            if (mayMeetAt is null || mayMeetAt[w])
                mergers.AddOffer(w, price: rate * detours.DetourAt(w), saving: lead * toEnd.Distance[w]);
        }
    }

    private sealed record Group(int Node, int Vehicles)
    {
        public int? MergedInto { get; set; }
    }
}
