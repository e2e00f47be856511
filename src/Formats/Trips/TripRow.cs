using VppWorker.Contracts.Messages;
using VppWorker.Formats.Files;
using VppWorker.Formats.Files.Workbooks;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>A time as a table gives it: a cell, and perhaps another with its date. Either may be empty.</summary>
internal sealed record TimeCells(string Date, string Time);

/// <summary>A row of a trip file, read but for its times, which wait until the whole file has shown how it writes them.</summary>
internal sealed class TripRow
{
    private readonly CsvTable table;

    public TripRow(CsvTable table, TripColumns columns)
    {
        this.table = table;
        Line = table.Row.Line;
        Fault = table.RowFault;
        Id = ReadId(columns[TripHeaders.TripId]);
        VehicleId = ReadOptionalId(columns[TripHeaders.VehicleId]);
        FleetId = ReadOptionalId(columns[TripHeaders.FleetId]);
        Origin = ReadPlace(columns["origin_node"], columns["origin_lon"], columns["origin_lat"]);
        Destination = ReadPlace(columns["destination_node"], columns["destination_lon"], columns["destination_lat"]);
        Departure = new TimeCells(ReadText(columns[TripHeaders.DepartureDate]), ReadText(columns[TripHeaders.Departure]));
        Arrival = new TimeCells(ReadText(columns[TripHeaders.ArrivalDate]), ReadText(columns[TripHeaders.Arrival]));
        BookedAt = new TimeCells(ReadText(columns[TripHeaders.BookingDate]), ReadText(columns[TripHeaders.BookedAt]));
        CanLead = ReadPermission(columns[TripHeaders.CanLead]);
        CanFollow = ReadPermission(columns[TripHeaders.CanFollow]);
        Driver = ReadDriver(columns);
        Unloading = TimeSpan.FromSeconds(ReadSeconds(columns.Unloading) ?? 0);

        // Without a vehicle there is no tour, and such columns may mean something else.
        if (VehicleId is not null)
        {
            Sequence = ReadWholeNumber(columns[TripHeaders.Sequence]);
            Loading = TimeSpan.FromSeconds(ReadSeconds(columns.Loading) ?? 0);
        }
    }

    public int Line { get; }

    /// <summary>The first thing found wrong, or null.</summary>
    public string? Fault { get; private set; }

    public string? Id { get; }

    public string? VehicleId { get; }

    public string? FleetId { get; }

    /// <summary>The cells for its vehicle and fleet that only say that there is none yet.</summary>
    public (string Header, string Text)[] Placeholders { get; private set; } = [];

    public Place? Origin { get; }

    public Place? Destination { get; }

    /// <summary>True if the cell for its origin or its destination is empty.</summary>
    public bool LacksAnEnd { get; private set; }

    public TimeCells Departure { get; }

    public TimeCells Arrival { get; }

    public TimeCells BookedAt { get; }

    public bool CanLead { get; }

    public bool CanFollow { get; }

    public DriverHours Driver { get; }

    public int? Sequence { get; }

    public TimeSpan Loading { get; }

    public TimeSpan Unloading { get; }

    public void Refuse(string header, string value, string fault) =>
        Fault ??= $"{UserText.OneLine(header)} {UserText.Quote(value)} {fault}";

    private void Refuse(int column, string fault) => Fault ??= table.DescribeCell(column, fault);

    private string ReadText(int column) => Cells.IsBlank(table.Row[column]) ? "" : table.Row[column].ToString();

    private string? ReadOptionalId(int column)
    {
        ReadOnlySpan<char> cell = table.Row[column];
        if (Cells.IsBlank(cell))
            return null;
        if (!Cells.IsPlaceholder(cell))
            return ReadId(column);
        Placeholders = [.. Placeholders, (table.Header[column], cell.ToString())];
        return null;
    }

    private string? ReadId(int column)
    {
        ReadOnlySpan<char> id = table.Row[column];
        if (id is "" or CellValues.NotCalculated)
            return null;
        if (UserText.FaultOfId(id) is not { } fault)
            return id.ToString();
        Refuse(column, fault);
        return null;
    }

    private Place? ReadPlace(int node, int lon, int lat)
    {
        CsvRows row = table.Row;
        bool hasCoordinates = lon >= 0 && lat >= 0 && (node < 0 || !Cells.IsBlank(row[lon]) || !Cells.IsBlank(row[lat]));
        if (hasCoordinates && Cells.IsBlank(row[node]))
            return Place.AtCoordinate(ReadDegrees(lon, Axis.Longitude), ReadDegrees(lat, Axis.Latitude));
        LacksAnEnd |= row[node].IsEmpty;
        if (row[node].IsEmpty)
            Refuse(node, "is empty");
        return ReadId(node) is { } id ? Place.AtNode(id) : null;
    }

    private double ReadDegrees(int column, Axis axis)
    {
        if (DegreeText.Read(table.Row[column], axis, out double degrees) is { } fault)
            Refuse(column, fault);
        return degrees;
    }

    private bool ReadPermission(int column)
    {
        // A dash might mean no as well as nothing.
        ReadOnlySpan<char> cell = table.Row[column];
        if (cell is not "-" && Cells.IsBlank(cell))
            return true;

        bool? isAllowed = Cells.Truth(cell);
        if (isAllowed is null)
            Refuse(column, "is neither true nor false");
        return isAllowed ?? true;
    }

    private int? ReadWholeNumber(int column)
    {
        ReadOnlySpan<char> cell = table.Row[column];
        if (Cells.IsBlank(cell))
            return null;

        // A table with gaps in a column of whole numbers is often exported with 1.0 or 1,0 for 1. But 1,000 may be a thousand.
        bool isNumber = NumberReader.TryReadSmall(cell, out double number) && cell is not [.., ',', _, _, _];
        if (isNumber && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue)
            return (int)number;
        Refuse(column, "is not a whole number");
        return null;
    }

    private int? ReadCount(int column, int most)
    {
        int? count = ReadWholeNumber(column);
        if (count < 0 || count > most)
            Refuse(column, FormattableString.Invariant($"is not from 0 to {most}"));
        return count;
    }

    private DriverHours ReadDriver(TripColumns columns) => new()
    {
        DrivenSinceBreakSeconds = ReadSeconds(columns.DrivenSinceBreak),
        DrivenSinceRestSeconds = ReadSeconds(columns.DrivenSinceRest),
        OnDutySeconds = ReadSeconds(columns.OnDuty),
        ExtendedDaysLeft = ReadCount(columns[TripHeaders.ExtendedDaysLeft], DriverAllowances.MostExtendedDays),
        ReducedRestsLeft = ReadCount(columns[TripHeaders.ReducedRestsLeft], DriverAllowances.MostReducedRests),
        DrivingLeftThisWeekSeconds = ReadSeconds(columns.DrivingLeftThisWeek),
    };

    private double? ReadSeconds(DriverColumn? column)
    {
        if (column is null)
            return null;
        if (column.Read(out double? seconds) is not { } fault)
            return seconds;
        Refuse(column.Index, fault);
        return null;
    }
}
