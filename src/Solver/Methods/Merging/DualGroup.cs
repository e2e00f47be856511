using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>A node that a group could pass, its distances from the origin and to the destination, and the edges on those paths.</summary>
internal readonly record struct Waypoint(long FromOrigin, long ToDestination, int Node, int EdgeIn, int EdgeOut);

/// <summary>A group of Dual-AP: vehicles that share a leg, with the nodes that they could pass and still gain by a merger.</summary>
internal sealed class DualGroup
{
    private readonly Waypoint[] waypoints;

    /// <summary>The searches, one on the graph and one on its reverse, are only borrowed.</summary>
    public DualGroup(Leg leg, int vehicles, Rates rates, PathSearch forward, PathSearch backward)
    {
        Leg = leg;
        Vehicles = vehicles;
        forward.Start(leg.Origin);
        Direct = forward.GrowTo(leg.Destination);
        long longest = rates.LongestUseful(Direct, vehicles);
        forward.GrowWithin(longest);
        backward.Start(leg.Destination);
        backward.GrowWithin(longest, beyond: forward.Distance);
        waypoints = WaypointsWithin(longest, forward, backward);
    }

    public Leg Leg { get; }

    public int Vehicles { get; }

    /// <summary>The cost of its cheapest route.</summary>
    public long Direct { get; }

    /// <summary>In order of node.</summary>
    public ReadOnlySpan<Waypoint> Waypoints => waypoints;

    /// <summary>The cheapest path from the origin to one of its waypoints.</summary>
    public List<int> PathTo(Graph graph, int node)
    {
        List<int> edges = [];
        for (int edge = At(node).EdgeIn; edge >= 0; edge = At(graph.Tail[edge]).EdgeIn)
            edges.Add(edge);
        edges.Reverse();
        return edges;
    }

    /// <summary>The cheapest path from one of its waypoints to the destination.</summary>
    public List<int> PathFrom(Graph graph, int node)
    {
        List<int> edges = [];
        for (int edge = At(node).EdgeOut; edge >= 0; edge = At(graph.Head[edge]).EdgeOut)
            edges.Add(edge);
        return edges;
    }

    private static Waypoint[] WaypointsWithin(long longest, PathSearch forward, PathSearch backward)
    {
        long[] fromOrigin = forward.Distance;
        long[] toDestination = backward.Distance;
        int count = 0;
        foreach (int node in backward.Reached)
        {
            if (fromOrigin[node] + toDestination[node] <= longest)
                count++;
        }

        var found = new Waypoint[count];
        int next = 0;
        for (int node = 0; next < count; node++)
        {
            if (fromOrigin[node] + toDestination[node] <= longest)
                found[next++] = new Waypoint(fromOrigin[node], toDestination[node], node, forward.EdgeInto(node), backward.EdgeInto(node));
        }

        return found;
    }

    private Waypoint At(int node)
    {
        int low = 0;
        int high = waypoints.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (waypoints[middle].Node < node)
                low = middle + 1;
            else
                high = middle;
        }

        return waypoints[low];
    }
}
