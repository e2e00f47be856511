using VppWorker.Formats.Networks.Rules;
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

/// <summary>Which of a map's elements are places for the vehicle to park.</summary>
internal sealed class SiteRules(Vehicle vehicle)
{
    private readonly AccessRules access = new(vehicle, direction: "");

    /// <summary>Every site has such a tag, so a reader may pass over the elements without one.</summary>
    public static bool MayMarkSite(string key, string value) =>
        (key, value) is ("highway", "services" or "rest_area") or ("amenity", "parking" or "truck_stop");

    /// <summary>Null for anything else, and for a site that is closed to the vehicle.</summary>
    public SiteKind? KindOf(Tags tags)
    {
        SiteKind? kind = null;
        if (tags.Get("highway") is "services" or "rest_area" || tags.Get("amenity") == "truck_stop")
            kind = SiteKind.RestArea;
        else if (tags.Get("amenity") == "parking" && vehicle.IsTruck && IsForTrucks(tags))
            kind = SiteKind.TruckParking;
        return kind is null || IsClosed(tags) ? null : kind;
    }

    private static bool IsForTrucks(Tags tags) =>
        tags.Get("hgv") is "yes" or "designated" or "only" or "permissive" or "customers"
        || tags.Get("access") == "hgv"
        || tags.Get("capacity:hgv") is not (null or "no" or "0");

    private bool IsClosed(Tags tags)
    {
        // A depot's own yard is often tagged for trucks too.
        if (tags.Get("access") is "private" or "permit" or "employees" || access.BySize(tags) == Access.Closed)
            return true;
        if (vehicle.IsHeavy && tags.Get("capacity:hgv") is "no" or "0")
            return true;

        // A ban on cars, which closes a road to trucks, keeps a truck park free for them.
        return !(vehicle.IsTruck && IsForTrucks(tags)) && access.ByPermission(tags) == Access.Closed;
    }
}
