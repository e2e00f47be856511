using System.Text;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>A stop that a table gives: as a node, as a place, or as both, when the node counts.</summary>
internal sealed record StopRow(int Line, string? Node, Position? Place, string? Name);

/// <summary>The file of <c>--stops</c>. A bad row is counted and left out, since public lists always have some.</summary>
internal sealed class StopTable
{
    private const string NodeNames = "node node_id stop_node";
    private const string NameNames = "name stop_name stop title label";

    /// <summary>How a column of names ends if it is not called one, as in nhs_rest_stop.</summary>
    private static readonly string[] NameEndings = ["reststop", "restarea", "truckstop", "facility", "site"];

    /// <summary>These have names too, but not the stop's.</summary>
    private static readonly string[] OtherNamed = ["state", "county", "country", "city", "town", "road", "route", "highway", "street"];

    private StopTable(InputText text)
    {
        using var table = new CsvTable(text, NamedColumns.Recogniser(NodeNames, NameNames, PointColumns.Names));
        var names = new NamedColumns(table);
        int node = names.Take(NodeNames);
        PointColumns? point = PointColumns.Find(table, names);
        if (node < 0 && point is null)
            throw CsvTable.Lacking($"a table of stops needs the column node, or lon and lat; its header is {table.DescribeHeader()}.");

        int name = names.Has(NameNames) ? names.Take(NameNames) : names.Take(SeemsName);
        while (table.MoveNext())
        {
            if (Add(table, node, point, name) is { } fault)
                Faults.Add($"line {table.Row.Line}: {fault}");
        }

        if (Rows.Count == 0)
            throw new InputException(Faults.Count > 0 ? $"no row can be read; {Faults[0]}." : "there are no stops under the header.");
        AreDegrees = point is { AreDegrees: true };
        names.ReportTo(Fields);
        Notices = [.. text.Notices("the table of stops", "--network-encoding")];
    }

    public List<StopRow> Rows { get; } = [];

    /// <summary>The line and cause of each row that cannot be read.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>True if the places are longitudes and latitudes; otherwise they are in the network's own coordinates.</summary>
    public bool AreDegrees { get; }

    public FieldTally Fields { get; } = new();

    public IReadOnlyList<string> Notices { get; }

    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    public static StopTable Read(string path, Encoding? encoding, CancellationToken cancellation = default) =>
        InputFile.Read(path, FileLimits.StopBytes, file => new StopTable(new InputText(file, encoding)), cancellation);

    private static bool SeemsName(string key) => key.EndsWith("name", StringComparison.Ordinal)
        ? !OtherNamed.Any(other => key.StartsWith(other, StringComparison.Ordinal))
        : NameEndings.Any(ending => key.EndsWith(ending, StringComparison.Ordinal));

    /// <summary>Returns what is wrong with the row, or null.</summary>
    private string? Add(CsvTable table, int nodeColumn, PointColumns? point, int nameColumn)
    {
        if (table.RowFault is { } rowFault)
            return rowFault;

        string? node = Cells.IsBlank(table.Row[nodeColumn]) ? null : table.Row[nodeColumn].ToString();
        Position place = default;
        string? placeFault = point is null ? table.DescribeCell(nodeColumn, "is empty") : point.Read(out place);
        if (node is null && placeFault is not null)
            return placeFault;

        string? name = Cells.IsBlank(table.Row[nameColumn]) ? null : table.Row[nameColumn].ToString();
        Rows.Add(new StopRow(table.Row.Line, node, placeFault is null ? place : null, name));
        return null;
    }
}
