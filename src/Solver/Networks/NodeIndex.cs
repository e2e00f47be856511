using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;

namespace VppWorker.Solver.Networks;

/// <summary>A node, and how far it lies from some coordinate.</summary>
internal sealed record NearbyNode(int Node, double Metres);

/// <summary>A spatial index of a geographic network's nodes. Nodes without a road are left out.</summary>
internal sealed class NodeIndex
{
    private const double FirstRadiusMetres = 100;
    private const double HalfTheEquator = Math.PI * Position.EarthRadiusMetres;

    private readonly RoadNetwork network;
    private readonly HPRtree<int> tree = new();

    public NodeIndex(RoadNetwork network)
    {
        this.network = network;
        for (int node = 0; node < network.NodeCount; node++)
        {
            Position at = network.PositionOf(node);
            if (!network.Graph.ArcsFrom(node).IsEmpty || !network.Graph.Reversed.ArcsFrom(node).IsEmpty)
                tree.Insert(new Envelope(at.X, at.X, at.Y, at.Y), node);
        }

        if (tree.Count > 0)
            tree.Build();
    }

    /// <summary>Looks in ever wider circles, so that a generous limit costs nothing where a node is near.</summary>
    public NearbyNode? Nearest(Position point, double maxMetres)
    {
        for (double radius = FirstRadiusMetres; ; radius *= 4)
        {
            if (Within(point, Math.Min(radius, maxMetres)) is [var nearest, ..])
                return nearest;
            if (radius >= Math.Min(maxMetres, HalfTheEquator))
                return null;
        }
    }

    /// <summary>The nodes within a distance, nearest first.</summary>
    public List<NearbyNode> Within(Position point, double metres)
    {
        if (tree.Count == 0)
            return [];

        // Half the box around the circle, in degrees. A degree of longitude is shortest on the side nearer the pole.
        double north = double.RadiansToDegrees(metres / Position.EarthRadiusMetres) + 1e-9;
        double highestLatitude = Math.Min(90, Math.Abs(point.Y) + north);
        double east = Math.Min(180, north / Math.Cos(double.DegreesToRadians(highestLatitude)));
        var found = new List<NearbyNode>();

        // The copies a full turn to each side find nodes across the antimeridian.
        for (double lon = point.X - 360; lon < point.X + 361; lon += 360)
        {
            foreach (int node in tree.Query(new Envelope(lon - east, lon + east, point.Y - north, point.Y + north)))
            {
                double distance = point.MetresTo(network.PositionOf(node), CoordinateSystem.Geographic);
                if (distance <= metres)
                    found.Add(new NearbyNode(node, distance));
            }
        }

        found.Sort((a, b) => a.Metres != b.Metres ? a.Metres.CompareTo(b.Metres) : a.Node - b.Node);
        return found;
    }
}
