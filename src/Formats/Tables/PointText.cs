using System.Text.RegularExpressions;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tables;

internal enum CoordinateOrder
{
    LatFirst,
    LonFirst,
}

/// <summary>The places that two angles in one cell could mean: with the latitude first, and with the longitude first.</summary>
/// <remarks>A reading is null where the spelling or the range of latitudes rules it out.</remarks>
internal sealed partial record PointText(Position? LatFirst, Position? LonFirst)
{
    private const int MaxChars = 100;

    /// <summary>The order that a header such as "origin_latlon" states; null if it states none.</summary>
    public static CoordinateOrder? OrderNamedBy(string header)
    {
        string key = HeaderName.Key(header);
        if (Has("latlon") || Has("latlng") || Has("latitudelon"))
            return CoordinateOrder.LatFirst;
        return Has("lonlat") || Has("lnglat") || Has("longlat") || Has("longitudelat") ? CoordinateOrder.LonFirst : null;

        bool Has(string words) => key.Contains(words, StringComparison.Ordinal);
    }

    /// <summary>Reads "53.55, 9.99", "(53,55; 9,99)", "53°33'N 9°59'E" or "POINT (9.99 53.55)"; null if the text is no such pair.</summary>
    public static PointText? Read(string text)
    {
        if (text.Length > MaxChars)
            return null;

        bool isWellKnownText = text.StartsWith("POINT", StringComparison.OrdinalIgnoreCase);
        string pair = (isWellKnownText ? text["POINT".Length..] : text).Trim(' ', '(', ')', '[', ']');
        foreach (Match gap in Gap().Matches(pair))
        {
            string before = pair[..gap.Index];
            string after = pair[(gap.Index + gap.Length)..];
            if (IsPrecise(before) && IsPrecise(after) && DegreeText.Read(before) is { } first && DegreeText.Read(after) is { } second)
            {
                var point = new PointText(isWellKnownText ? null : At(second, first), At(first, second));
                return (point.LatFirst ?? point.LonFirst) is null ? null : point;
            }

            if (isWellKnownText && DegreeText.Read(before) is { } lon && DegreeText.Read(after) is { } lat)
                return At(lon, lat) is { } position ? new PointText(null, position) : null;
        }

        return null;
    }

    /// <summary>The one place that the text allows, or else the one in the given order; null if that leaves a doubt.</summary>
    public Position? InOrder(CoordinateOrder? order)
    {
        if (LatFirst is null || LonFirst is null || LatFirst == LonFirst)
            return LatFirst ?? LonFirst;

        return order switch
        {
            CoordinateOrder.LatFirst => LatFirst,
            CoordinateOrder.LonFirst => LonFirst,
            _ => null,
        };
    }

    /// <summary>Two whole numbers, as in "3, 4", are more likely a node of a grid.</summary>
    private static bool IsPrecise(string angle) => !angle.TrimStart('-').All(char.IsDigit);

    private static Position? At(DegreeText lon, DegreeText lat)
    {
        bool fits = lon.Axis != Axis.Latitude && lat.Axis != Axis.Longitude && Math.Abs(lon.Degrees) <= 180 && Math.Abs(lat.Degrees) <= 90;
        return fits ? new Position(lon.Degrees, lat.Degrees) : null;
    }

    [GeneratedRegex(@" *[,;/] *|\s+")]
    private static partial Regex Gap();
}
