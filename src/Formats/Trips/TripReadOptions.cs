using System.Text;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

/// <summary>What a trip file cannot say about itself.</summary>
internal sealed record TripReadOptions
{
    /// <summary>Headers by the name of the field they hold, for those that are not recognised. An empty header ignores the field.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The zone of times that name none; null is UTC, with a notice.</summary>
    public LocalZone? TimeZone { get; init; }

    /// <summary>How to read 01/02/2030; null lets the file's other dates decide.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>What a time such as 43200 is; null lets the file decide, or refuses it.</summary>
    public TimeNumbers? TimeNumbers { get; init; }

    /// <summary>The day from whose start seconds count in a file without dates.</summary>
    public DateOnly Today { get; init; } = new(1970, 1, 1);

    /// <summary>True for a workbook whose numbers of days start in 1904. The reader sets it.</summary>
    public bool CountsDaysFrom1904 { get; init; }

    /// <summary>How to read "53.55, 9.99" in one cell; null lets the header or the network decide.</summary>
    public CoordinateOrder? CoordinateOrder { get; init; }

    /// <summary>The sheet of a workbook, by name or number; null is the first that holds trips.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of a file that does not mark its own.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// For a simulation. Elsewhere the column <c>booked_at</c> is not read, so that a bad time in it does not cost a trip.
    /// </summary>
    public bool ReadsBookingTimes { get; init; }

    /// <summary>For a route-only plan, so that a bad time does not cost a trip.</summary>
    public bool IgnoreTimes { get; init; }
}

internal enum TimeNumbers
{
    /// <summary>After midnight.</summary>
    Seconds,

    /// <summary>A spreadsheet's, since 30 December 1899.</summary>
    Days,

    /// <summary>A clock's digits: 43200 is 4:32:00.</summary>
    Clock,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}
