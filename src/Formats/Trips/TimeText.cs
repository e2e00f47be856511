using System.Globalization;
using System.Text.RegularExpressions;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Trips;

/// <summary>A written time taken apart, before its date is interpreted.</summary>
/// <param name="Date">The date as written.</param>
/// <param name="Clock">The time of day, if there is one.</param>
/// <param name="Zone">What follows the time of day, which should be an offset or nothing.</param>
internal readonly partial record struct TimeText(string Date, TimeSpan? Clock, string Zone)
{
    /// <summary>Null if there is a time of day but no clock shows it.</summary>
    public static TimeText? Split(string text)
    {
        text = UserText.Plain(text).Trim();
        Match match = CompactIso().Match(text) is { Success: true } compact ? compact : DateThenClock().Match(text);
        if (!match.Success)
            return new TimeText(text, null, "");

        int hour = Number(match.Groups["hour"]), minute = Number(match.Groups["minute"]), second = Number(match.Groups["second"]);
        if (match.Groups["half"] is { Success: true } half)
        {
            if (hour > 12)
                return null;
            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        long ticks = long.Parse(match.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        TimeSpan clock = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(ticks);
        return minute < 60 && second < 60 && clock.TotalDays <= 1
            ? new TimeText(match.Groups["date"].Value, clock, match.Groups["zone"].Value)
            : null;
    }

    /// <summary>Reads Z, UTC, +01:00, +0100, GMT+1 and the abbreviations that name one offset only.</summary>
    public static bool TryReadOffset(string text, out TimeSpan offset)
    {
        int? hours = text.ToUpperInvariant() switch
        {
            "Z" or "UTC" or "GMT" or "WET" => 0,
            "CET" or "MEZ" or "WEST" => 1,
            "CEST" or "MESZ" or "EET" => 2,
            "EEST" or "MSK" => 3,
            "JST" or "KST" => 9,
            "EDT" => -4,
            "EST" or "CDT" => -5,
            "MDT" => -6,
            "MST" or "PDT" => -7,
            "PST" => -8,
            _ => null,
        };
        offset = TimeSpan.FromHours(hours ?? 0);
        if (hours is not null || NumericOffset().Match(text) is not { Success: true } match)
            return hours is not null;

        int sign = match.Groups["sign"].Value == "-" ? -1 : 1;
        offset = sign * new TimeSpan(Number(match.Groups["hour"]), Number(match.Groups["minute"]), 0);
        return offset.Duration().TotalHours <= 14;
    }

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^(?<date>[0-9]{8})[Tt ]?(?<hour>[0-9]{2})(?<minute>[0-9]{2})"
            + @"((?<second>[0-9]{2})([.,](?<fraction>[0-9]+))?)? *(?<zone>([Zz+-].*)?)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex CompactIso();

    [GeneratedRegex(
        """
        ^((?<date>.+?)(,?\ +(at\ +|-\ +)?|(?<=[0-9])[Tt_]))??
        (?<hour>[0-9]{1,2})
        ( ([:h]|(?<=[./-][0-9]{2,4},?\ [0-9]{1,2})\.)(?<minute>[0-9]{2}) ([:.](?<second>[0-9]{2})([.,](?<fraction>[0-9]+))?)?
          | (?=\ *[AaPp]\.?[Mm]\b) )
        (\ *(?<half>[AaPp])\.?[Mm]\b\.?|\ Uhr)? \ *(?<zone>.*)$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DateThenClock();

    // A zone's name may follow the offset, as Java, JavaScript and Go print it.
    [GeneratedRegex(
        @"^(UTC|GMT)? ?(?<sign>[+-])(?<hour>[0-9]{1,2})(:?(?<minute>[0-5][0-9]))?( ?\[.*\]| \(.*\)| [A-Z]{3,4})?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex NumericOffset();
}
