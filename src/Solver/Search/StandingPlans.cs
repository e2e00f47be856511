using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Search.Timetables;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Search;

/// <summary>Starts the search from the plans that stand, and afterwards gives up each change that is not worth telling a driver.</summary>
internal static class StandingPlans
{
    /// <summary>Null if the trip has no standing plan, or may no longer drive it.</summary>
    public static Placement? PlacementOf(SearchProblem problem, int trip, RoadNetwork network, LinkGraph links)
    {
        StandingPlan? standing = problem.Trips[trip].Journey.Placed.Trip.Replanning?.Standing;
        int[] home = problem.Trips[trip].HomeRoute;
        if (standing is null || home.Length == 0 || problem.RoutesAreFixed || !network.TryFindEdges(standing.Nodes, out int[] edges))
            return null;

        Graph graph = problem.Graph;
        List<int> route = [];
        List<LinkWait> waits = [];
        int index = 0;
        while (index < edges.Length)
        {
            int junction = route.Count == 0 ? graph.Tail[home[0]] : graph.Head[route[^1]];
            int link = links.NextLinkOf(edges.AsSpan(index), junction, graph.Head[home[^1]]);
            if (link < 0)
                return null;
            foreach (Wait wait in standing.Waits.Where(wait => wait.RouteIndex == index && wait.Duration > TimeSpan.Zero))
                waits.Add(new LinkWait(route.Count, Units.ToMilliseconds(wait.Duration)));
            route.Add(link);
            index += links.EdgesOf(link).Length;
        }

        Placement placement = new Placement().Set([.. route], standing.Departure.ToUnixTimeMilliseconds(), [.. waits]);
        bool hasSameEnds = route.Count > 0 && graph.Tail[route[0]] == graph.Tail[home[0]] && graph.Head[route[^1]] == graph.Head[home[^1]];
        return hasSameEnds && problem.Allows(trip, placement.Route) && problem.AllowsTimes(trip, placement) ? placement : null;
    }

    /// <summary>
    /// Puts trips back on their standing plans, in groups that belong together and then one by one, unless that loses too much.
    /// </summary>
    public static Placement[] KeepWhereAsGood(SearchProblem problem, Timetable found)
    {
        if (problem.Trips.All(trip => trip.Standing is null))
            return found.Placements;

        // A change that gains just the disturbance is given up too.
        long bonus = problem.Disturbance + 1;
        var standing = new Timetable(problem, [.. problem.Trips.Select((trip, index) => trip.Standing ?? found.Placements[index])]);
        Crossover.TakeBetterParts(problem, found, standing, _ => bonus);

        var changed = new Placement();
        foreach (int trip in problem.AllTrips)
        {
            long cost = found.Cost;
            changed.Set(found.Placements[trip]);
            found.Move(trip, standing.Placements[trip]);
            if (found.Cost >= cost + bonus)
                found.Move(trip, changed);
        }

        return found.Placements;
    }
}
