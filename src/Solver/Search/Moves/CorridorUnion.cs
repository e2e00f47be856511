using System.Runtime.InteropServices;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search.Moves;

/// <summary>Runs HT-AP for the chosen trips, with their corridors as the graph and junctions that several share as the region.</summary>
internal sealed class CorridorUnion(LaneState lane)
{
    /// <summary>HT-AP's time grows with the square of its region, so a larger one is sampled.</summary>
    private const int MaxRegion = 32;

    private readonly Graph graph = lane.Problem.Graph;

    /// <summary>For each link, a bit for each chosen trip that has it in its corridor.</summary>
    private readonly int[] users = new int[lane.Problem.Graph.EdgeCount];

    /// <summary>Each junction's node in the union, counted from 1.</summary>
    private readonly int[] localNode = new int[lane.Problem.Graph.NodeCount];
    private readonly List<int> links = [];
    private readonly List<int> region = [];
    private int nodeCount;

    /// <summary>Each chosen trip's links; null unless some link is in all their corridors.</summary>
    public int[][]? RouteThroughHub()
    {
        Span<int> trips = lane.Chosen;
        bool haveCommonLink = false;
        for (int i = 0; i < trips.Length; i++)
        {
            foreach (Step step in lane.Corridors[trips[i]]?.Steps ?? [])
            {
                if (users[step.Link] == 0)
                    links.Add(step.Link);
                users[step.Link] |= 1 << i;
                haveCommonLink |= int.PopCount(users[step.Link]) == trips.Length;
            }
        }

        lane.Timetable.Work += links.Count / 2;
        int[][]? routes = haveCommonLink ? RunHtAp(trips) : null;
        foreach (int link in links)
        {
            users[link] = 0;
            localNode[graph.Tail[link]] = 0;
            localNode[graph.Head[link]] = 0;
        }

        links.Clear();
        region.Clear();
        nodeCount = 0;
        return routes;
    }

    private int[][]? RunHtAp(Span<int> trips)
    {
        int[] tail = new int[links.Count];
        int[] head = new int[links.Count];
        long[] cost = new long[links.Count];
        for (int i = 0; i < links.Count; i++)
        {
            tail[i] = Local(graph.Tail[links[i]]);
            head[i] = Local(graph.Head[links[i]]);
            cost[i] = graph.Cost[links[i]];
            if (int.PopCount(users[links[i]]) > 1)
                region.AddRange(tail[i], head[i]);
        }

        lane.Random.Shuffle(CollectionsMarshal.AsSpan(region));
        var legs = new Leg[trips.Length];
        for (int i = 0; i < legs.Length; i++)
        {
            int[] home = lane.Problem.Trips[trips[i]].HomeRoute;
            legs[i] = new Leg(Local(graph.Tail[home[0]]), Local(graph.Head[home[^1]]));
        }

        lane.Timetable.Work += 300 + (3 * legs.Length * links.Count);
        var union = new Graph(nodeCount, tail, head, cost, cost, new bool[links.Count]);
        int[][]? routes = HtAp.Route(union, legs, [.. region.Distinct().Take(MaxRegion)], EtaOfLinks());
        return routes is null ? null : Array.ConvertAll(routes, route => Array.ConvertAll(route, edge => links[edge]));
    }

    /// <summary>A link's cost includes the price of time, on which a follower saves nothing.</summary>
    private double EtaOfLinks()
    {
        SearchProblem problem = lane.Problem;
        if (problem.HomeCost == problem.HomeRoadCost)
            return problem.Costs.Eta;

        // HT-AP needs an eta below 1, also where the roads cost nothing.
        double roadShare = Math.Max(0.01, (double)problem.HomeRoadCost / problem.HomeCost);
        return 1 - (problem.Costs.FollowerSaving * roadShare);
    }

    private int Local(int junction)
    {
        if (localNode[junction] == 0)
        {
            nodeCount++;
            localNode[junction] = nodeCount;
        }

        return localNode[junction] - 1;
    }
}
