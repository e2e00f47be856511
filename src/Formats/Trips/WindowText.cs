using System.Text.RegularExpressions;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Trips;

/// <summary>Two times in one cell, as in 08:00-10:00, 0800-1000, 8-10 am or "7 Jan 2030 22:00 to 02:00".</summary>
/// <param name="Opens">The first, whose date may be empty.</param>
/// <param name="Closes">The second, likewise.</param>
/// <param name="Offset">What the second is if it is read as an offset from UTC; null if it can be none.</param>
internal sealed partial record WindowText(TimeText Opens, TimeText Closes, TimeSpan? Offset)
{
    private const int MaxChars = 100;

    private static readonly TimeSpan HalfADay = TimeSpan.FromHours(12);

    /// <summary>A window that runs past midnight opens at the end of the working day at the earliest.</summary>
    private static readonly TimeSpan Evening = TimeSpan.FromHours(16);

    public bool ClosesNextDay => Closes.Date.Length == 0 && Closes.Clock <= Opens.Clock;

    /// <summary>False for 08:00-05:00, which is more likely an offset, or a slip for 17:00.</summary>
    public bool IsPlausible => !ClosesNextDay || Opens.Clock >= Evening;

    /// <summary>Null if the text is no window, or is spelled as only a time with an offset is.</summary>
    public static WindowText? Read(string text)
    {
        if (text.Length is 0 or > MaxChars || TimeReader.IsIso(text))
            return null;

        text = UserText.Plain(text);
        foreach (Match gap in Gap().Matches(text))
        {
            string first = text[..gap.Index];
            string second = text[(gap.Index + gap.Length)..];
            if (End(first) is not { } opens || End(second) is not { } closes || (opens.Zone.Length > 0 && closes.Date.Length == 0))
                continue;

            // 8-10 and 2030-01 might be anything, and "10-12 am" might end at noon or at midnight.
            bool sharesHalfOfDay = HalfOfDay().IsMatch(second) && !HalfOfDay().IsMatch(first);
            if ((second.Length <= 2 && !first.Contains(':')) || (sharesHalfOfDay && closes.Clock == TimeSpan.Zero))
                return null;

            TimeSpan? offset = gap.Value is "-" or " -" ? OffsetWestOf(second) : null;
            if (offset is not null && IsSpelledForOffset(first, gap.Value, second, hasDate: opens.Date.Length > 0))
                return null;
            return new WindowText(sharesHalfOfDay ? InHalfOfDayBefore(opens, closes) : opens, closes, offset);
        }

        return null;
    }

    private static TimeText? End(string text)
    {
        TimeText? parts = TimeText.Split(text) is { Clock: not null } plain
            ? plain
            : TimeText.Split(BareClock().Replace(text, clock => $"{clock.Groups["hour"]}:{clock.Groups["minute"].Value.PadLeft(2, '0')}"));
        return parts is { Clock: not null } end && (end.Date.Length == 0 || DateText.Read(end.Date) != default) ? end : null;
    }

    /// <summary>Offsets have two digits for their hours. Those west of Greenwich are whole or half hours, down to twelve.</summary>
    private static TimeSpan? OffsetWestOf(string digits) =>
        digits is [_, >= '0' and <= '9', ..] && TimeText.TryReadOffset($"-{digits}", out TimeSpan offset)
        && offset.Minutes % 30 == 0 && -offset <= HalfADay
            ? offset
            : null;

    /// <summary>Programs write seconds, a T before the time, a space before the sign alone, or the offset without its colon.</summary>
    private static bool IsSpelledForOffset(string first, string gap, string second, bool hasDate)
    {
        if (first.Count(':') > 1)
            return true;
        return hasDate && (gap != "-" || IsoMark().IsMatch(first) || (first.Contains(':') && !second.Contains(':')));
    }

    /// <summary>In "1-3 pm" the 1 is 13:00, and in "11-1 pm" the 11 is 11:00: the window is under twelve hours long.</summary>
    private static TimeText InHalfOfDayBefore(TimeText opens, TimeText closes)
    {
        TimeSpan clock = opens.Clock.GetValueOrDefault();
        double hoursOpen = ((closes.Clock.GetValueOrDefault() - clock).TotalHours + 24) % 24;
        return hoursOpen < 12 || clock.TotalHours >= 13 ? opens : opens with { Clock = clock + (clock < HalfADay ? HalfADay : -HalfADay) };
    }

    // The hyphens and slashes inside a date are no gaps.
    [GeneratedRegex(
        @"(?<![-/][0-9]{1,2}) *[-/](?![0-9]{1,2}[-/]) *| *(—|~|\.\.) *| +(to|until|till|bis) +",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Gap();

    [GeneratedRegex(@"(?<=^| )(?<hour>[0-9]{1,2})(\.?(?<minute>[0-9]{2}))?( ?h\b)?(?= *[A-Za-z.]*$)", RegexOptions.ExplicitCapture)]
    private static partial Regex BareClock();

    [GeneratedRegex("[0-9][Tt][0-9]")]
    private static partial Regex IsoMark();

    [GeneratedRegex(@"[0-9] *[AaPp]\.?[Mm]\b")]
    private static partial Regex HalfOfDay();
}
