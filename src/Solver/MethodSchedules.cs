using VppWorker.Solver.Admission;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Search;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver;

/// <summary>
/// Schedules by one of the paper's methods. The method gives the routes, and the search the times and waits. A trip whose route is too
/// long, or has no lawful times within its deadline, keeps the route that it would drive alone.
/// </summary>
internal sealed class MethodSchedules(PlanningProblem problem, AdmittedTrips admitted, PublishedTraffic published)
{
    private readonly Graph roads = problem.Network.Graph;
    private readonly PlanningOptions options = problem.Options;
    private readonly IReadOnlyList<Journey> journeys = admitted.Journeys;
    private readonly CostModel costs = CostModel.Of(problem.Options);

    public Schedule[] Find(WorkMeter meter) => admitted.Links.IsPlain ? FindOnEdges(meter) : FindOnLinks(meter);

    /// <summary>Only the links know the forbidden turns, the local roads and the ends in mid-edge.</summary>
    private Schedule[] FindOnLinks(WorkMeter meter)
    {
        LinkGraph links = admitted.Links;
        var forked = new ForkedLinks(problem.Network, links);
        int[][] routes = [.. journeys.Select(journey => journey.Solo.Links)];
        Leg[] legs = Array.ConvertAll(
            routes, route => route is [] ? default : new Leg(links.Graph.Tail[route[0]], links.Graph.Head[route[^1]]));
        meter.TryStep(() => routes = Array.ConvertAll(PaperMethods.Route(forked, legs, options, meter.Cancellation), forked.LinksOf));

        bool[] isStop = links.MarkJunctions(problem.Network.Stops);
        Way[] homes =
            [.. journeys.Select((journey, trip) => Timed(journey, routes[trip], links.Graph, links.RoadCost, isStop) ?? journey.Solo)];
        if (options.RouteOnly)
            return [.. journeys.Select((journey, trip) => admitted.Schedules.Of(journey, homes[trip].Links, departure: 0, waits: []))];
        var search = new SearchProblem(problem, links, journeys, homes, published.Convoys);
        return admitted.Schedules.Of(journeys, SearchRun.TimesOnly(search, meter));
    }

    private Schedule[] FindOnEdges(WorkMeter meter)
    {
        Schedule[] alone = [.. journeys.Select(admitted.Schedules.Alone)];
        int[][] routes = Array.ConvertAll(alone, schedule => schedule.Edges);
        Leg[] legs = [.. journeys.Select(journey => new Leg(journey.Placed.Origin.Node, journey.Placed.Destination.Node))];
        meter.TryStep(() => routes = PaperMethods.Route(problem.Network, legs, options, meter.Cancellation));

        bool[] isStop = new bool[roads.NodeCount];
        foreach (int stop in problem.Network.Stops)
            isStop[stop] = true;
        Way[] onEdges =
            [.. journeys.Select((journey, trip) => Timed(journey, routes[trip], roads, roads.Cost, isStop) ?? WayOf(journey, alone[trip]))];
        if (options.RouteOnly)
            return [.. alone.Select((schedule, trip) => schedule with { Edges = onEdges[trip].Links })];

        // With every node of every route kept, each edge of a route is a link of its own.
        bool[] kept = published.NodesWhereSeatsChange();
        foreach (int edge in onEdges.SelectMany(way => way.Links))
        {
            kept[roads.Tail[edge]] = true;
            kept[roads.Head[edge]] = true;
        }

        var links = new LinkGraph(roads, kept, costs.PerSecond);
        Way[] homes = [.. onEdges.Select(way => way with { Links = Array.ConvertAll(way.Links, edge => links.FirstLinkOf([edge])) })];
        Placement[] placements = SearchRun.TimesOnly(new SearchProblem(problem, links, journeys, homes, published.Convoys), meter);
        return new LinkSchedules(problem, links).Of(journeys, placements);
    }

    private static Way WayOf(Journey journey, Schedule alone) => journey.Solo with
    {
        Links = alone.Edges,
        Waits = [.. alone.Waits.Select(wait => new LinkWait(wait.RouteIndex, Units.ToMilliseconds(wait.Duration)))],
    };

    /// <summary>The route with the waits that its driver needs; null if the trip may not drive it.</summary>
    private Way? Timed(Journey journey, int[] route, Graph graph, ReadOnlySpan<long> roadCost, bool[] isStop)
    {
        if (Graph.Sum(roadCost, route) > journey.MaxRouteCost(options))
            return null;
        var atOnce = new Way(route, graph.DurationOf(route));
        if (options.RouteOnly || route.Length == 0)
            return atOnce;

        long latest = journey.LatestAfter(atOnce.Driving);
        var search = new TimingSearch(Line.Along(graph, route, isStop, costs), journey.Duty.Start, latest) { Room = journey.Room };
        return search.Run() is { } way ? way with { Links = route } : null;
    }
}
