using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

/// <summary>The columns that give each row of a table of nodes or stops its place: two of numbers, or one that holds both.</summary>
internal sealed class PointColumns
{
    public const string Names = $"{Lon} {Lat} {X} {Y} {Both}";

    private const string Lon = "lon lng long longitude stop_lon";
    private const string Lat = "lat latitude stop_lat";
    private const string X = "x x_coord point_x";
    private const string Y = "y y_coord point_y";
    private const string Both = "lat_lon lat_lng lat_long lon_lat lng_lat geometry wkt geom point coordinates location";

    private readonly CsvTable table;
    private readonly NumberReader numbers;
    private readonly int x;

    /// <summary>-1 where one column holds both.</summary>
    private readonly int y;

    private PointColumns(CsvTable table, int x, int y, bool areDegrees)
    {
        this.table = table;
        this.x = x;
        this.y = y;
        AreDegrees = areDegrees;
        numbers = new NumberReader(pointIsDecimal: table.Separator == ',');
        foreach (string[] cells in table.Sample.Where(cells => y >= 0 && cells.Length > Math.Max(x, y)))
        {
            numbers.Learn(cells[x], isSmall: false);
            numbers.Learn(cells[y], isSmall: false);
        }
    }

    /// <summary>False for x and y, which may as well be metres.</summary>
    public bool AreDegrees { get; }

    /// <summary>Null if the table has no such columns.</summary>
    public static PointColumns? Find(CsvTable table, NamedColumns names)
    {
        if (names.Has(Lon) && names.Has(Lat))
            return new PointColumns(table, names.Take(Lon), names.Take(Lat), areDegrees: true);
        if (names.Has(X) && names.Has(Y))
            return new PointColumns(table, names.Take(X), names.Take(Y), areDegrees: false);

        // "location" may as well hold an address, so the cells must show what they are.
        foreach (string name in Both.Split(' '))
        {
            int column = Array.FindIndex(table.Header, header => HeaderName.Key(header) == HeaderName.Key(name));
            if (column >= 0 && table.Sample.Any(cells => column < cells.Length && PointText.Read(cells[column]) is not null))
                return new PointColumns(table, names.Take(name), -1, areDegrees: true);
        }

        return null;
    }

    /// <summary>Returns what is wrong with the current row's place, or null.</summary>
    public string? Read(out Position position)
    {
        string? fault = y < 0 ? ReadOneCell(out position) : ReadTwoCells(out position);
        if (fault is null && AreDegrees && !Coordinates.AreDegrees(position))
            return Coordinates.DescribeNotDegrees(position, "if they are metres, name the columns x and y");
        return fault;
    }

    private string? ReadOneCell(out Position position)
    {
        PointText? point = PointText.Read(table.Row[x].ToString());
        Position? read = point?.InOrder(PointText.OrderNamedBy(table.Header[x]));
        position = read.GetValueOrDefault();
        if (point is null)
            return table.DescribeCell(x, "is not a pair of coordinates");
        return read is null ? table.DescribeCell(x, "could have its latitude first or last; call the column lat_lon or lon_lat") : null;
    }

    private string? ReadTwoCells(out Position position)
    {
        string? eastFault = ReadNumber(x, Axis.Longitude, out double east);
        string? northFault = ReadNumber(y, Axis.Latitude, out double north);
        position = new Position(east, north);
        return eastFault ?? northFault;
    }

    private string? ReadNumber(int column, Axis axis, out double value)
    {
        string? fault = AreDegrees ? DegreeText.Read(table.Row[column], axis, out value) : numbers.Read(table.Row[column], out value);
        return fault is null ? null : table.DescribeCell(column, fault);
    }
}
