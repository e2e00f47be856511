using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;
using VppWorker.Solver.Networks;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Formats.Networks;

/// <summary>Finds the node that is nearest to a place, among some of a network's nodes.</summary>
internal sealed class NodeFinder
{
    private readonly RoadNetwork network;
    private readonly HPRtree<int> tree = new();

    public NodeFinder(RoadNetwork network, Func<int, bool> isFit)
    {
        this.network = network;
        for (int node = 0; node < network.NodeCount; node++)
        {
            Position at = network.PositionOf(node);
            if (isFit(node))
                tree.Insert(new Envelope(at.X, at.X, at.Y, at.Y), node);
        }
    }

    /// <summary>Null if none is within the distance.</summary>
    public int? Nearest(Position place, double metres)
    {
        if (tree.Count == 0)
            return null;

        Envelope around = new(place.X - metres, place.X + metres, place.Y - metres, place.Y + metres);
        Envelope[] boxes = network.Coordinates == CoordinateSystem.Planar ? [around] : new LocalPlane(place).Surroundings(metres);
        int? nearest = null;
        foreach (int node in boxes.SelectMany(tree.Query).Order())
        {
            double apart = place.MetresTo(network.PositionOf(node), network.Coordinates);
            if (apart < metres || (apart == metres && nearest is null))
            {
                nearest = node;
                metres = apart;
            }
        }

        return nearest;
    }
}
