using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Formats.Trips;

namespace VppWorker.Worker.Commands;

/// <summary>How a trip file is read. Constructing the group adds its flags to the command.</summary>
internal sealed class TripFlags(Command command)
{
    private readonly Option<string[]> columns = AddColumns(command);
    private readonly Option<string> timeZone = Flag.Add(
        command, "--time-zone", "ZONE", "The zone of times that name none, such as Europe/Berlin. Default: UTC.");
    private readonly Option<string> dateOrder = Flag.Add(
        command, "--date-order", "dmy|mdy", "How to read 01/02/2030. Default: as the file's other dates show.");
    private readonly Option<string> timeNumbers = Flag.Add(
        command, "--time-numbers", "seconds|days|clock", "Whether 43200 is seconds after midnight, a spreadsheet's days, or 4:32:00.");

    private readonly Option<string> coordinateOrder = Flag.Add(
        command, "--coordinate-order", "latlon|lonlat", "How to read two coordinates in one cell. Default: as the places show.");

    private readonly Option<string> sheet = Flag.Add(
        command, "--sheet", "NAME", "The sheet of an .xlsx workbook, by name or number. Default: the first that holds trips.");

    private readonly Option<string> encoding = Flag.Add(
        command, "--encoding", "NAME", "The code page of a trip file that is not Unicode. Default: windows-1252.");

    /// <summary>Reads the file as the flags say, and prints its report on standard error.</summary>
    public TripTable Read(ParseResult parsed, string path, CancellationToken cancellation)
    {
        TripTable table = TripFile.Read(path, Options(parsed), cancellation).WithPoints(network: null);
        Terminal.WriteLines(table.ReportLines());
        return table;
    }

    public TripReadOptions Options(ParseResult parsed) => new()
    {
        Columns = ReadColumns(parsed.GetValue(columns) ?? []),
        TimeZone = parsed.GetValue(timeZone) is { } zone
            ? LocalZone.Find(zone) ?? throw parsed.Refuse(timeZone, "a zone such as Europe/Berlin, or an offset such as +01:00")
            : null,
        DateOrder = parsed.GetValue(dateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => throw parsed.Refuse(dateOrder, "dmy or mdy"),
        },
        TimeNumbers = parsed.GetValue(timeNumbers)?.ToLowerInvariant() switch
        {
            null => null,
            "seconds" => TimeNumbers.Seconds,
            "days" => TimeNumbers.Days,
            "clock" => TimeNumbers.Clock,
            _ => throw parsed.Refuse(timeNumbers, "seconds, days or clock"),
        },
        Today = DateOnly.FromDateTime(DateTime.UtcNow),
        CoordinateOrder = parsed.GetValue(coordinateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "latlon" => CoordinateOrder.LatFirst,
            "lonlat" => CoordinateOrder.LonFirst,
            _ => throw parsed.Refuse(coordinateOrder, "latlon or lonlat"),
        },
        Sheet = parsed.GetValue(sheet),
        Encoding = parsed.Encoding(encoding),
    };

    private static Dictionary<string, string> ReadColumns(string[] mappings)
    {
        var headers = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (string mapping in mappings)
        {
            string[] parts = mapping.Split('=', 2, StringSplitOptions.TrimEntries);
            string? field = TripHeaders.ByField.Keys.FirstOrDefault(name => HeaderName.Key(name) == HeaderName.Key(parts[0]));
            if (field is null || parts.Length < 2)
            {
                string names = string.Join(", ", TripHeaders.ByField.Keys);
                throw new InputException($"--column must be NAME=HEADER, not {UserText.Quote(mapping)}; NAME is one of {names}.");
            }

            if (!headers.TryAdd(field, parts[1]))
                throw new InputException($"--column maps {field} twice.");
        }

        return headers;
    }

    private static Option<string[]> AddColumns(Command command)
    {
        var flag = new Option<string[]>("--column")
        {
            HelpName = "NAME=HEADER",
            Description = "Says which column holds a field, such as latest_arrival=Frist. May be repeated.",
        };
        command.Options.Add(flag);
        return flag;
    }
}
