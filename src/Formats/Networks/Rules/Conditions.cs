using System.Text.RegularExpressions;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>
/// Conditional restrictions such as "no @ (weight>7.5)". A network has no clock, so only conditions on the vehicle can hold.
/// </summary>
internal static partial class Conditions
{
    /// <summary>The last value whose condition holds, or null.</summary>
    /// <param name="conditional">The tag's value.</param>
    /// <param name="vehicle">Whom it is asked for.</param>
    /// <param name="isLocal">True for a vehicle that starts or ends its trip there.</param>
    public static string? ValueFor(string conditional, Vehicle vehicle, bool isLocal)
    {
        string? value = null;
        foreach (Match rule in Rule().Matches(conditional))
        {
            if (And().Split(rule.Groups["condition"].Value).All(term => Holds(term.Trim(), vehicle, isLocal)))
                value = rule.Groups["value"].Value.Trim();
        }

        return value;
    }

    /// <summary>The first value whose condition holds for the vehicle if all that is not about the vehicle does; or null.</summary>
    public static string? ValueAtSomeTime(string conditional, Vehicle vehicle)
    {
        foreach (Match rule in Rule().Matches(conditional))
        {
            IEnumerable<string> terms = And().Split(rule.Groups["condition"].Value).Select(term => term.Trim());
            if (terms.All(term => !Comparison().IsMatch(term) || Holds(term, vehicle, isLocal: false)))
                return rule.Groups["value"].Value.Trim();
        }

        return null;
    }

    private static bool Holds(string term, Vehicle vehicle, bool isLocal)
    {
        if (Comparison().Match(term) is not { Success: true } match)
            return isLocal && term.Split([';', ','], StringSplitOptions.TrimEntries).Any(purpose => purpose is "destination" or "delivery");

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
