using VppWorker.Formats.Networks.Rules;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>Which of a map's elements are places for the vehicle to park.</summary>
/// <param name="vehicle">Whom it is asked for.</param>
/// <param name="report">Takes the count of sites that allow too short a stay.</param>
internal sealed class SiteRules(Vehicle vehicle, ImportReport report)
{
    private readonly AccessRules access = new(vehicle, direction: "");
    private readonly Restriction maxStay = new("maxstay", direction: "", vehicle);

    /// <summary>Every site has such a tag, so a reader may pass over the elements without one.</summary>
    public static bool MayMarkSite(string key, string value) =>
        (key, value) is ("highway", "services" or "rest_area") or ("amenity", "parking" or "truck_stop");

    /// <summary>Null for anything else, and for a site that the vehicle cannot use.</summary>
    public SiteKind? KindOf(Tags tags)
    {
        SiteKind? kind = null;
        if (tags.Get("highway") is "services" or "rest_area" || tags.Get("amenity") == "truck_stop")
            kind = SiteKind.RestArea;
        else if (tags.Get("amenity") == "parking" && vehicle.IsTruck && IsForTrucks(tags))
            kind = SiteKind.TruckParking;
        if (kind is null || IsClosed(tags))
            return null;
        if (AllowsRest(tags))
            return kind;
        report.Drop("rest areas and truck parks whose maxstay is shorter than a daily rest");
        return null;
    }

    /// <summary>True for a site that is private or closed to the vehicle, or allows it no rest.</summary>
    public bool Excludes(Tags tags) => IsClosed(tags) || !AllowsRest(tags);

    private static bool IsForTrucks(Tags tags) =>
        tags.Get("hgv") is "yes" or "designated" or "only" or "permissive" or "customers"
        || tags.Get("access") == "hgv"
        || tags.Get("capacity:hgv") is not (null or "no" or "0");

    /// <summary>A network has one kind of stop, at which a plan may put a daily rest at any hour.</summary>
    private bool AllowsRest(Tags tags) =>
        !vehicle.IsHeavy || !maxStay.ValuesAtSomeTime(tags).Select(rule => rule.Value).Append(maxStay.Value(tags))
            .Any(stay => stay is not null && Measures.Hours(stay) < vehicle.RestHours);

    private bool IsClosed(Tags tags)
    {
        // A depot's own yard is often tagged for trucks too.
        if (tags.Get("access") is "private" or "permit" or "employees" || access.BySize(tags) == Access.Closed)
            return true;
        if (vehicle.IsHeavy && tags.Get("capacity:hgv") is "no" or "0")
            return true;
        if (!vehicle.IsTruck || !IsForTrucks(tags))
            return access.ByPermission(tags) >= Access.Private;

        // A ban on cars, which closes a road to trucks, keeps a truck park free for them. So only the tags for trucks count.
        Tags forTrucks = [];
        foreach ((string key, string value) in tags.Where(tag => tag.Key.StartsWith("hgv", StringComparison.Ordinal)))
            forTrucks[key] = value;
        return access.ByPermission(forTrucks) >= Access.Private;
    }
}
