using VppWorker.Formats.Files;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>Ends that a table gives as two coordinates in one cell. A node that is called so comes first.</summary>
internal static class PointCells
{
    private const string Advice = "pass --coordinate-order latlon or lonlat";
    private const int PointsAsked = 200;

    /// <summary>A point this near to the network in one order, and not in the other, shows the order.</summary>
    private const double NearMetres = 25_000;

    /// <summary>Turns such ends into coordinates. With a network, a trip whose order stays in doubt is rejected.</summary>
    /// <param name="table">The trips.</param>
    /// <param name="network">Null where it is not at hand, as in <c>vpp submit</c>.</param>
    public static TripTable WithPoints(this TripTable table, RoadNetwork? network)
    {
        if (table.Batch is not null || network?.Coordinates == CoordinateSystem.Planar)
            return table;

        Dictionary<string, PointText> points = FindPoints(table, network);
        if (points.Count == 0)
            return table;

        bool isInDoubt = (table.OriginOrder is null || table.DestinationOrder is null)
            && points.Values.Any(point => point.InOrder(null) is null);
        CoordinateOrder? shown = isInDoubt ? OrderShownBy(points.Values, network) : null;
        if (shown is not null)
        {
            string first = shown == CoordinateOrder.LatFirst ? "latitude" : "longitude";
            table = table.WithNotice(
                $"two coordinates in one cell were read with the {first} first, as the places show; see --coordinate-order.");
        }

        Trip[] trips =
        [
            .. table.Trips.Select(trip => trip with
            {
                Origin = Settled(trip.Origin, table.OriginOrder ?? shown),
                Destination = Settled(trip.Destination, table.DestinationOrder ?? shown),
            }),
        ];
        table = table with { Trips = trips };
        if (network is not null)
            return table.Rejecting(trip => InDoubt(trip) is { } cell ? $"{cell} could have its latitude first or last; {Advice}" : null);
        return trips.Select(InDoubt).FirstOrDefault(cell => cell is not null) is { } example
            ? table.WithNotice($"places such as {example} are sent as node ids; if they are coordinates, {Advice}.")
            : table;

        Place Settled(Place place, CoordinateOrder? order) =>
            points.GetValueOrDefault(place.Node ?? "")?.InOrder(order) is { } at ? Place.AtCoordinate(at.X, at.Y) : place;

        string? InDoubt(Trip trip) => QuotedIfPoint(trip.Origin) ?? QuotedIfPoint(trip.Destination);

        string? QuotedIfPoint(Place place) => place.Node is { } id && points.ContainsKey(id) ? UserText.Quote(id) : null;
    }

    private static Dictionary<string, PointText> FindPoints(TripTable table, RoadNetwork? network)
    {
        var points = new Dictionary<string, PointText>(StringComparer.Ordinal);
        foreach (Trip trip in table.Trips)
        {
            foreach (string? id in new[] { trip.Origin.Node, trip.Destination.Node })
            {
                bool mayBePair = id is not null && id.AsSpan().ContainsAny(", ;/") && network?.TryFindNode(id, out _) != true;
                if (mayBePair && !points.ContainsKey(id!) && PointText.Read(id!) is { } point)
                    points.Add(id!, point);
            }
        }

        return points;
    }

    /// <summary>The one order that some point needs in order to exist or, with a network, to be near it.</summary>
    private static CoordinateOrder? OrderShownBy(IEnumerable<PointText> points, RoadNetwork? network)
    {
        RoadFinder? roads = network is null ? null : new RoadFinder(network, _ => true);
        bool needsLatFirst = false;
        bool needsLonFirst = false;
        foreach (PointText point in points.Take(PointsAsked))
        {
            bool fitsLatFirst = Fits(point.LatFirst);
            bool fitsLonFirst = Fits(point.LonFirst);
            needsLatFirst |= fitsLatFirst && !fitsLonFirst;
            needsLonFirst |= fitsLonFirst && !fitsLatFirst;
        }

        if (needsLatFirst == needsLonFirst)
            return null;
        return needsLatFirst ? CoordinateOrder.LatFirst : CoordinateOrder.LonFirst;

        bool Fits(Position? reading) => reading is { } at && (roads is null || roads.Within(at, NearMetres).Any());
    }
}
