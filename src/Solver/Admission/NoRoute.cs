using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Admission;

/// <summary>Says why a trip has no route, as far as the network knows.</summary>
internal static class NoRoute
{
    public static TripRefusal Of(PlacedTrip trip, RoadNetwork network) => new(
        RejectionReason.NoRoute,
        $"destination: no road leads from {NameOf(trip.Origin, network)} to {NameOf(trip.Destination, network)}.",
        CauseOf(trip, network));

    private static string NameOf(Spot spot, RoadNetwork network) =>
        $"{(spot.IsMidEdge ? "the road near " : "")}node '{network.IdOf(spot.Node)}'";

    private static string CauseOf(PlacedTrip trip, RoadNetwork network)
    {
        const string Unknown = "Look for one-way roads or a gap in the network.";
        RoadPieces pieces = network.Pieces;
        int origin = trip.Origin.Node;
        int destination = trip.Destination.Node;
        if (pieces.AreJoined(origin, destination))
        {
            return network.RestrictsRoutes && HasWayAgainstRules(trip, network)
                ? "Every way takes a forbidden turn, turns back where there is no room, or passes through a road for local traffic."
                : Unknown;
        }

        // The smaller piece is the one that is cut off.
        bool isOriginSmaller = pieces.MetresAround(origin) < pieces.MetresAround(destination);
        foreach (bool isOrigin in new[] { isOriginSmaller, !isOriginSmaller })
        {
            if (pieces.CauseAround(isOrigin ? origin : destination) is { } cause)
                return $"The roads around the {(isOrigin ? "origin" : "destination")} are cut off by {cause}.";
        }

        return Unknown;
    }

    private static bool HasWayAgainstRules(PlacedTrip trip, RoadNetwork network)
    {
        Graph roads = network.Graph;
        int from = trip.Origin.IsMidEdge ? roads.Head[trip.Origin.OnEdges[0].Edge] : trip.Origin.Node;
        int to = trip.Destination.IsMidEdge ? roads.Tail[trip.Destination.OnEdges[0].Edge] : trip.Destination.Node;
        return network.Components.Leads(from, to);
    }
}
