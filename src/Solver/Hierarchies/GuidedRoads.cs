using System.Runtime.InteropServices;
using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Tables;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Hierarchies;

/// <summary>
/// A prepared network as one route meets it. A junction is a <see cref="RouteState"/> and a link is an edge, or a part of one, so every
/// path keeps the <see cref="RouteRules"/>. They are laid out only where a search comes, and the <see cref="GoalBounds"/> keep a search
/// close to the best route. One thread owns it.
/// </summary>
internal sealed class GuidedRoads(RoadNetwork network, Outset outset, Goal goal, double priceOfDriving) : ICourse
{
    private const int NotLaidOut = -1;
    private const int None = -1;

    private readonly Graph roads = network.Graph;
    private readonly Dictionary<RouteState, int> junctionOf = [];
    private readonly List<Junction> junctions = [new(outset.State), new(default)];
    private readonly Growing<Arc> arcs = new();

    /// <summary>Beside the arcs. Those into one junction form a list, from the last to the first.</summary>
    private readonly List<(int Tail, int Edge, long Duration, int EarlierInto)> links = [];
    private double[] tightCosts = [];

    public int Origin => 0;

    public int Destination => 1;

    /// <summary>Once so many junctions are known, those that are not yet laid out have no links.</summary>
    public int MostJunctions { get; set; } = int.MaxValue;

    public int JunctionCount => junctions.Count;

    private GoalBounds Costs => field ??= new GoalBounds(network, network.Hierarchy!, goal, Metric.Cheapest(priceOfDriving));

    private GoalBounds Times => field ??= new GoalBounds(network, network.Hierarchy!, goal, Metric.Fastest);

    /// <summary>The links of the route that costs least in road and time, and of those the fastest; null if there is none.</summary>
    public int[]? Cheapest() => Best(Metric.Cheapest(priceOfDriving), Costs);

    public int[]? Fastest() => Best(Metric.Fastest, Times);

    public int[] EdgesOf(int[] route) => Array.ConvertAll(route, link => links[link].Edge);

    public long DurationOf(int[] route) => route.Sum(link => links[link].Duration);

    public ReadOnlySpan<Arc> ArcsFrom(int junction)
    {
        if (junctions[junction].FirstLink == NotLaidOut)
        {
            int first = links.Count;
            if (junction != Destination && junctions.Count < MostJunctions)
                LayOut(junction);
            junctions[junction] = junctions[junction] with { FirstLink = first, LinkCount = links.Count - first };
        }

        return arcs.Span.Slice(junctions[junction].FirstLink, junctions[junction].LinkCount);
    }

    public (long Cost, long Driving, Reserve Reserve) Link(int link) => (arcs[link].Cost, links[link].Duration, default);

    public bool IsStop(int junction) => junction > Destination && network.IsStop(NodeOf(junction));

    public long DrivingFrom(int junction) => (long)Math.Min(Units.Infinite, BoundAt(junction, Times));

    public long CostFrom(int junction) =>
        (long)Math.Min(Units.Infinite, junction < tightCosts.Length ? tightCosts[junction] : BoundAt(junction, Costs));

    /// <summary>
    /// Works <see cref="CostFrom"/> back through the junctions that are laid out. Where a turn that the hierarchy allows has made one
    /// search stray, the next then does not.
    /// </summary>
    public void TightenCosts()
    {
        double[] costs = new double[junctions.Count];
        var heap = new MinHeap();
        for (int junction = 0; junction < costs.Length; junction++)
        {
            costs[junction] = junctions[junction].FirstLink == NotLaidOut ? BoundAt(junction, Costs) : double.PositiveInfinity;
            if (double.IsFinite(costs[junction]))
                heap.Push(MinHeap.KeyOf(costs[junction]), junction);
        }

        var metric = Metric.Cheapest(priceOfDriving);
        while (heap.Count > 0)
        {
            (long key, int head) = heap.Pop();
            if (key != MinHeap.KeyOf(costs[head]))
                continue;
            for (int link = junctions[head].LastLinkInto; link != None; link = links[link].EarlierInto)
            {
                double cost = costs[head] + metric.Of(arcs[link].Cost, links[link].Duration);
                if (cost >= costs[links[link].Tail])
                    continue;
                costs[links[link].Tail] = cost;
                heap.Push(MinHeap.KeyOf(cost), links[link].Tail);
            }
        }

        tightCosts = costs;
    }

    private double BoundAt(int junction, GoalBounds bounds) => junction <= Destination ? 0 : bounds.After(junctions[junction].State);

    private int NodeOf(int junction) => junction == Origin ? outset.Node : roads.Head[junctions[junction].State.LastEdge];

    /// <summary>A* search. The bounds may fall by more than a link weighs, so a junction may be taken up more than once.</summary>
    private int[]? Best(Metric metric, GoalBounds bounds)
    {
        var labels = new Growing<Label>();
        labels.Add(new Label(Cost: 0, Duration: 0, Link: None));
        var queue = new PriorityQueue<(int Junction, int Link), Rank>();
        queue.Enqueue((Origin, None), default);
        while (queue.TryDequeue(out (int Junction, int Link) next, out Rank rank))
        {
            Label here = labels[next.Junction];
            if (here.Link != next.Link || here.Duration != rank.Duration)
                continue;
            if (next.Junction == Destination)
                return RouteTo(Destination);

            ReadOnlySpan<Arc> onward = ArcsFrom(next.Junction);
            while (labels.Count < junctions.Count)
                labels.Add(new Label(Units.Infinite, Units.Infinite, Link: None));
            foreach (Arc arc in onward)
            {
                var there = new Label(here.Cost + arc.Cost, here.Duration + links[arc.Edge].Duration, arc.Edge);
                if (RankOf(labels[arc.Head], bound: 0).CompareTo(RankOf(there, bound: 0)) <= 0)
                    continue;
                labels[arc.Head] = there;
                if (BoundAt(arc.Head, bounds) is < double.PositiveInfinity and double bound)
                    queue.Enqueue((arc.Head, arc.Edge), RankOf(there, bound));
            }
        }

        return null;

        Rank RankOf(Label label, double bound) => new(metric.Of(label.Cost, label.Duration) + bound, label.Duration);

        int[] RouteTo(int junction)
        {
            var route = new Stack<int>();
            for (int link = labels[junction].Link; link != None; link = labels[links[link].Tail].Link)
                route.Push(link);
            return [.. route];
        }
    }

    private void LayOut(int junction)
    {
        if (junction == Origin && outset.OnEdges.Length > 0)
        {
            foreach ((int edge, double share) in outset.OnEdges)
                AddLinks(Origin, edge, network.Rules.AfterDriving([edge]), share);
            return;
        }

        foreach (Arc arc in roads.ArcsFrom(NodeOf(junction)))
        {
            if (network.Rules.After(junctions[junction].State, arc.Edge) is { } state)
                AddLinks(junction, arc.Edge, state, from: 0);
        }
    }

    /// <summary>Adds an edge from a share of it on: once to drive on, and once more if the goal lies on it or at its end.</summary>
    private void AddLinks(int tail, int edge, RouteState after, double from)
    {
        ref int onward = ref CollectionsMarshal.GetValueRefOrAddDefault(junctionOf, after, out bool isKnown);
        if (!isKnown)
        {
            onward = junctions.Count;
            junctions.Add(new Junction(after));
        }

        AddLink(onward, new Skipped(from, 0));

        bool endsAtGoal = goal.OnEdges.Length == 0 && roads.Head[edge] == goal.Node;
        if (endsAtGoal && (goal.AdmitsLocalRoads || after.Phase != RoutePhase.Arriving))
            AddLink(Destination, new Skipped(from, 0));
        foreach (EdgePoint point in goal.OnEdges)
        {
            if (point.Edge == edge && point.Share >= from)
                AddLink(Destination, new Skipped(from, Spot.Rounded(1 - point.Share)));
        }

        void AddLink(int head, Skipped skipped)
        {
            arcs.Add(new Arc(head, links.Count, skipped.WeightAt(roads.Cost, [edge], 0)));
            links.Add((tail, edge, skipped.WeightAt(roads.Duration, [edge], 0), junctions[head].LastLinkInto));
            junctions[head] = junctions[head] with { LastLinkInto = links.Count - 1 };
        }
    }

    private readonly record struct Junction(RouteState State, int FirstLink = NotLaidOut, int LinkCount = 0, int LastLinkInto = None);

    /// <summary>The best way to a junction so far, and its last link.</summary>
    private readonly record struct Label(long Cost, long Duration, int Link);

    private readonly record struct Rank(double Weight, long Duration) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Weight != other.Weight ? Weight.CompareTo(other.Weight) : Duration.CompareTo(other.Duration);
    }
}
