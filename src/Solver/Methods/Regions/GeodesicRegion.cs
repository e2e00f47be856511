using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Regions;

/// <summary>
/// The least set that holds some nodes and every shortest path between two of its members. A path that is missing leaves the set at one
/// member and returns at another. So each member searches once in each direction, and only while some shortest path from it has stayed
/// outside the set; most stop at once.
/// </summary>
internal sealed class GeodesicRegion
{
    private readonly bool[] isMember;

    /// <summary>By node, whether a shortest path of the current search gets there without passing another member.</summary>
    private readonly bool[] stayedOutside;
    private readonly long[] distance;
    private readonly List<int> members = [];
    private readonly List<int> reached = [];

    /// <summary>Members whose shortest paths from the current search's start are still to be added.</summary>
    private readonly Stack<int> returns = [];
    private readonly MinHeap heap = new();
    private long visits;

    private GeodesicRegion(int nodeCount)
    {
        isMember = new bool[nodeCount];
        stayedOutside = new bool[nodeCount];
        distance = new long[nodeCount];
        distance.AsSpan().Fill(Units.Infinite);
    }

    public static List<int> Of(Graph graph, int[] ends, CancellationToken cancellation)
    {
        var region = new GeodesicRegion(graph.NodeCount);
        foreach (int end in ends)
            region.Add(end);
        for (int next = 0; next < region.members.Count; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            region.AddPathsFrom(graph, region.members[next]);
            region.AddPathsFrom(graph.Reversed, region.members[next]);
            Limits.RequireTimeFor(region.visits, "the hull region or auto");
        }

        region.members.Sort();
        return region.members;
    }

    private bool Add(int node)
    {
        if (isMember[node])
            return false;
        members.Add(node);
        isMember[node] = true;
        return true;
    }

    private void AddPathsFrom(Graph graph, int member)
    {
        Search(graph, member);
        while (returns.TryPop(out int node))
        {
            foreach (Arc back in graph.Reversed.ArcsFrom(node))
            {
                if (distance[back.Head] + back.Cost == distance[node] && Add(back.Head))
                    returns.Push(back.Head);
            }
        }

        visits += reached.Count;
        foreach (int node in reached)
        {
            distance[node] = Units.Infinite;
            stayedOutside[node] = false;
        }

        reached.Clear();
    }

    private void Search(Graph graph, int member)
    {
        // The longest path that has stayed outside so far. Beyond it, nothing new can be found.
        long horizon = 0;
        distance[member] = 0;
        reached.Add(member);
        heap.Clear();
        heap.Push(0, member);
        while (heap.Count > 0 && heap.MinKey <= horizon)
        {
            (long key, int node) = heap.Pop();
            if (key > distance[node])
                continue;
            if (isMember[node])
                returns.Push(node);
            foreach (Arc arc in graph.ArcsFrom(node))
            {
                long next = key + arc.Cost;
                bool outside = isMember[node] ? node == member && !isMember[arc.Head] : stayedOutside[node];
                bool improves = next < distance[arc.Head] || (next == distance[arc.Head] && outside && !stayedOutside[arc.Head]);
                if (!improves)
                    continue;
                if (distance[arc.Head] == Units.Infinite)
                    reached.Add(arc.Head);
                distance[arc.Head] = next;
                stayedOutside[arc.Head] = outside;
                if (outside)
                    horizon = Math.Max(horizon, next);
                heap.Push(next, arc.Head);
            }
        }
    }
}
