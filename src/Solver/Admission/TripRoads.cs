using System.Diagnostics;
using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Admission;

/// <summary>
/// Chooses the roads of a prepared network that a set of trips needs, so that nothing later depends on the network's size. They hold the
/// best way alone of each trip, found on the whole network, which is therefore also the best on them. For platoons they hold more: the
/// routes' alternatives, and the routes of the published trips. The stops beside all of those come with their lanes.
/// </summary>
internal sealed class TripRoads
{
    /// <summary>Bounds the search for one trip's breaks or deadline. Past it, the best way on the chosen roads stands in.</summary>
    private const int MostJunctionsForTimes = 50_000;

    /// <summary>However low eta is, no alternative is dearer than the best route by more than this share.</summary>
    private const double MaxStretch = 0.25;

    private readonly PlanningProblem problem;
    private readonly RoadNetwork network;
    private readonly CostModel costs;
    private readonly Alternatives? alternatives;

    private TripRoads(PlanningProblem problem, Hierarchy hierarchy)
    {
        this.problem = problem;
        network = problem.Network;
        costs = CostModel.Of(problem.Options);
        alternatives = problem.Options.Algorithm == Algorithm.Auto ? new Alternatives(hierarchy, Metric.Cheapest(costs.PerSecond)) : null;
    }

    /// <summary>
    /// By edge, whether it is needed. Null stands for all: without a hierarchy, and for the paper's methods and the lower bound, whose
    /// results are defined on the whole network.
    /// </summary>
    public static bool[]? Of(PlanningProblem problem, List<PlacedTrip> trips, PublishedTraffic published, WorkMeter meter)
    {
        bool needsAllRoads = problem.Options.Bound || problem.Options.Algorithm is not (Algorithm.Auto or Algorithm.Solo);
        if (needsAllRoads || problem.Network.Hierarchy is not { } hierarchy)
            return null;

        using Activity? span = Tracing.Source.StartActivity("roads")?.SetTag("vpp.trips", trips.Count);
        return new TripRoads(problem, hierarchy).Choose(trips, published, meter);
    }

    private bool[] Choose(List<PlacedTrip> trips, PublishedTraffic published, WorkMeter meter)
    {
        // Threads only ever set marks, so their order does not matter.
        bool[] isNeeded = new bool[network.EdgeCount];
        var arcs = new List<(int Tail, int Head)>?[trips.Count];
        double stretch = 1 / Math.Max(1 - costs.PairSaving, 1 / (1 + MaxStretch));
        meter.ForEachShown("routing", trips.Count, trip =>
        {
            List<int[]> routes = RoutesOf(trips[trip]);
            routes.ForEach(route => Mark(route));
            arcs[trip] = routes is [int[] cheapest, ..] ? alternatives?.To(cheapest, stretch) : null;
        });

        foreach ((int tail, int head) in arcs.SelectMany(own => own ?? []))
            alternatives!.Unpack(tail, head, edge => isNeeded[edge] = true);
        foreach (Convoy convoy in alternatives is null ? [] : published.Convoys)
            Mark(convoy.Edges);
        if (!problem.Options.RouteOnly)
            Mark(StopLanes.Beside(isNeeded, network));
        return isNeeded;

        void Mark(ReadOnlySpan<int> edges)
        {
            foreach (int edge in edges)
                isNeeded[edge] = true;
        }
    }

    /// <summary>The cheapest route first, and then any other that the trip may have to drive. Empty if it has none.</summary>
    private List<int[]> RoutesOf(PlacedTrip placed)
    {
        foreach (GuidedRoads roads in placed.GoesNowhere ? [] : CoursesOf(placed))
        {
            if (roads.Cheapest() is not { } cheapest)
                continue;
            List<int[]> routes = [roads.EdgesOf(cheapest), .. RoutesForTimes(placed, roads, cheapest).Select(roads.EdgesOf)];
            if (placed.Trip.Replanning?.Standing is { } standing && network.TryFindEdges(standing.Nodes, out int[] edges))
                routes.Add(edges);
            return routes;
        }

        return [];
    }

    /// <summary>In the order of <see cref="PlacedTrip.Ends"/>.</summary>
    private IEnumerable<GuidedRoads> CoursesOf(PlacedTrip placed) => placed.Outsets(network).SelectMany(
        _ => placed.Goals(network), (outset, goal) => new GuidedRoads(network, outset, goal, costs.PerSecond));

    private IEnumerable<int[]> RoutesForTimes(PlacedTrip placed, GuidedRoads roads, int[] cheapest)
    {
        if (problem.Options.RouteOnly)
            yield break;

        Duty duty = TripTiming.DutyOf(problem, placed);
        long driving = roads.DurationOf(cheapest);
        bool needsSearch = duty.Earliest + driving > duty.Deadline || !SoloWays.IsLawfulAtOnce(duty.Start, driving);

        // A leg of a tour may have to hurry for the sake of another.
        if ((needsSearch && placed.Trip.LatestArrival is not null) || !string.IsNullOrEmpty(placed.Trip.VehicleId))
            yield return roads.Fastest()!;
        if (!needsSearch)
            yield break;

        roads.TightenCosts();
        roads.MostJunctions = roads.JunctionCount + MostJunctionsForTimes;
        if (new TimingSearch(roads, duty.Start, duty.Deadline).Run() is { } way)
            yield return way.Links;
    }
}
