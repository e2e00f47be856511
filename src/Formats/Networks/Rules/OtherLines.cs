using System.Text.RegularExpressions;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Tells the lines that are no roads, by OpenStreetMap's tags and by the words that other sources use.</summary>
internal static partial class OtherLines
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string Ferries = "ferries, which need a timetable";
    private const string Paths = "paths, stairs or cycle ways";
    private const string Others = "railways, rivers or otherwise no roads";

    /// <summary>The columns in which sources say what a line is. Names are not among them, so Ferry Road stays a road.</summary>
    private static readonly string[] KindKeys =
    [
        "featurecla", "featureclass", "feature_class", "feature_type", "type", "subtype", "class", "fclass", "road_class", "roadclass",
        "road_type", "roadtype", "rd_type", "kind", "category", "mtfcc", "formofway", "form_of_way", "facility_type", "link_type", "route",
    ];

    private static readonly string[] OsmKeys =
        ["railway", "waterway", "aerialway", "aeroway", "barrier", "boundary", "building", "landuse", "man_made", "natural", "power"];

    /// <summary>The key that shows a line to be no road, and what it is, in the plural; null for a road.</summary>
    /// <param name="tags">The line's attributes.</param>
    /// <param name="isFromOsm">Only in such data is any "power" a power line; in a traffic model it is an exponent.</param>
    public static (string Key, string Kind)? Find(Tags tags, bool isFromOsm)
    {
        if (tags.Get("ferry")?.ToLowerInvariant() is "yes" or "y" or "true" or "1")
            return ("ferry", Ferries);

        foreach (string key in KindKeys)
        {
            // A route is often a name, such as Blue Ridge Trail.
            if (tags.Get(key) is { } value && KindNamedBy(value) is { } kind && (key != "route" || value == "ferry"))
                return (key, kind);
        }

        foreach (string key in OsmKeys)
        {
            if (tags.Get(key) is { } value && (isFromOsm || KindNamedBy(value) is not null))
                return (key, Others);
        }

        return null;
    }

    /// <summary>What a value such as "Ferry Route" or the US Census's "S1710" says that a line is; null if it may be a road.</summary>
    public static string? KindNamedBy(string value)
    {
        string words = value.Replace('_', ' ');
        if (FerryWords().IsMatch(words))
            return Ferries;
        if (PathWords().IsMatch(words))
            return Paths;
        return OtherWords().IsMatch(words) ? Others : null;
    }

    [GeneratedRegex(@"\b(ferry|ferries|fähre|faehre|L4165)\b", Options)]
    private static partial Regex FerryWords();

    [GeneratedRegex(
        @"\b((foot|cycle|bike|bridle|walk) ?(path|way)|path|trail|sidewalk|crosswalk|stairs|stairway|steps|S1710|S1720|S1820|S1830)\b",
        Options)]
    private static partial Regex PathWords();

    [GeneratedRegex(
        @"\b(rail|railway|railroad|tram|subway|water|river|stream|canal|pipeline|power ?line|R10[0-9]{2}|H30[0-9]{2})\b", Options)]
    private static partial Regex OtherWords();
}
