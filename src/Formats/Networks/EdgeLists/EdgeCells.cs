using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>The cells of an edge list's current row, as values. A bad one throws, with its column and cause.</summary>
internal sealed class EdgeCells
{
    private readonly CsvTable table;
    private readonly CsvRows row;
    private readonly EdgeColumns columns;
    private readonly NodeTable? nodes;
    private readonly NumberReader numbers;

    public EdgeCells(CsvTable table, EdgeColumns columns, NodeTable? nodes)
    {
        this.table = table;
        this.columns = columns;
        this.nodes = nodes;
        row = table.Row;
        numbers = new NumberReader(pointIsDecimal: table.Separator == ',');
        int[] weights = [columns.Length.Index, columns.Duration?.Index ?? -1, columns.Speed?.Index ?? -1, columns.Cost];
        int[] places = [columns.FromX, columns.FromY, columns.ToX, columns.ToY];
        foreach (string[] cells in table.Sample)
        {
            Learn(cells, weights, isSmall: false);
            Learn(cells, places, isSmall: columns.Coordinates == CoordinateSystem.Geographic);
        }
    }

    public ReadOnlySpan<char> this[int column] => row[column];

    public Position From => Place(columns.From, columns.FromX, columns.FromY);

    public Position To => Place(columns.To, columns.ToX, columns.ToY);

    public ReadOnlySpan<char> Id(int column) => row[column] is { IsEmpty: false } id ? id : throw Fault(column, "is empty");

    public double Weight(int column) => Number(column) is >= 0 and double value ? value : throw Fault(column, "is negative");

    /// <summary>Null for an empty cell, or an absent column.</summary>
    public bool? Truth(int column) =>
        row[column].IsEmpty ? null : Cells.Truth(row[column]) ?? throw Fault(column, "is neither true nor false");

    public InputException Fault(int column, string fault) => new($"{table.DescribeCell(column, fault)}.");

    private void Learn(string[] cells, int[] numberColumns, bool isSmall)
    {
        foreach (int column in numberColumns)
        {
            if (column >= 0 && column < cells.Length)
                numbers.Learn(cells[column], isSmall);
        }
    }

    private Position Place(int id, int x, int y)
    {
        if (nodes is not null)
            return nodes.Find(Id(id)) ?? throw Fault(id, "is not in the table of nodes");
        if (columns.Coordinates == CoordinateSystem.Planar)
            return new Position(Number(x), Number(y));

        var position = new Position(Degrees(x, Axis.Longitude), Degrees(y, Axis.Latitude));
        return Coordinates.RequireDegrees(position, "if they are metres, name the columns from_x, from_y, to_x and to_y");
    }

    /// <summary>A grouped number is read too, so that the message can say that it looks projected.</summary>
    private double Degrees(int column, Axis axis)
    {
        if (NumberReader.TryReadSmall(row[column], out double degrees) || DegreeText.Read(row[column], axis, out degrees) is not { } fault)
            return degrees;
        return numbers.Read(row[column], out degrees) is null ? degrees : throw Fault(column, fault);
    }

    private double Number(int column) => numbers.Read(row[column], out double value) is { } fault ? throw Fault(column, fault) : value;
}
