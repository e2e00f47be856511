using System.Globalization;
using System.Text.RegularExpressions;

namespace VppWorker.Formats.Trips;

/// <summary>The days that a written date could mean: one reading with the day first, and one with the month first.</summary>
/// <remarks>The two are equal where the spelling leaves no doubt, and null where there is no such day.</remarks>
internal readonly partial record struct DateText(DateTime? DayFirst, DateTime? MonthFirst)
{
    public static DateText Read(string text)
    {
        text = Weekday().Replace(text, "");
        if (YearFirst().Match(text) is { Success: true } iso)
            return Certain(Day(iso, Number(iso, "month"), Number(iso, "day")));
        if (Named().Match(text) is { Success: true } named)
            return Certain(Day(named, MonthOf(named.Groups["name"].Value), Number(named, "day")));

        // With hyphens and a short year, as in 30-01-07, the year might as well come first.
        if (YearLast().Match(text) is not { Success: true } match || (match.Groups["mark"].Value, match.Groups["year"].Length) is ("-", 2))
            return default;

        // Nobody writes the month first with dots.
        int first = Number(match, "first"), second = Number(match, "second");
        return match.Groups["mark"].Value == "."
            ? Certain(Day(match, second, first))
            : new DateText(Day(match, second, first), Day(match, first, second));
    }

    private static DateText Certain(DateTime? day) => new(day, day);

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static DateTime? Day(Match match, int month, int day)
    {
        int year = Number(match, "year");
        if (match.Groups["year"].Length == 2)
            year += year < 70 ? 2000 : 1900;
        return year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(
            year, month) ? new DateTime(year, month, day) : null;
    }

    private static int MonthOf(string name)
    {
        for (int month = 1; month <= 12; month++)
        {
            if (CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month).StartsWith(name, StringComparison.OrdinalIgnoreCase))
                return month;
        }

        return 0;
    }

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Weekday();

    [GeneratedRegex(
        @"^(?<year>[0-9]{4})([-/.年] ?(?<month>[0-9]{1,2})[-/.月] ?(?<day>[0-9]{1,2})[.日]?|(?<month>[0-9]{2})(?<day>[0-9]{2}))$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        @"^(?<first>[0-9]{1,2})(?<mark>[-/.]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<year>[0-9]{4}|[0-9]{2})\.?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex YearLast();

    [GeneratedRegex(
        """
        ^( ((?<day>[0-9]{1,2})(st|nd|rd|th)?[-/.\ ]*(?<name>[A-Za-z]{3,9})
           | (?<name>[A-Za-z]{3,9})[-/.\ ]+(?<day>[0-9]{1,2})(st|nd|rd|th)?\b)
           [-/.,\ ]*(?<year>[0-9]{4}|[0-9]{2})
         | (?<year>[0-9]{4})[-/\ ](?<name>[A-Za-z]{3,9})[-/\ ](?<day>[0-9]{1,2}) )$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Named();
}
