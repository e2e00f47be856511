using System.Buffers;
using System.Text.RegularExpressions;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Lengths, weights and speeds as mappers write them. Of a list the lowest counts; what cannot be read is null.</summary>
internal static partial class Measures
{
    private const double KmPerMile = 1.609344;
    private const double MetresPerFoot = 0.3048;

    /// <summary>Lower than the usual legal height of 4 m or more, by an amount that nobody has measured.</summary>
    private const double BelowDefaultHeight = 3.5;

    private static readonly SearchValues<char> NumberChars = SearchValues.Create("0123456789.,");

    public static double? Metres(string value) => Lowest(value, item => item == "below_default" ? BelowDefaultHeight : Split(item) switch
    {
        (var number, "" or "m" or "meter" or "meters" or "metre" or "metres" or "м" or "μ" or "米") => number,
        (var number, "cm" or "см") => number / 100,
        (var number, "in") => number * MetresPerFoot / 12,
        _ when FeetAndInches().Match(item) is { Success: true } match =>
            MetresPerFoot * (Split(match.Groups["feet"].Value).Number + ((Split(match.Groups["inches"].Value).Number ?? 0) / 12)),
        _ => null,
    });

    public static double? Tonnes(string value) => Lowest(value, item => Split(item) switch
    {
        (var number, "" or "t" or "to" or "tonne" or "tonnes" or "tonnen" or "т" or "тонн" or "τ" or "吨" or "トン") => number,
        (var number, "kg" or "kgs" or "кг") => number / 1000,
        (var number, "st" or "ton" or "tons") => number * 0.90718474,
        (var number, "lt") => number * 1.0160469,
        (var number, "lbs" or "lb") => number * 0.00045359237,
        _ => null,
    });

    /// <summary>The length of a stay. A number without its unit counts as hours.</summary>
    public static double? Hours(string value) => value is "0" or "load-unload" ? 0 : Lowest(value, item => Split(item) switch
    {
        (var number, "min" or "mins" or "minute" or "minutes") => number / 60,
        (var number, "" or "h" or "hr" or "hrs" or "hour" or "hours" or [':', _, _]) => number,
        (var number, "d" or "day" or "days" or "night" or "nights") => number * 24,
        _ => null,
    });

    /// <summary>In km/h; infinite for "none".</summary>
    public static double? Speed(string value, bool isHeavy) => Lowest(value, item => Split(item) switch
    {
        (null, "none") => double.PositiveInfinity,
        (null, "walk") => 7,
        (null, _) => Implicit(item, isHeavy),
        ( < 1, _) => null,
        (var number, "" or "km/h" or "kmh" or "kph" or "км/ч" or "км/год") => number,
        (var number, "mph") => number * KmPerMile,
        (var number, "knots") => number * 1.852,
        _ => null,
    });

    /// <summary>A value such as "de:rural": the exceptions by country, then what is most usual.</summary>
    private static double? Implicit(string value, bool isHeavy)
    {
        if (value.Split(':', 2) is not [string country, string zone])
            return null;
        bool usesMiles = country is "gb" or "uk" or "us" || country.StartsWith("us-", StringComparison.Ordinal);
        if (Split(zone.Replace("zone", "", StringComparison.Ordinal).TrimStart(':')).Number is >= 1 and double limit)
            return usesMiles ? limit * KmPerMile : limit;

        return (country, zone) switch
        {
            (_, "living_street" or "walk" or "pedestrian_zone") => country is "de" or "at" ? 7 : 20,
            (_, "bicycle_road" or "cyclestreet") or ("be-bru", "urban") => 30,
            ("gb-wls", "nsl_restricted") => 20 * KmPerMile,
            (_, "nsl_restricted") or ("gb" or "uk", "urban") => 30 * KmPerMile,
            (_, "nsl_single") => (isHeavy ? 50 : 60) * KmPerMile,
            (_, "nsl_dual") or ("gb" or "uk", "motorway") => (isHeavy ? 60 : 70) * KmPerMile,
            ("ru" or "by" or "kz" or "za", "urban") => 60,
            (_, "urban") => 50,
            ("de", "rural") => isHeavy ? 60 : 100,
            ("at", "rural") => isHeavy ? 70 : 100,
            ("be-vlg" or "be-bru" or "se", "rural") => 70,
            ("ch" or "dk" or "fi" or "fr" or "li" or "nl" or "no", "rural") => 80,
            (_, "rural") => isHeavy ? 70 : 90,
            (_, "trunk" or "motorroad" or "expressway") => isHeavy ? 80 : 100,
            (_, "motorway") => isHeavy ? 80 : 120,
            _ => null,
        };
    }

    private static double? Lowest(string value, Func<string, double?> read)
    {
        double? lowest = null;
        foreach (string item in value.ToLowerInvariant().Split([';', '|'], StringSplitOptions.TrimEntries))
        {
            if (read(item) is > 0 and double measure && !(measure >= lowest))
                lowest = measure;
        }

        return lowest;
    }

    private static (double? Number, string Unit) Split(string item)
    {
        int end = item.AsSpan().IndexOfAnyExcept(NumberChars) is >= 0 and int unit ? unit : item.Length;

        // "10,000 lbs" groups its thousands, while "3,5" is a decimal.
        string digits = item[..end].Replace(",", end > 4 && item[end - 4] == ',' ? "" : ".", StringComparison.Ordinal);
        return (NumberReader.TryParse(digits, out double number) ? number : null, item[end..].Trim().TrimEnd('.'));
    }

    [GeneratedRegex(
        """^(?<feet>[0-9.]+) *(['’′]|ft|feet)[ -]*((?<inches>[0-9.]+) *(["”″]|''|in|inches)?)?$""", RegexOptions.ExplicitCapture)]
    private static partial Regex FeetAndInches();
}
