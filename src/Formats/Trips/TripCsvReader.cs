using System.Globalization;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>Reads one trip a row. A bad row is rejected with its line and cause, and the others stand.</summary>
internal static class TripCsvReader
{
    public static TripTable Read(InputText text, TripReadOptions options)
    {
        using var table = new CsvTable(text, TripColumns.Recogniser(options.Columns));
        var columns = new TripColumns(table, options.Columns);
        if (!options.ReadsBookingTimes)
        {
            columns.Ignore(TripHeaders.BookedAt);
            columns.Ignore(TripHeaders.BookingDate);
        }

        List<TripRow> rows = ReadRows(table, columns);

        // A cover may say "From" and "To" of the week that it is for.
        if (text.IsSheet && rows.TrueForAll(row => row.LacksAnEnd))
            throw CsvTable.Lacking($"no row has both an origin and a destination; line {rows[0].Line}: {rows[0].Fault}.");
        options = options with { CountsDaysFrom1904 = text.CountsDaysFrom1904 };
        TableTimes? times = options.IgnoreTimes ? null : new TableTimes(rows, columns, options);

        List<string> notices = [];
        bool hasIds = !(columns.IsIdGuessed() && IdsMostlyRepeat(rows));
        if (!hasIds)
        {
            string header = UserText.Quote(columns.HeaderOf(TripHeaders.TripId));
            notices.Add($"{header} mostly repeats, so it is no trip id; the rows were numbered.");
            columns.Ignore(TripHeaders.TripId);
        }

        notices.AddRange(DescribePlaceholders(rows));
        notices.AddRange(DescribeLookalikes(rows.Select(row => row.VehicleId), "vehicles"));
        notices.AddRange(DescribeLookalikes(rows.Select(row => row.FleetId), "fleets"));

        HashSet<string?> givenIds = hasIds ? [.. rows.Select(row => row.Id)] : [];
        HashSet<string> generatedIds = [];
        List<Trip> trips = [];
        List<int> lines = [];
        Dictionary<string, DateTimeOffset> bookingTimes = [];
        List<RejectedTripDocument> rejected = [];
        for (int index = 0; index < rows.Count; index++)
        {
            TripRow row = rows[index];
            string? id = hasIds ? row.Id : null;
            if (id is null)
            {
                id = FreeId(index + 1, givenIds);
                generatedIds.Add(id);
            }

            if (times?.ReadBookingTime(row) is { } bookedAt)
                bookingTimes.TryAdd(id, bookedAt);
            if (ToTrip(id, row, times) is { } trip)
            {
                trips.Add(trip);
                lines.Add(row.Line);
            }
            else
            {
                rejected.Add(new RejectedTripDocument(id, RejectionCodes.Invalid, $"line {row.Line}: {row.Fault}."));
            }
        }

        notices.AddRange([.. times?.Notices() ?? [], .. columns.Notices(), .. text.Notices("the trip file", "--encoding")]);
        return new TripTable(trips, rejected, notices)
        {
            Fields = columns.Used(),
            GeneratedIds = generatedIds,
            Lines = lines,
            BookingTimes = bookingTimes,
            OriginOrder = options.CoordinateOrder ?? PointText.OrderNamedBy(columns.HeaderOf("origin_node")),
            DestinationOrder = options.CoordinateOrder ?? PointText.OrderNamedBy(columns.HeaderOf("destination_node")),
            HasDepartures = rows.Exists(row => row.Departure.Time.Length > 0),
            HasTimes = times is not null
                && rows.Exists(row => row.Departure.Time.Length + row.Arrival.Time.Length > 0 && row.Origin is not null),
        };
    }

    private static List<TripRow> ReadRows(CsvTable table, TripColumns columns)
    {
        var rows = new List<TripRow>();
        while (table.MoveNext())
        {
            if (rows.Count == FileLimits.Trips)
            {
                throw new InputException(
                    $"line {table.Row.Line}: the file is over the limit of {UserText.Count(FileLimits.Trips, "trip")}; split it.");
            }

            rows.Add(new TripRow(table, columns));
        }

        return rows.Count > 0 ? rows : throw CsvTable.Lacking("there are no trips under the header.");
    }

    /// <summary>A file that was pasted twice repeats its ids too, but each with the same journey: those are true duplicates.</summary>
    private static bool IdsMostlyRepeat(List<TripRow> rows)
    {
        List<TripRow> named = rows.FindAll(row => row.Id is not null);
        int ids = named.DistinctBy(row => row.Id).Count();
        return named.Count > 2 && 2 * ids <= named.Count
            && named.DistinctBy(row => (row.Id, row.Origin, row.Destination, row.Departure)).Count() > ids;
    }

    private static IEnumerable<string> DescribePlaceholders(List<TripRow> rows) =>
        rows.SelectMany(row => row.Placeholders).GroupBy(cell => cell.Header, cell => cell.Text).Select(column =>
            $"{UserText.Quote(column.Key)} names nobody in {UserText.Count(column.Count(), "row")}: "
            + $"{UserText.QuoteSome(column.Distinct())} counts as empty.");

    /// <summary>A truck that was typed in two ways would drive two tours at once.</summary>
    private static IEnumerable<string> DescribeLookalikes(IEnumerable<string?> names, string kind) =>
        names.OfType<string>().Distinct().GroupBy(HeaderName.Key).Where(alike => alike.Key.Length > 0 && alike.Count() > 1).Take(1)
            .Select(alike => $"names such as {UserText.QuoteSome(alike)} are different {kind}; if they are one, spell them alike.");

    private static string FreeId(int rowNumber, HashSet<string?> taken)
    {
        string id = rowNumber.ToString(CultureInfo.InvariantCulture);
        while (taken.Contains(id))
            id = $"row-{id}";
        return id;
    }

    /// <summary>Null if the row has a fault.</summary>
    private static Trip? ToTrip(string id, TripRow row, TableTimes? times)
    {
        DateTimeOffset? departure = times?.ReadDeparture(row);
        DateTimeOffset? deadline = times?.ReadDeadline(row, departure);
        if (row is not { Fault: null, Origin: { } origin, Destination: { } destination })
            return null;

        return new Trip(id, origin, destination)
        {
            EarliestDeparture = departure,
            LatestArrival = deadline,
            VehicleId = row.VehicleId,
            FleetId = row.FleetId,
            Driver = row.Driver.ToState(),
            Allowances = row.Driver.ToAllowances(),
            CanLead = row.CanLead,
            CanFollow = row.CanFollow,
            Sequence = row.Sequence,
            Loading = row.Loading,
            Unloading = row.Unloading,
        };
    }
}
