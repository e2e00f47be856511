using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

/// <summary>Finds each time of a trip its columns. A date and a time belong together if their headers share a word.</summary>
/// <param name="table">The table.</param>
/// <param name="columns">The column of each field, or -1, as far as whole headers tell. This completes it.</param>
/// <param name="mapped">The fields that the user has settled.</param>
internal sealed class TimeColumns(CsvTable table, Dictionary<string, int> columns, IReadOnlyDictionary<string, string> mapped)
{
    private readonly TimeHeader[] headers = Array.ConvertAll(table.Header, TimeHeader.Of);

    /// <summary>True if the departure's columns were taken only since no others were left.</summary>
    private bool isDepartureGuessed;

    public void Settle()
    {
        Settle(TripHeaders.Departure, TripHeaders.DepartureDate, TripHeaders.DepartureSubjects, TripHeaders.BareTimes);
        Settle(TripHeaders.Arrival, TripHeaders.ArrivalDate, TripHeaders.DeadlineSubjects, bareTimes: []);
        Settle(TripHeaders.BookedAt, TripHeaders.BookingDate, subjects: [], bareTimes: []);
        if (columns[TripHeaders.Arrival] >= 0)
            Fill(TripHeaders.ArrivalDate, () => FindAbout(TripHeaders.ArrivalSubjects, IsDate));
        Fill(TripHeaders.Departure, TakeOnlyPair);
    }

    /// <summary>A time's header if it names a zone, or else its date's; null if neither does.</summary>
    public string? HeaderWithZone(string field, string dateField) =>
        new[] { columns[field], columns[dateField] }.Where(column => column >= 0 && headers[column].Zone.Length > 0)
            .Select(column => table.Header[column]).FirstOrDefault();

    /// <summary>Points out an ignored column that the times seem to lack.</summary>
    public IEnumerable<string> Notices()
    {
        if (columns[TripHeaders.Departure] < 0 && FindFree(column => HoldsClocks(column) || HoldsDates(column)) is >= 0 and int times)
        {
            yield return $"no column was read as the departure, though {UserText.Quote(table.Header[times])} holds times; "
                + $"if it is one, pass --column {TripHeaders.Departure}=HEADER.";
        }

        if (isDepartureGuessed)
        {
            yield return $"{UserText.Quote(table.Header[columns[TripHeaders.Departure]])} was taken for the departure; "
                + $"if it is none, pass --column {TripHeaders.Departure}=.";
        }

        if (columns[TripHeaders.Departure] >= 0 && FindFree(HoldsZones) is >= 0 and int zones)
        {
            yield return $"the zones in {UserText.Quote(table.Header[zones])} were not applied; "
                + "pass --time-zone, or write an offset after each time.";
        }

        bool areAtMidnight = HoldsDates(columns[TripHeaders.Departure]) && !HoldsClocks(columns[TripHeaders.Departure]);
        if (areAtMidnight && FindFree(column => HoldsClocks(column) && !HoldsDates(column)) is >= 0 and int clocks)
        {
            yield return $"the departures are dates, read as midnight, though {UserText.Quote(table.Header[clocks])} holds times of day; "
                + $"if they are the departures', pass --column {TripHeaders.Departure}=HEADER.";
        }

        bool areUndated = columns[TripHeaders.ArrivalDate] < 0 && HoldsClocks(columns[TripHeaders.Arrival])
            && !HoldsDates(columns[TripHeaders.Arrival]);
        if (areUndated && FindFree(HoldsDates) is >= 0 and int dates)
        {
            yield return $"the deadlines were dated by the departures, though {UserText.Quote(table.Header[dates])} holds dates; "
                + $"if they are the deadlines', pass --column {TripHeaders.ArrivalDate}=HEADER.";
        }
    }

    private void Settle(string field, string dateField, string[] subjects, string[] bareTimes)
    {
        Fill(field, () => FindKey(TripHeaders.ByField[field]));
        Fill(dateField, () => FindKey(TripHeaders.ByField[dateField]));

        // Without a column for the time, one named for its date holds both. A bare "date" could be anything.
        int date = columns[dateField];
        bool dateMayStandAlone = date >= 0 && field != TripHeaders.BookedAt
            && headers[date].Key is not ("date" or "datum" or "fecha" or "arrivaldate");
        Fill(dateField, () => FindAbout(subjects, IsDate));
        Fill(field, () => columns[dateField] < 0 ? -1 : FindKey(bareTimes));
        Fill(field, () => dateMayStandAlone ? date : FindAbout(subjects, IsTimeOfItsOwn));

        int time = columns[field];
        if (time >= 0 && TimeBeside(time) is >= 0 and int clock)
            (columns[dateField], columns[field]) = (time, clock);
        else if (time >= 0 && !mapped.ContainsKey(dateField) && DateBeside(time) is >= 0 and int day)
            columns[dateField] = day;
        else if (time < 0 || time == columns[dateField])
            columns[dateField] = -1;

        // Alone, a "loading time" or a "delivery time" may as well be how long it takes.
        bool IsTimeOfItsOwn(int column) =>
            HoldsClocks(column) && (headers[column].Part == TimePart.Window || DateBeside(column) >= 0);

        int DateBeside(int time) => columns[dateField] is >= 0 and int found && IsDateOf(found, time)
            ? found
            : FindFree(column => IsDateOf(column, time));
    }

    /// <summary>Takes the one pair of a date and a time that is left, unless its word speaks against it. Returns its time, or -1.</summary>
    private int TakeOnlyPair()
    {
        string[] others = [.. TripHeaders.DeadlineSubjects, .. TripHeaders.ArrivalSubjects, .. TripHeaders.PaperworkSubjects];
        int[] dates = [.. Enumerable.Range(0, headers.Length).Where(column => IsDate(column) && IsFree(column) && MayDepart(column))];
        if (dates is not [int date] || mapped.ContainsKey(TripHeaders.DepartureDate))
            return -1;

        isDepartureGuessed = true;
        columns[TripHeaders.DepartureDate] = date;
        return TimeBeside(date);

        bool MayDepart(int column) =>
            !others.Any(word => headers[column].Subject.Contains(word, StringComparison.Ordinal)) && TimeBeside(column) >= 0;
    }

    private bool IsDate(int column) => headers[column].Part == TimePart.Date;

    private bool IsDateOf(int date, int time) => IsDate(date) && !IsDate(time) && headers[date].Subject == headers[time].Subject;

    /// <summary>The times of day that go with a column of mere dates; -1 for any other column.</summary>
    private int TimeBeside(int date) => Sample(date).Any(cell => TimeText.Split(cell)?.Clock > TimeSpan.Zero)
        ? -1
        : FindFree(column => IsDateOf(date, column) && HoldsClocks(column));

    private void Fill(string field, Func<int> find)
    {
        if (columns[field] < 0 && !mapped.ContainsKey(field))
            columns[field] = find();
    }

    private int FindKey(string[] keys) => FindFirst(keys, (key, column) => headers[column].Key == key);

    private int FindAbout(string[] subjects, Predicate<int> fits) =>
        FindFirst(subjects, (subject, column) => headers[column].Subject == subject && fits(column));

    private int FindFirst(string[] words, Func<string, int, bool> fits) =>
        words.Select(word => FindFree(column => fits(word, column))).FirstOrDefault(column => column >= 0, -1);

    private int FindFree(Predicate<int> fits) =>
        Enumerable.Range(0, headers.Length).FirstOrDefault(column => headers[column].Key.Length > 0 && IsFree(column) && fits(column), -1);

    private bool IsFree(int column) => !columns.ContainsValue(column);

    private IEnumerable<string> Sample(int column) =>
        table.Sample.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length is > 0 and < 100);

    /// <summary>Where the header says that it is a time, digits such as 0800 and a spreadsheet's 0.25 count too.</summary>
    private bool HoldsClocks(int column) => Sample(column).Any(cell =>
        TimeText.Split(cell) is { Clock: not null } || WindowText.Read(cell) is not null
        || (headers[column].Part == TimePart.Time && NumberReader.TryReadSmall(cell, out double number)
            && (number is > 0 and < 1 || (cell.Length is 4 or 6 && double.IsInteger(number)))));

    private bool HoldsZones(int column) =>
        headers[column].Key is "tz" or "zeitzone" || headers[column].Key.Contains("timezone", StringComparison.Ordinal);

    private bool HoldsDates(int column) => Sample(column).Any(cell => DateText.Read(TimeText.Split(cell)?.Date ?? "") != default);
}
