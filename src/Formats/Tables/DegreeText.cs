using System.Text.RegularExpressions;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Tables;

internal enum Axis
{
    Unknown,
    Longitude,
    Latitude,
}

/// <summary>An angle as people write it: 53.55, 53,55°, 53°33′00″N, N 53° 33.0' or 53 33 0 N.</summary>
/// <param name="Degrees">Negative to the west and the south.</param>
/// <param name="Axis">What its letter shows it to be.</param>
internal readonly partial record struct DegreeText(double Degrees, Axis Axis)
{
    private const int MaxChars = 40;

    /// <summary>Null if the text is no angle.</summary>
    public static DegreeText? Read(ReadOnlySpan<char> text)
    {
        if (NumberReader.TryReadSmall(text, out double plain))
            return new DegreeText(plain, Axis.Unknown);
        if (text.Length > MaxChars || Angle().Match(UserText.Plain(text).Trim()) is not { Success: true } match)
            return null;

        // Only the last part may have a fraction, and the side is given once.
        Group sides = match.Groups["side"];
        bool isNegative = match.Groups["minus"].Success;
        CaptureCollection parts = match.Groups["part"].Captures;
        if (sides.Captures.Count + (isNegative ? 1 : 0) > 1 || parts.SkipLast(1).Any(part => part.ValueSpan.ContainsAny('.', ',')))
            return null;

        double degrees = 0;
        for (int i = 0; i < parts.Count; i++)
        {
            if (!NumberReader.TryReadSmall(parts[i].ValueSpan, out double part) || (i > 0 && part >= 60))
                return null;
            degrees += part / Math.Pow(60, i);
        }

        return sides.Value.ToUpperInvariant() switch
        {
            "N" => new DegreeText(degrees, Axis.Latitude),
            "S" => new DegreeText(-degrees, Axis.Latitude),
            "E" => new DegreeText(degrees, Axis.Longitude),
            "W" => new DegreeText(-degrees, Axis.Longitude),
            _ => new DegreeText(isNegative ? -degrees : degrees, Axis.Unknown),
        };
    }

    /// <summary>Returns what is wrong with a cell that should hold an angle of this axis, or null.</summary>
    public static string? Read(ReadOnlySpan<char> cell, Axis axis, out double degrees)
    {
        DegreeText? angle = Read(cell);
        degrees = angle?.Degrees ?? 0;
        if (angle is not { } read)
            return cell.IsEmpty ? "is empty" : "is not a number of degrees such as 53.55 or 53°33'00\"N";
        if (read.Axis != Axis.Unknown && read.Axis != axis)
            return $"is a {(read.Axis == Axis.Latitude ? "latitude" : "longitude")}; lon and lat look swapped";
        return null;
    }

    // O is no side here: it is east in German and west in French.
    [GeneratedRegex(
        """
        ^(?<side>[NSEWnsew])?\ *(?<minus>-)?
        (?<part>[0-9]{1,3}([.,][0-9]+)?)
        ( (\ *([°º˚:d]|deg)\ *|\ +) (?<part>[0-9]{1,2}([.,][0-9]+)?)
          ( (\ *['′’´:]\ *|\ +) (?<part>[0-9]{1,2}([.,][0-9]+)?) \ *(["″”]|['′’´]{2})? | \ *['′’´]? )
        | \ *([°º˚]|deg)? )
        \ *(?<side>[NSEWnsew])?$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Angle();
}
