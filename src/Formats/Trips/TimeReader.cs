using System.Globalization;
using VppWorker.Formats.Files.Workbooks;
using VppWorker.Formats.Tables;
using static System.FormattableString;

namespace VppWorker.Formats.Trips;

/// <summary>Reads the times of one file. Where a text could mean two moments, it says so and does not choose.</summary>
internal sealed class TimeReader(TripReadOptions options)
{
    private const string NotATime = "is not a date and time; write it like 2030-01-07T06:00:00Z";
    private const int MaxChars = 100;

    private bool sawDayFirst;
    private bool sawMonthFirst;
    private bool inferredOrder;
    private bool assumedUtc;
    private bool sawSerial;

    private DateOrder? Order => options.DateOrder ?? (
        sawDayFirst == sawMonthFirst ? null : sawDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst);

    /// <summary>Notes whether the day or the month comes first, if the text shows it. Call it on all times before reading any.</summary>
    public void Learn(string text)
    {
        if (text.Length is 0 or > MaxChars || text is [_, _, _, _, '-', _, _, '-', ..] || TimeText.Split(text) is not { } parts)
            return;
        DateText date = DateText.Read(parts.Date);
        sawDayFirst |= date is { DayFirst: not null, MonthFirst: null };
        sawMonthFirst |= date is { DayFirst: null, MonthFirst: not null };
    }

    /// <summary>True for the contract's own spelling, such as 2030-01-07T06:00:00Z, by its shape.</summary>
    public static bool IsIso(string text) => text is [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, .., 'Z'];

    /// <summary>True for a spreadsheet's days since 30 December 1899 that fall in the years 2000 to 2099.</summary>
    public static bool IsSerial(double number) => number is >= 36_526 and < 73_051;

    public DateTime FromSerial(double days) => CellValues.MomentOf(days + (options.CountsDaysFrom1904 ? CellValues.DaysTo1904 : 0));

    /// <summary>The day that a text names as it is written, whatever its time and zone; null if it names none.</summary>
    public DateTime? DayIn(string text)
    {
        if (NumberReader.TryReadSmall(text, out double days) && IsSerial(days))
            return FromSerial(days).Date;
        return text.Length <= MaxChars && TimeText.Split(text) is { Date.Length: > 0 } parts ? InOrder(DateText.Read(parts.Date)) : null;
    }

    /// <summary>Returns what is wrong with the text, or null if it names one moment.</summary>
    /// <param name="text">A date, and perhaps a time.</param>
    /// <param name="isDeadline">True where a date alone will not do.</param>
    /// <param name="time">The moment.</param>
    /// <param name="daysLater">Gives that time of day some days later, whether or not the clocks change in between.</param>
    /// <param name="zone">The zone that the text's column names, which outranks the file's.</param>
    public string? Read(string text, bool isDeadline, out DateTimeOffset time, int daysLater = 0, LocalZone? zone = null)
    {
        // The contract's own spelling needs none of the patterns, which take a while to start.
        if (daysLater == 0 && IsIso(text) && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.None, out time))
        {
            return InRange(time.UtcDateTime) ? null : OutOfRange;
        }

        return ReadSpelling(text, isDeadline, daysLater, zone ?? options.TimeZone, out time);
    }

    public IEnumerable<string> Notices()
    {
        if (assumedUtc)
            yield return "times without a zone were read as UTC; for local times, pass --time-zone, such as --time-zone Europe/Berlin.";
        if (inferredOrder)
            yield return $"dates were read with the {(sawDayFirst ? "day" : "month")} first, as some in the file show; see --date-order.";
        if (sawSerial)
            yield return Invariant($"times such as 47490.25 were read as a spreadsheet's days since {FromSerial(0):d MMMM yyyy}.");
    }

    private static string OutOfRange => "is not between the years 1970 and 2999";

    private static bool InRange(DateTime time) => time.Year is >= 1970 and < 3000;

    private string? ReadSpelling(string text, bool isDeadline, int daysLater, LocalZone? zone, out DateTimeOffset time)
    {
        time = default;
        if (text.Length > MaxChars)
            return NotATime;
        if (NumberReader.TryReadSmall(text, out double number))
        {
            if (number is (>= 1e9 and < 1e10) or (>= 1e12 and < 1e13) && !text.Contains('E', StringComparison.OrdinalIgnoreCase))
            {
                time = DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(number < 1e10 ? number * 1000 : number));
                return null;
            }

            if (IsSerial(number))
            {
                sawSerial = true;
                return Locate(FromSerial(number), "", zone, out time);
            }
        }

        if (TimeText.Split(text) is not { } parts)
            return NotATime;
        if (parts.Date.Length == 0)
            return "has no date; write it like 2030-01-07 06:00, or add a column named date";
        if (Choose(DateText.Read(parts.Date), out DateTime day) is { } fault)
            return fault;
        if (parts.Clock is null && isDeadline)
            return "has no time of day, so it could mean the start or the end of that day; add one";
        return InRange(day) ? Locate(day.AddDays(daysLater) + parts.Clock.GetValueOrDefault(), parts.Zone, zone, out time) : OutOfRange;
    }

    private DateTime? InOrder(DateText date) => Order switch
    {
        DateOrder.DayFirst => date.DayFirst,
        DateOrder.MonthFirst => date.MonthFirst,
        _ => date.DayFirst ?? date.MonthFirst,
    };

    private string? Choose(DateText date, out DateTime day)
    {
        bool isAmbiguous = date is { DayFirst: { } one, MonthFirst: { } other } && one != other;
        inferredOrder |= isAmbiguous && options.DateOrder is null && Order is not null;
        DateTime? chosen = InOrder(date);
        day = chosen.GetValueOrDefault();
        if (isAmbiguous && Order is null)
            return Invariant($"could be {date.DayFirst:d MMMM} or {date.MonthFirst:d MMMM}; pass --date-order dmy or mdy");
        return chosen is not null ? null : date == default ? NotATime : "is no date in the order that --date-order gives";
    }

    private string? Locate(DateTime local, string ownZone, LocalZone? zone, out DateTimeOffset time)
    {
        time = default;
        TimeSpan offset = TimeSpan.Zero;
        if (ownZone.Length > 0 && !TimeText.TryReadOffset(ownZone, out offset))
            return "ends in a zone that is unknown or has several meanings; write an offset such as +01:00";
        if (ownZone.Length == 0 && zone?.Resolve(local, out offset) is { } fault)
            return fault;
        assumedUtc |= ownZone.Length == 0 && zone is null;
        time = new DateTimeOffset(local - offset, TimeSpan.Zero);
        return null;
    }
}
