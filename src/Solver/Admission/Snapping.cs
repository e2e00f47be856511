using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>
/// Finds where a trip starts and ends. A coordinate goes to the nearest fit place on a road. It is moved past that only where the road
/// leads nowhere, and so is more likely a flaw of the map than the place that was meant.
/// </summary>
internal sealed class Snapping(RoadNetwork network, double maxMetres)
{
    /// <summary>Less road than this is a scrap.</summary>
    private const double ScrapMetres = 1000;

    /// <summary>
    /// How much farther a coordinate may move to get past a scrap that is no mere island, such as a clipped one-way road.
    /// </summary>
    private const double PastScrapMetres = 250;

    /// <summary>How much farther it may move to get past a longer road that leads nowhere: as far as the other carriageway.</summary>
    private const double PastDeadEndMetres = 18;

    private readonly NearbySpots spots = new(network, maxMetres);

    /// <summary>Returns the placed trip, or else why it has no place.</summary>
    public PlacedTrip? Place(Trip trip, out TripRefusal? refusal)
    {
        if (Nearest("origin", trip.Origin, out refusal) is not { } nearestOrigin
            || Nearest("destination", trip.Destination, out refusal) is not { } nearestDestination)
        {
            return null;
        }

        Spot origin = Usable(trip.Origin, nearestOrigin, nearestDestination.Spot, isOrigin: true);
        Spot destination = Usable(trip.Destination, nearestDestination, origin, isOrigin: false);
        if (destination != nearestDestination.Spot)
            origin = Usable(trip.Origin, nearestOrigin, destination, isOrigin: true);
        return new PlacedTrip(trip, origin, destination) { CameBy = EdgesInto(origin, trip.Replanning?.UnderWay?.CameBy ?? []) };
    }

    /// <summary>How much farther than a spot with this reach a better one may lie.</summary>
    private static double SlackOf(Reach reach) => reach.Metres switch
    {
        < ScrapMetres => PastScrapMetres,
        < Reach.AmpleMetres => PastDeadEndMetres,
        _ => 0,
    };

    private RankedSpot? Nearest(string field, Place place, out TripRefusal? refusal)
    {
        refusal = null;
        if (place.Node is { } id)
        {
            if (network.TryFindNode(id, out int node))
                return new RankedSpot(new Spot(node, 0), Rank: 0);
            refusal = new(
                RejectionReason.UnknownNode,
                $"{field}: the network has no node '{id}'.",
                "Check the id and the network, or give lon and lat.");
            return null;
        }

        Position point = place.Coordinate.GetValueOrDefault();
        bool isUsable = network.Coordinates == CoordinateSystem.Geographic && point.IsValidIn(CoordinateSystem.Geographic);
        if (isUsable && spots.Around(point).FirstOrDefault() is { } nearest)
            return nearest;
        refusal = isUsable
            ? new(RejectionReason.OffNetwork, $"{field}: no road lies within {maxMetres} m of lon {point.X}, lat {point.Y}.", Hint(point))
            : new(RejectionReason.Invalid, $"{field}: lon {point.X}, lat {point.Y} cannot be placed.", Hint(point));
        return null;
    }

    private string Hint(Position point)
    {
        var swapped = new Position(point.Y, point.X);
        if (network.Coordinates == CoordinateSystem.Planar)
            return "The network is planar and has no lon and lat: give node ids.";
        if (!double.IsFinite(point.X + point.Y))
            return "Both must be numbers.";
        if (swapped.IsValidIn(CoordinateSystem.Geographic) && spots.Around(swapped).Any())
            return "Lon and lat look swapped.";
        if (Math.Min(Math.Abs(point.X), Math.Abs(point.Y)) > 360)
            return "These look like projected coordinates: give WGS 84 degrees.";
        if (!point.IsValidIn(CoordinateSystem.Geographic))
            return "Lon must be between -180 and 180, and lat between -90 and 90.";
        return point == default
            ? "0, 0 usually stands for a missing position."
            : "Check the position and the network, or raise maxSnapDistance.";
    }

    /// <summary>
    /// The nearest spot, or one a little farther if that one leads nowhere. Without a better one, the trip finds no route later.
    /// </summary>
    private Spot Usable(Place place, RankedSpot nearest, Spot otherEnd, bool isOrigin)
    {
        if (place.Coordinate is not { } point)
            return nearest.Spot;
        var reach = new Reach(network, nearest.Spot, isOrigin);
        if (reach.Metres >= Reach.AmpleMetres || reach.Holds(otherEnd))
            return nearest.Spot;

        RoadPieces pieces = network.Pieces;
        double pieceMetres = pieces.MetresAround(nearest.Spot.Node);
        bool isOnScrap = pieceMetres < ScrapMetres;
        double slack = isOnScrap && pieces.CauseAround(nearest.Spot.Node) is null ? double.PositiveInfinity : SlackOf(reach);

        // Against a one-way road, one end could otherwise slide past the other, which would be another trip than the one asked for.
        double slackOnSamePiece = Math.Min(SlackOf(reach), point.MetresTo(PositionOf(otherEnd), CoordinateSystem.Geographic) / 2);
        foreach ((Spot spot, double rank) in spots.Around(point).TakeWhile(each => each.Rank <= nearest.Rank + slack))
        {
            bool isSamePiece = pieces.AreJoined(spot.Node, nearest.Spot.Node);
            if (isSamePiece ? rank > nearest.Rank + slackOnSamePiece : pieces.MetresAround(spot.Node) <= pieceMetres)
                continue;
            var better = new Reach(network, spot, isOrigin);
            if (better.Holds(otherEnd) || (better.Metres >= Reach.AmpleMetres) || (isOnScrap && better.Metres >= ScrapMetres))
                return spot;
        }

        return nearest.Spot;
    }

    private Position PositionOf(Spot spot) =>
        spot.IsMidEdge ? network.LineOf(spot.OnEdges[0].Edge).At(spot.OnEdges[0].Share) : network.PositionOf(spot.Node);

    /// <summary>The edges of a route that ends at a node, as far back as the network still has them.</summary>
    private int[] EdgesInto(Spot origin, IReadOnlyList<string> nodes)
    {
        var edges = new Stack<int>();
        int head = origin.Node;
        bool endsHere = nodes.Count > 0 && !origin.IsMidEdge && nodes[^1] == network.IdOf(head);
        for (int index = nodes.Count - 2; endsHere && index >= 0; index--)
        {
            if (!network.TryFindNode(nodes[index], out int tail) || !network.TryFindEdge(tail, head, out int edge))
                break;
            edges.Push(edge);
            head = tail;
        }

        return [.. edges];
    }
}
