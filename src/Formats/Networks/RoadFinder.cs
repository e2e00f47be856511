using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;
using VppWorker.Solver.Networks;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Formats.Networks;

/// <summary>Finds the roads near a place, among some of a network's edges. The network may be planar.</summary>
internal sealed class RoadFinder
{
    private readonly RoadNetwork network;
    private readonly HPRtree<int> tree = new();

    public RoadFinder(RoadNetwork network, Predicate<Road> isFit)
    {
        this.network = network;
        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            if (isFit(road))
                tree.Insert(new Envelope(LineOf(road).Select(point => new Coordinate(point.X, point.Y))), edge);
        }
    }

    /// <summary>The edges that come within a distance, each with its own, in the order of their indexes.</summary>
    public IEnumerable<(Road Road, double Metres)> Within(Position place, double metres)
    {
        if (tree.Count == 0)
            return [];

        LocalPlane? plane = network.Coordinates == CoordinateSystem.Geographic ? new LocalPlane(place) : null;
        Envelope[] boxes = plane?.Surroundings(metres) ?? [new(place.X - metres, place.X + metres, place.Y - metres, place.Y + metres)];
        return boxes.SelectMany(tree.Query).Order().Select(network.RoadAt)
            .Select(road => (Road: road, Metres: MetresTo(road))).Where(near => near.Metres <= metres);

        double MetresTo(Road road) => DistanceComputer.PointToSegmentString(
            new Coordinate(0, 0),
            Array.ConvertAll(LineOf(road), point => plane?.Of(point) ?? new Coordinate(point.X - place.X, point.Y - place.Y)));
    }

    private Position[] LineOf(Road road) => [network.PositionOf(road.From), .. road.Bends.Span, network.PositionOf(road.To)];
}
