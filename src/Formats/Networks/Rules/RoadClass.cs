namespace VppWorker.Formats.Networks.Rules;

/// <summary>A value of OpenStreetMap's highway key that motor vehicles can use.</summary>
/// <param name="Name">The value.</param>
/// <param name="Speed">The speed in km/h where no limit is mapped.</param>
/// <param name="CostFactor">What a metre costs, against a metre of motorway.</param>
/// <param name="NeedsPermission">True if the class is closed unless a tag lets the vehicle in.</param>
internal sealed record RoadClass(string Name, double Speed, double CostFactor, bool NeedsPermission = false)
{
    private static readonly Dictionary<string, RoadClass> ByName = new RoadClass[]
    {
        new("motorway", 110, 1), new("motorway_link", 60, 1),
        new("trunk", 90, 1.05), new("trunk_link", 50, 1.05),
        new("primary", 65, 1.15), new("primary_link", 40, 1.15),
        new("secondary", 55, 1.3), new("secondary_link", 40, 1.3),
        new("tertiary", 45, 1.5), new("tertiary_link", 30, 1.5),
        new("unclassified", 35, 1.8), new("road", 30, 2), new("residential", 30, 2.2),
        new("service", 15, 3), new("living_street", 7, 4),
        new("track", 15, 4, NeedsPermission: true), new("pedestrian", 7, 5, NeedsPermission: true),
    }.ToDictionary(roadClass => roadClass.Name, StringComparer.Ordinal);

    /// <summary>For a line whose file does not say what kind of road it is.</summary>
    public static RoadClass Unknown { get; } = new("", 80, 1);

    public static IEnumerable<string> Names => ByName.Keys;

    /// <summary>True for slip roads and lanes, which lead from a through road to some place and back.</summary>
    public bool GivesAccess => Name is "service" or "track" || Name.EndsWith("_link", StringComparison.Ordinal);

    /// <summary>True for a motorway and its ramps.</summary>
    public bool IsMotorway => Name is "motorway" or "motorway_link";

    /// <summary>True for motorways, trunk roads and their ramps.</summary>
    public bool IsFast => IsMotorway || Name is "trunk" or "trunk_link";

    /// <summary>The class of that name, or the least of a list such as "primary;tertiary"; null if any is no road for vehicles.</summary>
    public static RoadClass? Find(string name)
    {
        if (!name.Contains(';', StringComparison.Ordinal))
            return ByName.GetValueOrDefault(name);
        RoadClass?[] classes = Array.ConvertAll(name.Split(';', StringSplitOptions.TrimEntries), ByName.GetValueOrDefault);
        return classes.Contains(null) ? null : classes.MaxBy(roadClass => roadClass!.CostFactor);
    }

    /// <summary>True for any value that OpenStreetMap uses, so that it can be told from a file's own scheme of classes.</summary>
    public static bool IsOsmValue(string name) => ByName.ContainsKey(name) || name is "footway" or "path" or "steps" or "cycleway"
        or "bridleway" or "corridor" or "construction" or "proposed" or "planned" or "abandoned" or "disused" or "razed" or "platform"
        or "busway" or "bus_guideway" or "bus_stop" or "raceway" or "elevator" or "escape" or "emergency_bay" or "rest_area" or "services"
        or "via_ferrata" or "crossing" or "no";

    /// <summary>A slip road goes with its class.</summary>
    public bool IsAmong(IReadOnlyList<string> names) =>
        names.Contains(Name) || names.Contains(Name.Replace("_link", "", StringComparison.Ordinal));
}
