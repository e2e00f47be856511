using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using VppWorker.Solver.Networks;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Solver.Methods.Regions;

/// <summary>The nodes in the convex hull of some nodes, boundary included. The hull may be a point or a line.</summary>
internal static class HullRegion
{
    /// <summary>Projecting moves a node that lies on the boundary by less than this.</summary>
    private const double ToleranceMetres = 1e-6;

    public static List<int> Of(IPlacedGraph network, int[] ends)
    {
        var positions = new Position[ends.Length];
        for (int i = 0; i < ends.Length; i++)
            positions[i] = network.PositionOf(ends[i]);
        var plane = new LocalPlane(network.Coordinates, positions);
        var corners = new Coordinate[ends.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            Position projected = plane.Project(positions[i]);
            corners[i] = new Coordinate(projected.X, projected.Y);
        }

        Geometry hull = new ConvexHull(corners, GeometryFactory.Default).GetConvexHull();
        Coordinate[] ring = hull is Polygon ? hull.Coordinates : [.. hull.Coordinates, hull.Coordinate];
        if (hull is Polygon && !Orientation.IsCCW(ring))
            Array.Reverse(ring);
        Envelope box = hull.EnvelopeInternal;
        box.ExpandBy(ToleranceMetres);

        List<int> region = [];
        for (int node = 0; node < network.NodeCount; node++)
        {
            Position point = plane.Project(network.PositionOf(node));
            if (box.Contains(point.X, point.Y) && (IsLeftOfEverySide(point, ring) || ends.Contains(node)))
                region.Add(node);
        }

        return region;
    }

    private static bool IsLeftOfEverySide(Position point, Coordinate[] ring)
    {
        for (int side = 1; side < ring.Length; side++)
        {
            Coordinate from = ring[side - 1];
            Coordinate to = ring[side];
            double cross = ((to.X - from.X) * (point.Y - from.Y)) - ((to.Y - from.Y) * (point.X - from.X));
            if (cross < 0 && cross < -ToleranceMetres * from.Distance(to))
                return false;
        }

        return true;
    }
}
