namespace VppWorker.Solver.Networks;

/// <summary>How a network's positions are to be read.</summary>
public enum CoordinateSystem
{
    /// <summary>X is the longitude and Y the latitude, in WGS 84 degrees.</summary>
    Geographic,

    /// <summary>X and Y are metres on a plane.</summary>
    Planar,
}

/// <summary>A point in a network's <see cref="CoordinateSystem"/>.</summary>
/// <param name="X">The longitude, or metres east.</param>
/// <param name="Y">The latitude, or metres north.</param>
public readonly record struct Position(double X, double Y)
{
    internal const double EarthRadiusMetres = 6_371_008.8;

    /// <summary>The distance to another point: along a great circle, or straight on a plane.</summary>
    public double MetresTo(Position other, CoordinateSystem system)
    {
        if (system == CoordinateSystem.Planar)
            return double.Hypot(other.X - X, other.Y - Y);

        double north = Math.Sin(double.DegreesToRadians(other.Y - Y) / 2), east = Math.Sin(double.DegreesToRadians(other.X - X) / 2);
        double cosines = Math.Cos(double.DegreesToRadians(Y)) * Math.Cos(double.DegreesToRadians(other.Y));
        double haversine = (north * north) + (cosines * east * east);
        return 2 * EarthRadiusMetres * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    /// <summary>The point at a share of the way to another, the short way round the globe.</summary>
    internal Position Towards(Position other, double share, CoordinateSystem system) => system == CoordinateSystem.Planar
        ? new Position(X + (share * (other.X - X)), Y + (share * (other.Y - Y)))
        : new Position(WrapDegrees(X + (share * WrapDegrees(other.X - X))), Y + (share * (other.Y - Y)));

    internal bool IsValidIn(CoordinateSystem system) =>
        system == CoordinateSystem.Planar ? Math.Abs(X) <= 1e9 && Math.Abs(Y) <= 1e9 : Math.Abs(X) <= 180 && Math.Abs(Y) <= 90;

    /// <summary>Brings a longitude, or a difference of two, into the range from -180 to 180.</summary>
    internal static double WrapDegrees(double degrees) => degrees - (360 * Math.Round(degrees / 360));
}
