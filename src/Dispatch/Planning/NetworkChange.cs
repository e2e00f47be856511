using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>Compares what an assignment drives with a later version of its network. Nodes are told by their ids.</summary>
internal static class NetworkChange
{
    /// <summary>Whether the trip can drive on the later version just as it is to, in the same time and at the same cost.</summary>
    public static bool Holds(Assignment trip, RoadNetwork before, RoadNetwork after)
    {
        IReadOnlyList<string> nodes = trip.Trip.Nodes;
        if (!HasSameRoads(nodes, before, after))
            return false;

        int[] edges = after.EdgesAlong(nodes);
        IEnumerable<int> inPlatoons = trip.Platoons.SelectMany(platoon => edges[platoon.EdgesOn(trip.TripId)]);
        bool mayPlatoon = !inPlatoons.Any(edge => after.Graph.ClosedToPlatoons[edge]);
        return mayPlatoon && IsOpen(nodes, before, after) && trip.Trip.Waits.All(wait => IsStop(nodes[wait.RouteIndex], after));
    }

    /// <summary>Whether a route of the one network can be driven on the other, in whatever time.</summary>
    public static bool IsOpen(IReadOnlyList<string> nodes, RoadNetwork own, RoadNetwork other) =>
        EdgesOf(nodes, other) is { } edges && (KeepsTheRules(edges, other) || !KeepsTheRules(own.EdgesAlong(nodes), own));

    /// <summary>Whether the other network has each road of a route, with the same time, cost and length.</summary>
    public static bool HasSameRoads(IReadOnlyList<string> nodes, RoadNetwork own, RoadNetwork other) =>
        EdgesOf(nodes, other) is { } edges
        && own.EdgesAlong(nodes).Zip(edges).All(pair => IsSame(own.RoadAt(pair.First), other.RoadAt(pair.Second)));

    /// <summary>The trips whose best way is clearly cheaper on a later version than on their own, as when a road opens.</summary>
    public static HashSet<string> WithBetterWay(IEnumerable<(Trip Trip, RoadNetwork Own)> trips, RoadNetwork later, DispatchRules rules)
    {
        const double Clearly = 0.99;
        HashSet<string> found = [];
        foreach (IGrouping<RoadNetwork, Trip> onOwn in trips.GroupBy(each => each.Own, each => each.Trip))
        {
            List<Trip> ends = [.. onOwn.Select(trip => new Trip(trip.Id, trip.Origin, trip.Destination))];
            Dictionary<string, double> before = CostsOn(onOwn.Key, ends);
            Dictionary<string, double> after = CostsOn(later, ends);
            found.UnionWith(after.Keys.Where(tripId => after[tripId] < Clearly * before.GetValueOrDefault(tripId)));
        }

        return found;

        Dictionary<string, double> CostsOn(RoadNetwork network, List<Trip> ends) =>
            Planner.Plan(new PlanningProblem(network, ends, rules.ByRoadAlone)).Trips.ToDictionary(trip => trip.Id, trip => trip.SoloCost);
    }

    /// <summary>The edges of a route; null if the network lacks one, or lacks the one node of a route without edges.</summary>
    public static int[]? EdgesOf(IReadOnlyList<string> nodes, RoadNetwork network) =>
        network.TryFindNode(nodes[0], out _) && network.TryFindEdges(nodes, out int[] edges) ? edges : null;

    /// <summary>Whether the route takes no forbidden turn, and no road for local traffic in between others.</summary>
    private static bool KeepsTheRules(int[] edges, RoadNetwork network) =>
        !network.RestrictsRoutes || network.Rules.After(RouteState.Start(RoutePhase.Leaving), edges) is not null;

    private static bool IsStop(string nodeId, RoadNetwork network) => network.TryFindNode(nodeId, out int node) && network.IsStop(node);

    private static bool IsSame(Road before, Road after) =>
        before.DurationSeconds == after.DurationSeconds && before.Cost == after.Cost && before.LengthMetres == after.LengthMetres;
}
