using System.Globalization;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using static System.FormattableString;

namespace VppWorker.Formats.Trips;

/// <summary>The times of a table's rows. It joins dates to times of day, and settles what plain numbers mean.</summary>
internal sealed class TableTimes
{
    private const double SecondsPerDay = 86_400;

    /// <summary>Larger numbers are compact dates or Unix times.</summary>
    private const double MostSeconds = 1e7;

    private readonly TimeReader reader;
    private readonly TableWindows windows = new();
    private readonly TimeField departures;
    private readonly TimeField deadlines;
    private readonly TimeField bookings;
    private readonly TripReadOptions options;
    private readonly List<string> zoneNotices = [];

    /// <summary>The times that have a date of their own, days away from the date beside them.</summary>
    private readonly List<(string Header, int Line)> twiceDated = [];

    /// <summary>True once a cell such as 123000 or 060000 has shown that 60000 is a clock's digits too.</summary>
    private bool sawSixDigitClock;

    /// <summary>True once a cell such as 21600 or 3660 could be no clock's digits, which puts the others in doubt.</summary>
    private bool sawNoClock;

    private bool assumedToday;
    private int deadlinesNextDay;
    private int deadlinesWithoutTime;

    /// <exception cref="InputException">The times could be days as well as seconds, or their zone is unclear.</exception>
    public TableTimes(List<TripRow> rows, TripColumns columns, TripReadOptions options)
    {
        departures = FieldOf(TripHeaders.Departure, TripHeaders.DepartureDate);
        deadlines = FieldOf(TripHeaders.Arrival, TripHeaders.ArrivalDate);
        bookings = FieldOf(TripHeaders.BookedAt, TripHeaders.BookingDate);
        this.options = options;
        reader = new TimeReader(options);
        foreach (TripRow row in rows)
        {
            Learn(row.Departure);
            Learn(row.Arrival);
        }

        if (options.TimeNumbers is null)
            RefuseDaysOrSeconds(rows);

        TimeField FieldOf(string field, string dateField) =>
            new(columns.HeaderOf(field), IsDeadline: field == TripHeaders.Arrival, ZoneOf(columns.Times.HeaderWithZone(field, dateField)));

        LocalZone? ZoneOf(string? header)
        {
            LocalZone? zone = header is null ? null : TimeHeader.Of(header).FindZone();
            if (header is null || zone is not null)
                return zone;

            string doubt = $"the zone in {UserText.Quote(header)} is unknown or has several meanings";
            const string Remedy = "name one such as America/New_York in the header";
            if (options.TimeZone is null)
                throw new InputException($"{doubt}; pass --time-zone, or {Remedy}.");
            zoneNotices.Add($"{doubt}, so its times were read in --time-zone; for another zone, {Remedy}.");
            return null;
        }
    }

    public DateTimeOffset? ReadDeparture(TripRow row) => Read(row, departures, row.Departure.Date, Narrow(row, departures, row.Departure));

    public DateTimeOffset? ReadBookingTime(TripRow row) =>
        Read(row, bookings, row.BookedAt.Date.Length > 0 ? row.BookedAt.Date : row.Departure.Date, Narrow(row, bookings, row.BookedAt));

    /// <summary>A time of day without a date of its own is the first such moment after the departure.</summary>
    public DateTimeOffset? ReadDeadline(TripRow row, DateTimeOffset? departure)
    {
        OneTime time = Narrow(row, deadlines, row.Arrival);
        deadlinesWithoutTime += row.Arrival is { Date.Length: > 0, Time: "" } ? 1 : 0;
        if (row.Arrival.Date.Length > 0 || time.Text.Length == 0)
            return Read(row, deadlines, row.Arrival.Date, time);

        bool isClockAlone = IsClockAlone(time.Text);
        string date = isClockAlone ? DateOfDeparture(row.Departure) : row.Departure.Date;
        DateTimeOffset? deadline = Read(row, deadlines, date, time);
        if (!(deadline < departure && (isClockAlone || (date.Length > 0 && IsNumberOfDay(time.Text, out _)))))
            return deadline;

        deadlinesNextDay++;
        return Read(row, deadlines, date, time with { DaysLater = time.DaysLater + 1 });
    }

    public IEnumerable<string> Notices()
    {
        foreach (string notice in reader.Notices().Concat(zoneNotices).Concat(windows.Notices()))
            yield return notice;
        if (twiceDated is [(string header, int line), ..])
        {
            yield return $"{UserText.Count(twiceDated.Count, "time")} dated days away from the date column, "
                + Invariant($"such as {UserText.Quote(header)} in line {line}: the date column was not used there.");
        }

        if (deadlinesNextDay > 0)
            yield return $"{UserText.Count(deadlinesNextDay, "deadline")} earlier in the day than the departure: read as the next day.";
        if (deadlinesWithoutTime > 0)
            yield return $"{UserText.Count(deadlinesWithoutTime, "row")} with a deadline's date but no time of day: read as no deadline.";
        if (assumedToday)
            yield return Invariant($"seconds without a date count from the start of today, {options.Today:yyyy-MM-dd}.");
    }

    private static bool IsClockAlone(string cell) => cell.Length < 30 && !TimeReader.IsIso(cell) && TimeText.Split(cell) is { Date: "" };

    private static string? OwnDateOf(string cell) =>
        cell.Length < 100 && TimeText.Split(cell) is { Date.Length: > 0, Clock: not null } parts ? parts.Date : null;

    /// <summary>True for a number that may be a time of day: not a Unix time, nor a spreadsheet's days with their fraction.</summary>
    private static bool IsNumberOfDay(string cell, out double number) =>
        NumberReader.TryReadSmall(cell, out number) && number is >= 0 and < MostSeconds
        && (double.IsInteger(number) || !TimeReader.IsSerial(number));

    /// <summary>The time that digits such as 6, 0600 or 060000 show, as 06:00:00; null if they show none.</summary>
    private static string? ClockOfDigits(string digits, bool hasSeconds)
    {
        if (digits.Length > 6 || !digits.All(char.IsAsciiDigit))
            return null;

        string full = digits.Length switch
        {
            _ when hasSeconds || digits.Length > 4 => digits.PadLeft(6, '0'),
            > 2 => $"{digits.PadLeft(4, '0')}00",
            _ => $"{digits.PadLeft(2, '0')}0000",
        };
        string clock = $"{full[..2]}:{full[2..4]}:{full[4..]}";
        return TimeText.Split(clock) is null ? null : clock;
    }

    /// <summary>A date cell as a date alone: a spreadsheet writes it as a number of days, and pandas with a midnight.</summary>
    private string DayOf(string cell)
    {
        if (NumberReader.TryReadSmall(cell, out double days) && TimeReader.IsSerial(days))
            return reader.FromSerial(days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        return OwnDateOf(cell) ?? cell;
    }

    private void Learn(TimeCells cells)
    {
        reader.Learn(cells.Date);
        reader.Learn(windows.Learn(cells.Time));
        if (cells.Time.Length is > 2 and <= 6 && cells.Time.All(char.IsAsciiDigit))
        {
            bool isClock = ClockOfDigits(cells.Time, hasSeconds: false) is not null;
            sawSixDigitClock |= isClock && cells.Time.Length == 6;
            sawNoClock |= !isClock && cells.Time.Length < 6;
        }
    }

    /// <summary>43200 is noon in a simulation, and in 2018 in a spreadsheet. Fractions, and no smaller numbers, show days.</summary>
    private void RefuseDaysOrSeconds(List<TripRow> rows)
    {
        (TripRow Row, double Number)? example = null;
        bool sawFraction = false;
        bool sawOtherNumber = false;
        foreach (TripRow row in rows.Where(row => row.Departure.Date.Length + row.Arrival.Date.Length == 0))
        {
            foreach (string cell in new[] { row.Departure.Time, row.Arrival.Time })
            {
                if (TimeReader.IsIso(cell) || !NumberReader.TryReadSmall(cell, out double number) || number is <= 0 or >= MostSeconds)
                    continue;
                sawOtherNumber |= !TimeReader.IsSerial(number);
                sawFraction |= !double.IsInteger(number);
                example ??= TimeReader.IsSerial(number) ? (row, number) : null;
            }
        }

        bool isCalledDate = TimeHeader.Of(departures.Header).Key.EndsWith("date", StringComparison.Ordinal);
        if (example is not ({ } first, double value) || isCalledDate || (sawFraction && !sawOtherNumber))
            return;
        throw new InputException(
            Invariant($"line {first.Line}: the time {value} could be seconds after midnight, {TimeSpan.FromSeconds(Math.Round(value))}, ")
            + Invariant($"or a spreadsheet's days, {reader.FromSerial(value):yyyy-MM-dd}; pass --time-numbers seconds or days."));
    }

    /// <summary>The date in the departure's own cell, or else the one beside it.</summary>
    private string DateOfDeparture(TimeCells cells)
    {
        bool countsDays = cells.Date.Length == 0 && options.TimeNumbers != TimeNumbers.Seconds;
        if (countsDays && NumberReader.TryReadSmall(cells.Time, out double days) && TimeReader.IsSerial(days))
            return cells.Time;
        return WindowText.Read(cells.Time) is { Opens.Date: { Length: > 0 } opening }
            ? opening
            : OwnDateOf(DayZero.Without(cells.Time, cells.Date.Length > 0)) ?? cells.Date;
    }

    private OneTime Narrow(TripRow row, TimeField field, TimeCells cells)
    {
        string? fault = windows.Narrow(cells.Time, field.IsDeadline, out string text, out int daysLater);
        if (fault is null)
        {
            text = DayZero.Without(text, cells.Date.Length > 0);
            fault = CompareDates(row, field, cells.Date, text);
        }

        if (fault is null)
            return new OneTime(cells.Time, text, daysLater);
        row.Refuse(field.Header, cells.Time, fault);
        return new OneTime(cells.Time, "", 0);
    }

    /// <summary>A time's own date outranks the date beside it, but not in silence. Returns what is wrong with the time, or null.</summary>
    private string? CompareDates(TripRow row, TimeField field, string date, string time)
    {
        if (date.Length == 0 || reader.DayIn(time) is not { } own || reader.DayIn(date) is not { } beside || own == beside)
            return null;
        if (TimeHeader.Of(field.Header).Part is TimePart.Time or TimePart.Window && !IsNumber(time) && OwnDateOf(time) is null)
            return "is a date and no time of day; a spreadsheet makes one of a window such as 8-10, so write that as 08:00-10:00";

        // A night or a zone explains one day.
        if (Math.Abs((own - beside).Days) > 1)
            twiceDated.Add((field.Header, row.Line));
        return null;

        static bool IsNumber(string cell) => NumberReader.TryReadSmall(cell, out _);
    }

    /// <summary>Exports write a local date as its midnight in UTC, which east of Greenwich is on the day before.</summary>
    private string AsLocalDate(string date, TimeField field)
    {
        if ((field.Zone ?? options.TimeZone) is not { } zone || date.Length >= 100 || TimeText.Split(date) is not { Zone.Length: > 0 }
            || reader.Read(date, isDeadline: false, out DateTimeOffset moment) is not null)
        {
            return date;
        }

        DateTime local = zone.ClockAt(moment);
        return local == local.Date ? local.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) : date;
    }

    private DateTimeOffset? Read(TripRow row, TimeField field, string date, OneTime one)
    {
        if (one.Text.Length == 0)
            return null;

        DateTimeOffset time = default;
        string? fault = Join(AsLocalDate(date, field), one.Text, out string text, out int daysInCell);
        fault ??= reader.Read(text, field.IsDeadline, out time, one.DaysLater + daysInCell, field.Zone);
        if (fault is null)
            return time;

        bool isOwnFault = text == one.Text || date.Length == 0;
        row.Refuse(field.Header, isOwnFault ? one.Cell : $"{date} {one.Cell}", fault);
        return null;
    }

    /// <summary>Makes one text of a time and the date beside it. Returns what is wrong with the time, or null.</summary>
    private string? Join(string date, string cell, out string text, out int daysLater)
    {
        text = cell;
        daysLater = 0;
        if (TimeReader.IsIso(cell))
            return null;

        bool countsSeconds = options.TimeNumbers == TimeNumbers.Seconds;
        if (countsSeconds && NumberReader.TryReadSmall(cell, out double seconds) && seconds is >= 0 and < MostSeconds)
        {
            assumedToday |= date.Length == 0;
            daysLater = (int)(seconds / SecondsPerDay);
            string day = date.Length == 0 ? Invariant($"{options.Today:yyyy-MM-dd}") : DayOf(date);
            text = Invariant($"{day} {TimeSpan.FromSeconds(seconds % SecondsPerDay):hh\\:mm\\:ss\\.fff}");
            return null;
        }

        if (!IsNumberOfDay(cell, out double number))
        {
            text = date.Length > 0 && IsClockAlone(cell) ? $"{DayOf(date)} {cell}" : cell;
            return null;
        }

        if (TimeReader.IsSerial(number) && (date.Length == 0 || options.TimeNumbers == TimeNumbers.Days))
            return null;
        if (date.Length == 0)
            return "is not a date and time; add a column named date, or pass --time-numbers seconds if it counts from midnight";

        string? fault = ReadClock(cell, number, out string clock);
        text = $"{DayOf(date)} {clock}";
        return fault;
    }

    /// <summary>Beside a date, a number is a time of day: a spreadsheet's fraction of the day, or a clock's digits.</summary>
    private string? ReadClock(string cell, double number, out string clock)
    {
        clock = "";
        if (number < 1 && cell is not ['0', '0', '.' or ',', _, _])
        {
            clock = Invariant($"{TimeSpan.FromSeconds(Math.Min(SecondsPerDay - 1, Math.Round(number * SecondsPerDay))):hh\\:mm\\:ss}");
            return null;
        }

        // 06.30 is a clock. 6.30 might be a number of hours.
        string digits = cell is ['0', _, '.' or ',', _, _] ? cell.Remove(2, 1) : cell;
        if (ClockOfDigits(digits, sawSixDigitClock && digits == cell) is not { } shown)
            return "is no time of day; write it like 06:30, or pass --time-numbers seconds if it counts from midnight";

        clock = shown;
        bool mayBeSeconds = digits[0] != '0' && (sawNoClock || (digits.Length == 5 && !sawSixDigitClock));
        return mayBeSeconds && options.TimeNumbers != TimeNumbers.Clock
            ? $"could be {shown} or seconds after midnight; pass --time-numbers clock or seconds"
            : null;
    }

    /// <summary>One of a trip's times, with the zone that its header names.</summary>
    private sealed record TimeField(string Header, bool IsDeadline, LocalZone? Zone);

    /// <summary>A cell, and the one time in it that counts: without the other end of a window, or a date that means nothing.</summary>
    private sealed record OneTime(string Cell, string Text, int DaysLater);
}
