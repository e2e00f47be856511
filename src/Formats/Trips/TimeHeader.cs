using System.Text.RegularExpressions;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

internal enum TimePart
{
    /// <summary>The header has no such word, as in "deliver_by".</summary>
    Unnamed,
    Date,
    Time,
    Window,
}

/// <summary>A header such as "Ship Date (UTC)", taken apart.</summary>
/// <param name="Key">Its <see cref="HeaderName.Key"/> without the zone: shipdate.</param>
/// <param name="Subject">What it is the date or time of: ship.</param>
/// <param name="Part">Which of these it is.</param>
/// <param name="Zone">The zone that it names, such as UTC, GMT+1, Europe/London or EST; or empty.</param>
internal sealed partial record TimeHeader(string Key, string Subject, TimePart Part, string Zone)
{
    private static readonly (TimePart Part, string[] Words)[] Parts =
    [
        (TimePart.Window, ["timewindow", "window", "timeslot", "slot", "zeitfenster"]),
        (TimePart.Date, ["dateof", "date", "day", "datum", "fecha"]),
        (TimePart.Time, ["timeof", "time", "hour", "uhrzeit", "zeit", "heure", "hora"]),
    ];

    public static TimeHeader Of(string header)
    {
        header = UserText.Plain(header);
        Match zone = ZoneWord().Match(header);
        string key = HeaderName.Key(header.Remove(zone.Index, zone.Length));
        string name = zone.Groups["utc"].Success ? $"UTC{zone.Groups["offset"]}" : zone.Groups["name"].Value;
        foreach ((TimePart part, string[] words) in Parts)
        {
            if (Array.Find(words, word => key.EndsWith(word, StringComparison.Ordinal)) is { } last)
                return new TimeHeader(key, key[..^last.Length], part, name);
        }

        foreach ((TimePart part, string[] words) in Parts)
        {
            if (Array.Find(words, word => key.StartsWith(word, StringComparison.Ordinal)) is { } first)
                return new TimeHeader(key, key[first.Length..], part, name);
        }

        return new TimeHeader(key, key, TimePart.Unnamed, name);
    }

    /// <summary>Null if it names none, an unknown one, or one such as EST: over a column, that often stands for summer time too.</summary>
    public LocalZone? FindZone() =>
        Zone.StartsWith("UTC", StringComparison.Ordinal) || Zone.Contains('/', StringComparison.Ordinal) ? LocalZone.Find(Zone) : null;

    // Short names count only at the end, and some only in capitals: "est" is as often an estimate, and "pt" a point.
    [GeneratedRegex(
        """
        ( (?<utc> (?<!\p{L})(?i:utc|gmt|zulu) | (?<=\p{Ll})(Utc|UTC|Gmt|GMT) | (?i:utc)$ | (?<=[_\ (])[Zz](?=\)?$) )
          (\ ?(?<offset>[+-][0-9]{1,2}(:?[0-9]{2})?))?
        | (?<!\p{L})(?<name> (?i:africa|america|asia|atlantic|australia|europe|pacific)/[A-Za-z_/-]+
          | (EST|[ECMP]T|(?i:[ce]es?t|mes?z|edt|[cmp][sd]t|bst|ae[sd]t|eastern|central|mountain|pacific))(?=[)\]]?$) )
        | (?<!\p{L})(?i:local) | (?<=\p{Ll})Local )
        (?!\p{Ll})
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex ZoneWord();
}
