using NetTopologySuite.Geometries;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Formats.Networks;

/// <summary>Metres east and north of a point on the globe. Good for a few kilometres round it.</summary>
internal sealed class LocalPlane(Position origin)
{
    private const double MetresPerDegree = 111_195;

    private readonly double eastScale = MetresPerDegree * Math.Max(0.01, Math.Cos(double.DegreesToRadians(origin.Y)));

    public Coordinate Of(Position point) =>
        new(Math.IEEERemainder(point.X - origin.X, 360) * eastScale, (point.Y - origin.Y) * MetresPerDegree);

    /// <summary>Boxes in degrees that hold everything within a distance: one, and another if it reaches across the antimeridian.</summary>
    public Envelope[] Surroundings(double metres)
    {
        var box = new Envelope(origin.X, origin.X, origin.Y, origin.Y);
        box.ExpandBy(metres / eastScale, metres / MetresPerDegree);
        if (box.MinX >= -180 && box.MaxX <= 180)
            return [box];

        Envelope across = box.Copy();
        across.Translate(origin.X > 0 ? -360 : 360, 0);
        return [box, across];
    }

    /// <summary>Where a segment comes nearest to the origin: the share of the way from its start, and the distance.</summary>
    public (double Share, double Metres) NearestOn(Position start, Position end)
    {
        var here = new Coordinate(0, 0);
        var line = new LineSegment(Of(start), Of(end));
        return (line.Length > 0 ? Math.Clamp(line.ProjectionFactor(here), 0, 1) : 0, line.Distance(here));
    }
}
