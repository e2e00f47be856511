using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Stops;

internal enum SiteKind
{
    TruckParking,
    RestArea,
}

/// <summary>A place where a map lets trucks park.</summary>
/// <param name="Id">Names the node that it may get on a road.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Name">Its name, if any.</param>
/// <param name="Outline">A closed ring, or else points of which the middle counts.</param>
internal sealed record StopSite(string Id, SiteKind Kind, string? Name, Position[] Outline)
{
    public bool IsArea => Outline.Length >= 4 && Outline[0] == Outline[^1];

    public Position Centre
    {
        get
        {
            Position[] corners = IsArea ? Outline[1..] : Outline;
            double east = corners.Average(corner => Math.IEEERemainder(corner.X - corners[0].X, 360));
            return new Position(Math.IEEERemainder(corners[0].X + east, 360), corners.Average(corner => corner.Y));
        }
    }

    /// <summary>From the centre to the farthest corner.</summary>
    public double RadiusMetres
    {
        get
        {
            Position centre = Centre;
            return Outline.Max(corner => corner.MetresTo(centre, CoordinateSystem.Geographic));
        }
    }
}
