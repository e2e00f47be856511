using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;

namespace VppWorker.Solver.Networks;

/// <summary>A place on an edge, at a share of the way from its tail to its head.</summary>
internal readonly record struct EdgePoint(int Edge, double Share);

/// <summary>The place on an edge that is nearest to some coordinate, and how far it lies from it.</summary>
internal sealed record NearbyPoint(int Edge, double Share, double Metres);

/// <summary>A spatial index of a geographic network's edges, bends included.</summary>
internal sealed class EdgeIndex
{
    private readonly RoadNetwork network;
    private readonly HPRtree<int> tree = new();

    public EdgeIndex(RoadNetwork network)
    {
        this.network = network;
        for (int edge = 0; edge < network.EdgeCount; edge++)
            tree.Insert(BoxOf(network.RoadAt(edge)), edge);
        if (tree.Count > 0)
            tree.Build();
    }

    /// <summary>The nearest place on each edge that comes within a distance, in no order.</summary>
    public List<NearbyPoint> Within(Position point, double metres)
    {
        List<NearbyPoint> found = [];
        if (tree.Count == 0)
            return found;

        // Half the box around the circle, in degrees. A degree of longitude is shortest on the side nearer the pole.
        double north = double.RadiansToDegrees(metres / Position.EarthRadiusMetres) + 1e-9;
        double highestLatitude = Math.Min(90, Math.Abs(point.Y) + north);
        double east = Math.Min(180, north / Math.Cos(double.DegreesToRadians(highestLatitude)));

        // The copies a full turn to each side find edges across the antimeridian.
        for (double lon = point.X - 360; lon < point.X + 361; lon += 360)
        {
            foreach (int edge in tree.Query(new Envelope(lon - east, lon + east, point.Y - north, point.Y + north)))
            {
                NearbyPoint nearest = NearestOn(edge, point);
                if (nearest.Metres <= metres)
                    found.Add(nearest);
            }
        }

        return found;
    }

    public NearbyPoint NearestOn(int edge, Position point)
    {
        (double share, Position place) = network.LineOf(edge).NearestTo(point);
        return new NearbyPoint(edge, share, point.MetresTo(place, CoordinateSystem.Geographic));
    }

    /// <summary>The box of an edge that crosses the antimeridian reaches past 180 degrees.</summary>
    private Envelope BoxOf(Road road)
    {
        Position from = network.PositionOf(road.From);
        var box = new Envelope(from.X, from.X, from.Y, from.Y);
        foreach (Position bend in road.Bends.Span)
            Include(bend);
        Include(network.PositionOf(road.To));
        return box;

        void Include(Position point) => box.ExpandToInclude(from.X + Position.WrapDegrees(point.X - from.X), point.Y);
    }
}
