using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Corridors;

/// <summary>
/// Finds a trip's corridor. A route that costs more in a platoon than the home route does alone never pays, so only nodes v with
/// d(o, v) + d(v, t) within that bound matter. Putting them in order of d(o, v) / (d(o, v) + d(v, t)), and dropping links that lead
/// backwards, leaves no cycle. Where there is room, a link that leads backwards is kept by giving its end a second junction.
/// One thread owns it.
/// </summary>
internal sealed class CorridorBuilder(SearchProblem problem, Landmarks landmarks, Timetable traffic, int maxSteps)
{
    /// <summary>However low eta is, no route is searched that is dearer than the home route by more than this share.</summary>
    private const double MaxStretch = 0.5;

    /// <summary>On a dense network the stretch shrinks, to a quarter at the least, once this many nodes a step are in reach.</summary>
    private const int NodesPerStep = 4;

    private readonly Graph graph = problem.Graph;
    private readonly PathSearch from = new(problem.Graph);
    private readonly PathSearch to = new(problem.Graph.Reversed);

    /// <summary>For each node, its last junction so far; -1 if it has none yet.</summary>
    private readonly int[] lastVisit = new int[problem.Graph.NodeCount];
    private readonly List<Visit> visits = [];
    private readonly CorridorDraft draft = new();
    private long[] order = [];

    /// <summary>Null for a trip that has no choice of route.</summary>
    public Corridor? Build(SearchTrip trip)
    {
        if (trip.HomeRoute.Length == 0)
            return null;
        int origin = graph.Tail[trip.HomeRoute[0]];
        int destination = graph.Head[trip.HomeRoute[^1]];
        long most = DearestUsefulRoute(trip);
        long least = trip.HomeRouteCost + ((most - trip.HomeRouteCost) / 4);
        long limit = to.RunWithin(destination, new Landmarks.BackTo(landmarks, origin), least, most, enough: NodesPerStep * maxSteps);
        from.Run(origin, new ExactGuide(to), limit);

        int window = Corridor.WindowOf(trip);
        draft.Clear(window);
        visits.Clear();
        Span<long> keys = OrderNodes(origin, destination);
        bool hasRoom = 2 * keys.Length <= maxSteps;
        foreach (long key in keys)
        {
            int node = from.Settled[(int)(key & int.MaxValue)];
            AddJunction(node, from.DistanceTo(node), graph.Reversed.ArcsFrom(node), limit, window);
            if (hasRoom && node != destination)
                AddLinksBackwards(node, origin, limit, window);
        }

        long cheapest = to.DistanceTo(origin);
        return draft.Finish(cheapest, maxSteps, trip.HomeRouteCost - cheapest, traffic, trip);
    }

    private long DearestUsefulRoute(SearchTrip trip)
    {
        // Platoons save on the road, and not on the time.
        double roadShare = trip.HomeRouteCost == 0 ? 1 : (double)trip.HomeRoadCost / trip.HomeRouteCost;
        double leastPaid = Math.Max(1 - (problem.Costs.PairSaving * roadShare), 0);
        long useful = trip.HomeRouteCost + (long)(trip.HomeRouteCost * Math.Min((1 / leastPaid) - 1, MaxStretch));
        return problem.Costs.PerSecond > 0 ? useful : Math.Min(useful, trip.MaxRoadCost);
    }

    private void AddLinksBackwards(int node, int origin, long limit, int window)
    {
        foreach (Arc arc in graph.ArcsFrom(node))
        {
            long driven = from.DistanceTo(node) + arc.Cost;
            if (arc.Head != origin && driven + to.DistanceTo(arc.Head) <= limit && lastVisit[arc.Head] >= 0)
                AddJunction(arc.Head, driven, [arc with { Head = node }], limit, window, cameFrom: node);
        }
    }

    /// <summary>
    /// Adds a junction with the steps into it. A node's second one remembers where it was entered from, so that no route turns straight
    /// back.
    /// </summary>
    private void AddJunction(int node, long driven, ReadOnlySpan<Arc> arcsIn, long limit, int window, int cameFrom = -1)
    {
        long remaining = to.DistanceTo(node);
        foreach (Arc arc in arcsIn)
        {
            if (from.DistanceTo(arc.Head) == Units.Infinite || problem.Duration[arc.Edge] > window)
                continue;
            long excess = arc.Cost + remaining - to.DistanceTo(arc.Head);
            for (int tail = lastVisit[arc.Head]; tail >= 0; tail = visits[tail].Earlier)
            {
                if (visits[tail].Driven + arc.Cost + remaining <= limit && visits[tail].CameFrom != node)
                    draft.AddStep(new Step(arc.Edge, tail, (int)problem.Duration[arc.Edge], excess, problem.PairSavingOn(arc.Edge)));
            }
        }

        visits.Add(new Visit(driven, cameFrom, lastVisit[node]));
        lastVisit[node] = visits.Count - 1;
        draft.EndJunction();
    }

    /// <summary>
    /// The nodes as sorted keys. A key's high half is the node's progress. Its low half is the node's place among the settled ones, which
    /// also orders the ends of a link that costs nothing.
    /// </summary>
    private Span<long> OrderNodes(int origin, int destination)
    {
        const int Resolution = 1 << 30;
        List<int> nodes = from.Settled;
        if (order.Length < nodes.Count)
            order = new long[2 * nodes.Count];
        Span<long> keys = order.AsSpan(0, nodes.Count);
        for (int place = 0; place < keys.Length; place++)
        {
            int node = nodes[place];
            double driven = from.DistanceTo(node);
            long progress = (long)(driven / Math.Max(1, driven + to.DistanceTo(node)) * Resolution);
            if (node == origin)
                progress = 0;
            else if (node == destination)
                progress = Resolution + 1;
            keys[place] = (progress << 32) + place;
            lastVisit[node] = -1;
        }

        keys.Sort();
        return keys;
    }

    /// <summary>A junction as a visit to its node, linked to the visit before.</summary>
    private readonly record struct Visit(long Driven, int CameFrom, int Earlier);
}
