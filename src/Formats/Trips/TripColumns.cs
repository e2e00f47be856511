using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

/// <summary>Where each field stands in a trip file.</summary>
internal sealed class TripColumns
{
    private readonly CsvTable table;
    private readonly string[] keys;
    private readonly Dictionary<string, int> columns = new(StringComparer.Ordinal);
    private readonly IReadOnlyDictionary<string, string> mapped;
    private readonly List<string> withoutUnit = [];

    public TripColumns(CsvTable table, IReadOnlyDictionary<string, string> mapped)
    {
        this.table = table;
        this.mapped = mapped;
        keys = Array.ConvertAll(table.Header, HeaderName.Key);
        foreach ((string field, string header) in mapped)
            columns[field] = header.Length == 0 ? -1 : FindMapped(field, header);
        foreach ((string field, string[] headers) in TripHeaders.ByField)
        {
            if (!columns.ContainsKey(field))
                columns[field] = Find(headers);
        }

        SettleEnd("origin");
        SettleEnd("destination");
        Times = new TimeColumns(table, columns, mapped);
        Times.Settle();
        DrivenSinceBreak = SettleHours(TripHeaders.DrivenSinceBreak);
        DrivenSinceRest = SettleHours(TripHeaders.DrivenSinceRest);
        OnDuty = SettleHours(TripHeaders.OnDuty);
        Loading = SettleHours(TripHeaders.Loading);
        Unloading = SettleHours(TripHeaders.Unloading);
        DrivingLeftThisWeek = SettleHours(TripHeaders.DrivingLeftThisWeek);
        table.IsUsed = columns.ContainsValue;
    }

    public TimeColumns Times { get; }

    public DriverColumn? DrivenSinceBreak { get; }

    public DriverColumn? DrivenSinceRest { get; }

    public DriverColumn? OnDuty { get; }

    public DriverColumn? Loading { get; }

    public DriverColumn? Unloading { get; }

    public DriverColumn? DrivingLeftThisWeek { get; }

    /// <summary>The column of a field, or -1.</summary>
    public int this[string field] => columns[field];

    /// <summary>Tells the header row from the rows round it.</summary>
    public static Func<string, bool> Recogniser(IReadOnlyDictionary<string, string> mapped)
    {
        var known = new HashSet<string>(mapped.Values.Select(HeaderName.Key), StringComparer.Ordinal);
        foreach (string[] headers in TripHeaders.ByField.Values)
            known.UnionWith(headers);
        known.Remove("");
        return header => known.Contains(HeaderName.Key(header));
    }

    /// <summary>The header of a field's column; empty if it has none.</summary>
    public string HeaderOf(string field) => columns[field] < 0 ? "" : table.Header[columns[field]];

    /// <summary>True if the ids come from a column such as "id", which may as well hold the carrier's or the customer's.</summary>
    public bool IsIdGuessed() =>
        columns[TripHeaders.TripId] is >= 0 and int column && !mapped.ContainsKey(TripHeaders.TripId) && keys[column] != "tripid";

    public void Ignore(string field) => columns[field] = -1;

    /// <summary>The columns that are used, each with its field where that has another name.</summary>
    public FieldTally Used()
    {
        var used = new FieldTally();
        for (int column = 0; column < keys.Length; column++)
        {
            string header = table.Header[column];
            foreach (string field in columns.Keys)
            {
                if (columns[field] == column)
                    used.Add(keys[column] == HeaderName.Key(field) ? header : $"{header} as {field}", isUsed: true);
            }
        }

        return used;
    }

    /// <summary>Names the columns that are not used, since one of them may be a deadline under a name we do not know.</summary>
    public IEnumerable<string> Notices()
    {
        List<int> ignored = [];
        for (int column = 0; column < keys.Length; column++)
        {
            if (keys[column].Length > 0 && !columns.ContainsValue(column))
                ignored.Add(column);
        }

        if (ignored.Count > 0)
        {
            string names = UserText.QuoteSome(ignored.Select(column => table.Header[column]));
            yield return $"ignored the columns {names}; --column NAME=HEADER maps one.";
        }

        foreach (string header in withoutUnit)
            yield return $"{UserText.Quote(header)} has no unit, so it was not read; end its name in _s, _min or _h.";
        foreach (DriverColumn? hours in new[] { DrivenSinceBreak, DrivenSinceRest, OnDuty, Loading, Unloading, DrivingLeftThisWeek })
        {
            if (hours?.Doubt is { } doubt)
                yield return doubt;
        }

        foreach (string notice in Times.Notices())
            yield return notice;
    }

    private int FindMapped(string field, string header)
    {
        int column = Array.IndexOf(table.Header, header);
        if (column < 0 && HeaderName.Key(header) is { Length: > 0 } key)
            column = Array.IndexOf(keys, key);
        return column >= 0
            ? column
            : throw CsvTable.Lacking($"--column {field}={header} names no column; the header is {table.DescribeHeader()}.");
    }

    private int Find(string[] headers)
    {
        foreach (string key in headers)
        {
            int column = Array.IndexOf(keys, key);
            if (column < 0 || columns.ContainsValue(column))
                continue;
            if (Array.LastIndexOf(keys, key) != column)
                throw new InputException($"the header has the column {UserText.Quote(table.Header[column])} twice; remove or rename one.");
            return column;
        }

        return -1;
    }

    private void SettleEnd(string end)
    {
        string node = $"{end}_node";
        string lon = $"{end}_lon";
        string lat = $"{end}_lat";
        bool hasCoordinates = columns[lon] >= 0 && columns[lat] >= 0;

        // Beside coordinates, a column called just "origin" is a place's name; and mapped coordinates are meant to be used.
        if (hasCoordinates && columns[node] >= 0 && !mapped.ContainsKey(node)
            && (mapped.ContainsKey(lon) || !keys[columns[node]].Contains("node", StringComparison.Ordinal)))
        {
            columns[node] = -1;
        }

        if (hasCoordinates || columns[node] >= 0)
            return;
        string missing = columns[lon] >= 0 ? lat : columns[lat] >= 0 ? lon : $"{node}, nor {lon} and {lat}";
        throw CsvTable.Lacking(
            $"there is no column {missing}; the header is {table.DescribeHeader()}. Map yours with --column NAME=HEADER.");
    }

    private DriverColumn? SettleHours(string field)
    {
        if (columns[field] < 0)
            return null;

        var hours = new DriverColumn(table, columns[field], mapped.ContainsKey(field));
        if (hours.HasUnit)
            return hours;
        withoutUnit.Add(HeaderOf(field));
        Ignore(field);
        return null;
    }
}
