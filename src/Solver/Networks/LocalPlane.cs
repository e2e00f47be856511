namespace VppWorker.Solver.Networks;

/// <summary>Metres east and north of a centre, for directions and hulls. It works across the antimeridian.</summary>
internal readonly struct LocalPlane
{
    private const double MetresPerDegree = Position.EarthRadiusMetres * Math.PI / 180;

    private readonly CoordinateSystem system;
    private readonly Position centre;
    private readonly double metresPerDegreeEast;

    /// <summary>Centres the plane on the mean of some points; there must be at least one.</summary>
    public LocalPlane(CoordinateSystem system, IReadOnlyList<Position> around)
    {
        this.system = system;
        Position first = around[0];
        double meanEastOfFirst = around.Average(point => Position.WrapDegrees(point.X - first.X));
        centre = new Position(first.X + meanEastOfFirst, around.Average(point => point.Y));
        metresPerDegreeEast = MetresPerDegree * Math.Cos(double.DegreesToRadians(centre.Y));
    }

    public Position Project(Position point) => system == CoordinateSystem.Planar
        ? point
        : new Position(Position.WrapDegrees(point.X - centre.X) * metresPerDegreeEast, (point.Y - centre.Y) * MetresPerDegree);
}
