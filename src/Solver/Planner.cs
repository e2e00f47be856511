using VppWorker.Solver.Admission;
using VppWorker.Solver.Assembly;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Search;

namespace VppWorker.Solver;

/// <summary>Plans platoons.</summary>
public static class Planner
{
    /// <summary>The name of the <see cref="System.Diagnostics.ActivitySource"/> on which the stages are traced.</summary>
    public const string ActivitySourceName = "VppWorker.Solver";

    /// <summary>The same problem gives the same plan within one version.</summary>
    public static string Version => "1";

    /// <summary>Plans the trips. Cancellation does not throw: it returns the best valid plan so far.</summary>
    /// <exception cref="UnfitAlgorithmException">The method asked for does not fit the input.</exception>
    /// <exception cref="ArgumentException">A published trip or platoon is not on the network, or the options contradict each other.</exception>
    public static Plan Plan(PlanningProblem problem, PlanningControl? control = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Options.Validate();
        var meter = new WorkMeter(control ?? new PlanningControl(), problem.Options.Threads, cancellation);
        meter.Report("routing", 0);
        var published = new PublishedTraffic(problem);
        var admitted = new AdmittedTrips(problem, published, meter);
        Schedule[] schedules = admitted.Journeys.Count == 0 ? [] : problem.Options.Algorithm switch
        {
            Algorithm.Solo => [.. admitted.Journeys.Select(admitted.Schedules.Alone)],
            Algorithm.Auto => Auto(problem, admitted, published, meter),
            _ => ByThePaper(problem, admitted, published, meter),
        };
        return new PlanAssembly(problem, admitted, published, schedules).Assemble(meter);
    }

    private static Schedule[] Auto(PlanningProblem problem, AdmittedTrips admitted, PublishedTraffic published, WorkMeter meter)
    {
        var search = new SearchProblem(
            problem, admitted.Links, admitted.Journeys, [.. admitted.Journeys.Select(j => j.Solo.Links)], published.Convoys);
        return Expand(SearchRun.RoutesAndTimes(search, admitted.Landmarks, meter), admitted.Journeys, admitted.Schedules);
    }

    /// <summary>The method gives the routes, and the scheduler the times. A trip whose route is late or too long drives alone.</summary>
    private static Schedule[] ByThePaper(PlanningProblem problem, AdmittedTrips admitted, PublishedTraffic published, WorkMeter meter)
    {
        (Graph roads, PlanningOptions options, IReadOnlyList<Journey> journeys) = (problem.Network.Graph, problem.Options, admitted.Journeys);
        int[][]? routes = null;
        Leg[] legs = [.. journeys.Select(journey => new Leg(journey.Placed.Origin.Node, journey.Placed.Destination.Node))];
        meter.TryStep(() => routes = PaperMethods.Route(problem.Network, legs, options, meter.Cancellation));
        Schedule[] itineraries =
        [
            .. journeys.Select((journey, trip) =>
                routes?[trip] is { } route && roads.CostOf(route) <= journey.MaxRouteCost(options)
                    && (options.RouteOnly || journey.Earliest + roads.DurationOf(route) <= journey.Latest)
                ? admitted.Schedules.Alone(journey) with { Edges = route }
                : admitted.Schedules.Alone(journey)),
        ];
        if (options.RouteOnly)
            return itineraries;

        // With every node of every route kept, each edge of a route is a link of its own.
        bool[] kept = published.NodesWhereSeatsChange();
        foreach (int edge in itineraries.SelectMany(itinerary => itinerary.Edges))
            kept[roads.Tail[edge]] = kept[roads.Head[edge]] = true;
        var links = new LinkGraph(roads, kept);
        int[][] homeRoutes = [.. itineraries.Select(itinerary => Array.ConvertAll(itinerary.Edges, edge => links.FirstLinkOf([edge])))];
        Placement[] placements = SearchRun.TimesOnly(new SearchProblem(problem, links, journeys, homeRoutes, published.Convoys), meter);
        return Expand(placements, journeys, new LinkSchedules(problem, links));
    }

    private static Schedule[] Expand(Placement[] placements, IReadOnlyList<Journey> journeys, LinkSchedules schedules) =>
        [.. placements.Select((placement, trip) => schedules.Of(journeys[trip], placement.Route, placement.Departure, []))];
}
