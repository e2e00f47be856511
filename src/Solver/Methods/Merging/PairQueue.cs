using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>Dual-AP's groups, and the pairs of them that gain, best first. Ties go to the oldest groups.</summary>
internal sealed class PairQueue
{
    /// <summary>Below this many groups, handing their pairs to other threads takes longer than pricing them.</summary>
    private const int GroupsWorthThreads = 32;

    private readonly PriorityQueue<Stretch, Stretch> queue = new(Comparer<Stretch>.Create(BestFirst));
    private readonly Rates rates;
    private readonly Workers workers;
    private readonly PathSearch forward;
    private readonly PathSearch backward;
    private readonly StretchSearch?[] searches;
    private readonly Graph graph;
    private readonly bool[] merged;
    private long waypointCount;

    public PairQueue(Graph graph, Rates rates, IReadOnlyList<Leg> legs, Workers workers)
    {
        this.graph = graph;
        this.rates = rates;
        this.workers = legs.Count < GroupsWorthThreads ? workers with { Threads = 1 } : workers;
        forward = new PathSearch(graph);
        backward = new PathSearch(graph.Reversed);
        merged = new bool[2 * legs.Count];
        searches = new StretchSearch[Environment.ProcessorCount];
        foreach (Leg leg in legs)
        {
            AddGroup(leg, vehicles: 1);

            // Each group, and each that mergers make, is compared with all the others.
            long waypoints = Limits.Projected(waypointCount, Groups.Count, legs.Count);
            Limits.RequireMemoryFor(waypoints);
            Limits.RequireTimeFor((double)waypoints * legs.Count, "auto");
        }

        for (int group = 1; group < legs.Count; group++)
            PairWithOlder(group);
    }

    public List<DualGroup> Groups { get; } = [];

    public void Add(Leg leg, int vehicles)
    {
        AddGroup(leg, vehicles);
        PairWithOlder(Groups.Count - 1);
    }

    public Stretch? TakeBest()
    {
        while (queue.TryDequeue(out Stretch? best, out _))
        {
            if (merged[best.First] || merged[best.Second])
                continue;
            merged[best.First] = true;
            merged[best.Second] = true;
            return best;
        }

        return null;
    }

    private static int BestFirst(Stretch a, Stretch b)
    {
        if (a.Gain != b.Gain)
            return b.Gain.CompareTo(a.Gain);
        return a.First != b.First ? a.First - b.First : a.Second - b.Second;
    }

    private StretchSearch SearchOf(int thread) => searches[thread] ??= new StretchSearch(graph, rates);

    private void AddGroup(Leg leg, int vehicles)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        Groups.Add(new DualGroup(leg, vehicles, rates, forward, backward));
        waypointCount += Groups[^1].Waypoints.Length;
        Limits.RequireMemoryFor(waypointCount);
    }

    private void PairWithOlder(int group)
    {
        var found = new Stretch?[group];
        workers.For(group, (older, thread) =>
        {
            if (!merged[older])
                found[older] = SearchOf(thread).Best(Groups, older, group);
        });
        foreach (Stretch? stretch in found)
        {
            if (stretch is not null)
                queue.Enqueue(stretch, stretch);
        }
    }
}
