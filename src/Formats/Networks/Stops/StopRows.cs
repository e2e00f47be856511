using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>Reads stops from a table, one a row.</summary>
internal static class StopRows
{
    private const string NodeNames = "node node_id stop_node";

    public static StopTable Read(InputText text)
    {
        using var table = new CsvTable(text, NamedColumns.Recogniser(NodeNames, StopTable.NameNames, PointColumns.Names));
        var names = new NamedColumns(table);
        int node = names.Take(NodeNames);
        PointColumns? point = PointColumns.Find(table, names);
        if (node < 0 && point is null)
            throw CsvTable.Lacking($"a table of stops needs the column node, or lon and lat; its header is {table.DescribeHeader()}.");

        int name = names.Take(StopTable.NameAmong);
        var stops = new StopTable { AreDegrees = point is { AreDegrees: true }, RowNoun = "row" };
        while (table.MoveNext())
        {
            if (Add(stops, table, node, point, name) is { } fault)
                stops.Faults.Add($"line {table.Row.Line}: {fault}");
        }

        names.ReportTo(stops.Fields);
        return stops;
    }

    /// <summary>Returns what is wrong with the row, or null.</summary>
    private static string? Add(StopTable stops, CsvTable table, int nodeColumn, PointColumns? point, int nameColumn)
    {
        if (table.RowFault is { } rowFault)
            return rowFault;

        string? node = Cells.IsBlank(table.Row[nodeColumn]) ? null : table.Row[nodeColumn].ToString();
        Position place = default;
        string? placeFault = point is null ? table.DescribeCell(nodeColumn, "is empty") : point.Read(out place);
        if (node is null && placeFault is not null)
            return placeFault;

        string? name = Cells.IsBlank(table.Row[nameColumn]) ? null : table.Row[nameColumn].ToString();
        stops.Rows.Add(new StopRow(table.Row.Line, node, placeFault is null ? place : null, name));
        return null;
    }
}
