using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Admission;

/// <summary>The links on which one set of trips is routed. They are the plain ones unless the network or a trip needs more.</summary>
internal sealed class RoutingGraph
{
    /// <param name="problem">The network and the options.</param>
    /// <param name="trips">The trips.</param>
    /// <param name="roads">The <see cref="TripRoads"/>.</param>
    /// <param name="kept">Nodes that must be junctions. The trips' ends and the stops are added.</param>
    /// <param name="neverTurnsBack">As for <see cref="TurnLayout"/>.</param>
    /// <param name="meter">Runs the searches for the landmarks.</param>
    public RoutingGraph(PlanningProblem problem, List<PlacedTrip> trips, bool[]? roads, bool[] kept, bool neverTurnsBack, WorkMeter meter)
    {
        RoadNetwork network = problem.Network;
        int[] stops = problem.Options.RouteOnly ? [] : [.. network.Stops];

        // A stop is also room to turn, which a route may need even where nobody waits.
        foreach (int stop in neverTurnsBack ? network.Stops : stops)
            kept[stop] = true;
        foreach (PlacedTrip trip in trips)
        {
            Keep(trip.Origin, network.Graph, kept);
            Keep(trip.Destination, network.Graph, kept);
        }

        double priceOfDriving = CostModel.Of(problem.Options).PerSecond;
        Excerpt excerpt = roads is null ? new Excerpt(network.Graph) : new Excerpt(network.Graph, roads, kept);
        var chains = new RoadChains(excerpt, kept, keepLoops: neverTurnsBack);
        Links = new LinkGraph(chains, layout: null, priceOfDriving);
        Landmarks = new Landmarks(Links.Graph, [.. trips.Select(trip => chains.JunctionAt(trip.Origin.Node))], meter);
        if (neverTurnsBack || trips.Exists(trip => !trip.IsFromNodeToNode))
        {
            var turns = new TurnLayout(network, chains, trips, neverTurnsBack);
            Trips = turns.Trips;
            Links = new LinkGraph(chains, turns.Layout, priceOfDriving);
            Landmarks = new Landmarks(Landmarks, Links.Graph, Links.PlainJunctionOf);
        }
        else
        {
            Trips = trips.ConvertAll(trip =>
                trip with { Ends = [new RouteEnds(chains.JunctionAt(trip.Origin.Node), chains.JunctionAt(trip.Destination.Node))] });
        }

        IsStop = Links.MarkJunctions(stops);
    }

    public LinkGraph Links { get; }

    public Landmarks Landmarks { get; }

    /// <summary>For each junction, whether a vehicle may wait there.</summary>
    public bool[] IsStop { get; }

    /// <summary>The trips with their <see cref="PlacedTrip.Ends"/>.</summary>
    public List<PlacedTrip> Trips { get; }

    private static void Keep(Spot spot, Graph roads, bool[] kept)
    {
        kept[spot.Node] = true;
        foreach (EdgePoint point in spot.OnEdges)
        {
            kept[roads.Tail[point.Edge]] = true;
            kept[roads.Head[point.Edge]] = true;
        }
    }
}
