using System.Globalization;
using System.Text.RegularExpressions;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Times in OpenStreetMap's opening_hours syntax, as far as they are weekdays and hours.</summary>
internal static partial class OpeningHours
{
    private const int Day = 24 * 60;
    private const int Week = 7 * Day;
    private const int MaxChars = 255;

    private static readonly string[] Weekdays = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"];

    /// <summary>True if the times leave out no minute of the week, as "24/7", "Mo-Su" and "06:00-22:00,22:00-06:00" do.</summary>
    public static bool CoverTheWeek(string times)
    {
        if (times.Length > MaxChars)
            return false;

        List<(int Start, int End)> spans = [];
        foreach (string rule in times.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            // What is not understood, such as "PH off", may make an exception.
            if (Rule().Match(rule is "24/7" or "Jan-Dec" ? "Mo-Su" : rule) is not { Success: true } match)
                return false;
            foreach (int day in DaysOf(match))
                spans.AddRange(HoursOf(match).Select(hours => ((day * Day) + hours.From, (day * Day) + hours.To)));
        }

        // Sunday's night runs on into Monday.
        int covered = spans.Select(span => span.End - Week).Append(0).Max();
        foreach ((int start, int end) in spans.Order())
            covered = start <= covered ? Math.Max(covered, end) : covered;
        return covered >= Week;
    }

    private static IEnumerable<int> DaysOf(Match rule) => !rule.Groups["days"].Success
        ? Enumerable.Range(0, 7)
        : rule.Groups["days"].Captures.Where(days => Weekdays.Contains(days.Value[..2])).SelectMany(days =>
        {
            int first = Array.IndexOf(Weekdays, days.Value[..2]);
            int last = Array.IndexOf(Weekdays, days.Value[^2..]);
            return Enumerable.Range(first, ((last - first + 7) % 7) + 1).Select(day => day % 7);
        });

    private static IEnumerable<(int From, int To)> HoursOf(Match rule) => !rule.Groups["from"].Success
        ? [(0, Day)]
        : rule.Groups["from"].Captures.Zip(rule.Groups["to"].Captures, (from, to) => (From: MinuteOf(from), To: MinuteOf(to)))
            .Select(hours => hours.To > hours.From ? hours : (hours.From, hours.To + Day));

    /// <summary>Mappers also write the end of the day as 23:59.</summary>
    private static int MinuteOf(Capture clock) => clock.Value == "23:59"
        ? Day
        : (60 * int.Parse(clock.ValueSpan[..^3], CultureInfo.InvariantCulture))
            + int.Parse(clock.ValueSpan[^2..], CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
        ^((?<days>(Mo|Tu|We|Th|Fr|Sa|Su)(-(Mo|Tu|We|Th|Fr|Sa|Su))?|PH|SH)[,\ ]*)*
        ((?<from>[0-9]{1,2}:[0-9]{2})\ ?-\ ?(?<to>[0-9]{1,2}:[0-9]{2})[,\ ]*)*$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Rule();
}
