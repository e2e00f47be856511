using VppWorker.Formats.Files;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Turns the attributes of a line or an edge, in any tool's words, into the OpenStreetMap tags that the rules go by.</summary>
/// <param name="rules">The rules.</param>
/// <param name="vehicle">Whom they are for.</param>
/// <param name="report">Takes the attributes that were used and ignored, and the count of lines dropped.</param>
/// <param name="elements">What the file calls its roads, such as "lines".</param>
internal sealed class ExportedRoads(RoadRules rules, Vehicle vehicle, ImportReport report, string elements)
{
    private static readonly string[] ClassKeys = ["highway", "fclass", "road_class", "class", "type"];
    private static readonly string[] OsmIdKeys = ["@id", "osm_id", "osmid", "osm_way_id"];

    /// <summary>Keys of OpenStreetMap that are also everyday words. Elsewhere, access=restricted may well describe a motorway.</summary>
    private static readonly string[] EverydayKeys = ["access", "area", "service", "junction", "vehicle", "goods", "trailer", "hov"];

    private static readonly string[] DirectionKeys =
    [
        "oneway", "one_way", "oneway_dir", "dir_travel", "direction_of_travel", "travel_direction", "travel_dir", "traffic_direction",
        "trafdir", "directionality", "direction", "dir",
    ];

    private static readonly (string Key, string Unit)[] SpeedKeys =
        [("speed_kph", ""), ("speed_kmh", ""), ("maxspeed_kph", ""), ("speed_mph", " mph"), ("maxspeed_mph", " mph")];

    private readonly HashSet<string> used = new(StringComparer.Ordinal);
    private int withUnreadableDirection;
    private string? unreadableDirection;

    /// <summary>Set it if the file's data came from OpenStreetMap, or uses its words.</summary>
    public bool IsFromOsm { get; set; }

    public static bool HasClass(Tags tags) => ClassOf(tags) is not null;

    public static bool ShowsOsm(Tags tags) => HasClass(tags) || Array.Exists(OsmIdKeys, tags.ContainsKey);

    /// <summary>Rewrites the tags, and says how the road is driven; null if it is dropped.</summary>
    /// <param name="tags">The attributes.</param>
    /// <param name="isDirected">True if the file has another element for the way back, so that this one only leads forward.</param>
    /// <param name="readByCaller">The keys that the caller uses.</param>
    public RoadUse? UseOf(Tags tags, bool isDirected, params ReadOnlySpan<string> readByCaller)
    {
        string[] keys = [.. tags.Keys];
        used.Clear();
        foreach (string key in readByCaller)
            used.Add(key);
        if (!IsFromOsm)
            Array.ForEach(EverydayKeys, key => tags.Remove(key));

        bool isRoad = SettleClass(tags);
        if (isRoad)
        {
            SettleDirection(tags, isDirected);
            SettleSpeed(tags);
            used.UnionWith(OvertureRules.Apply(tags, vehicle));
        }

        foreach (string key in keys)
            report.Fields.Add(key, used.Contains(key) || (tags.ContainsKey(key) && rules.Keys.Contains(key)));
        return isRoad ? rules.UseOf(tags) : null;
    }

    public void Finish()
    {
        if (withUnreadableDirection > 0)
        {
            report.Warnings.Add($"{UserText.Count(withUnreadableDirection, "road")} with a direction that cannot be read, "
                + $"such as {UserText.Quote(unreadableDirection)}: driven both ways, unless a motorway or a roundabout.");
        }

        rules.Finish();
    }

    private static (string Key, string Name)? ClassOf(Tags tags)
    {
        foreach (string key in ClassKeys)
        {
            string? name = tags.Get(key)?.ToLowerInvariant();
            if (name is not null && name.StartsWith("track_grade", StringComparison.Ordinal))
                return (key, "track");

            // Under these two keys, "road" tells a road from a river, and says nothing of its class.
            if (name is not null && RoadClass.IsOsmValue(name.Split(';')[0]) && (name, key) is not ("road", "type" or "class"))
                return (key, name);
        }

        return null;
    }

    /// <summary>The value of oneway that another tool's value stands for; null if it is none that we know under that key.</summary>
    private static string? OneWayOf(string key, string value) => (key, value) switch
    {
        // New York's streets go with or against the drawn line, or two ways.
        ("trafdir", "w") => "yes",
        ("trafdir", "a") => "-1",
        ("trafdir", "t") => "no",

        // Geofabrik and HERE write F for from the start, T for towards it and B for both; Esri writes FT and TF.
        (_, "f" or "ft" or "forward" or "forwards" or "positive" or "in direction" or "indirection" or "one way" or "one-way") => "yes",
        (_, "t" or "tf" or "backward" or "backwards" or "reverse" or "negative"
            or "in opposite direction" or "inoppositedirection") => "-1",
        (_, "b" or "tw" or "both" or "both directions" or "bothdirections" or "two way" or "two-way" or "twoway") => "no",

        // Under a bare "direction", N is north.
        ("direction" or "dir", "n" or "y") or ("direction", "yes" or "no" or "true" or "false") => null,
        (_, "yes" or "y" or "true" or "1" or "1.0") => "yes",
        (_, "-1" or "-1.0") => "-1",
        (_, "no" or "n" or "false" or "0" or "0.0") => "no",
        (_, "reversible" or "alternating") => value,
        _ => null,
    };

    /// <summary>Puts the class under highway. False for a ferry, a river or another line that is no road.</summary>
    private bool SettleClass(Tags tags)
    {
        (string Key, string Name)? roadClass = ClassOf(tags);
        tags.Remove("highway");
        if (roadClass is ({ } key, { } name))
        {
            used.Add(key);
            tags["highway"] = name;
            return true;
        }

        if (OtherLines.Find(tags, IsFromOsm) is not ({ } tellingKey, { } kind))
            return true;
        used.Add(tellingKey);
        report.Drop($"{elements} that are {kind}");
        return false;
    }

    private void SettleDirection(Tags tags, bool isDirected)
    {
        if (isDirected)
        {
            tags["oneway"] = "yes";
            return;
        }

        string? unreadable = null;
        foreach (string key in DirectionKeys)
        {
            // In OpenStreetMap, "direction" is the way that a sign faces or a roundabout turns: a word or a bearing.
            bool mayBeOsm = key == "direction" && used.Contains("highway");
            if (tags.Get(key) is not { } value || (mayBeOsm && value is not ("1" or "-1" or "1.0" or "-1.0")))
                continue;
            if (OneWayOf(key, value.ToLowerInvariant()) is { } oneWay)
            {
                used.Add(key);
                tags["oneway"] = oneWay;
                return;
            }

            // A code such as 2 shows that the file's 1 may mean something else too. Letters are points of the compass.
            unreadable ??= key is "direction" or "dir" && value is not [>= '2' and <= '9'] ? null : $"{key}={value}";
        }

        // pgRouting closes a direction by giving it a negative cost.
        if (tags.Get("reverse_cost") is { } costBack)
        {
            used.Add("reverse_cost");
            if (costBack.StartsWith('-') || tags.Get("cost") is ['-', ..])
                tags["oneway"] = costBack.StartsWith('-') ? "yes" : "-1";
        }
        else if (unreadable is not null)
        {
            withUnreadableDirection++;
            unreadableDirection ??= unreadable;
        }
    }

    private void SettleSpeed(Tags tags)
    {
        foreach ((string key, string unit) in SpeedKeys)
        {
            if (tags.Get(key) is { } speed && tags.TryAdd("maxspeed", speed + unit))
                used.Add(key);
        }
    }
}
