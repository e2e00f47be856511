using System.Text.RegularExpressions;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>
/// Conditional restrictions such as "no @ (weight>7.5)". A network has no clock, so only conditions on the vehicle can hold, and times
/// that never end.
/// </summary>
internal static partial class Conditions
{
    /// <summary>The last value whose condition holds, or null.</summary>
    /// <param name="conditional">The tag's value.</param>
    /// <param name="vehicle">Whom it is asked for.</param>
    /// <param name="isLocal">True for a vehicle that starts or ends its trip there.</param>
    public static string? ValueFor(string conditional, Vehicle vehicle, bool isLocal) =>
        ValuesWhere(conditional, term => HoldsFor(vehicle, term) ?? (OpeningHours.CoverTheWeek(term) || (isLocal && IsLocalPurpose(term))))
            .LastOrDefault();

    /// <summary>The values whose conditions hold for the vehicle if all that is not about the vehicle does.</summary>
    public static IEnumerable<string> ValuesAtSomeTime(string conditional, Vehicle vehicle) =>
        ValuesWhere(conditional, term => HoldsFor(vehicle, term) ?? true);

    private static IEnumerable<string> ValuesWhere(string conditional, Func<string, bool> holds) => Rule().Matches(conditional)
        .Where(rule => And().Split(rule.Groups["condition"].Value).All(term => holds(term.Trim(' ', '(', ')'))))
        .Select(rule => rule.Groups["value"].Value.Trim());

    private static bool IsLocalPurpose(string term) =>
        term.Split([';', ','], StringSplitOptions.TrimEntries).Any(purpose => purpose is "destination" or "delivery" or "customers");

    /// <summary>Null for a term that is not about the vehicle, or about what is not known of it, such as its axles.</summary>
    private static bool? HoldsFor(Vehicle vehicle, string term)
    {
        if (term is "trailer" or "hgv")
            return term == "hgv" ? vehicle.IsHeavy : vehicle.HasTrailer;
        if (Comparison().Match(term) is not { Success: true } match)
            return null;

        string limit = match.Groups["limit"].Value;
        double? excess = match.Groups["property"].Value switch
        {
            "weight" or "weightrating" or "maxweight" or "maxweightrating" => vehicle.Tonnes - Measures.Tonnes(limit),
            "axleload" => vehicle.AxleTonnes - Measures.Tonnes(limit),
            "height" => vehicle.Height - Measures.Metres(limit),
            "width" => vehicle.Width - Measures.Metres(limit),
            "length" => vehicle.Length - Measures.Metres(limit),
            _ => null,
        };
        return match.Groups["operator"].Value switch
        {
            _ when excess is null => null,
            ">" => excess > 0,
            ">=" => excess >= 0,
            "<" => excess < 0,
            _ => excess <= 0,
        };
    }

    [GeneratedRegex(@"\G(?<value>[^@]+)@ *(\((?<condition>[^()]*)\) *(;|$)|(?<condition>[^;]*);?)", RegexOptions.ExplicitCapture)]
    private static partial Regex Rule();

    [GeneratedRegex(" (?:AND|and) ")]
    private static partial Regex And();

    [GeneratedRegex("^(?<property>[a-z]+) *(?<operator>[<>]=?) *(?<limit>.+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Comparison();
}
