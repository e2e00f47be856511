using System.Text;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>The file of <c>--nodes</c>: where the nodes of an edge list lie. A bad row refuses it, as one of the edge list does.</summary>
internal sealed class NodeTable
{
    private const string IdNames = "node_id node id osmid idx index";

    private readonly Dictionary<string, Position> positions = new(StringComparer.Ordinal);
    private readonly FieldTally fields = new();
    private readonly List<string> notices = [];

    private NodeTable(InputText text)
    {
        using var table = new CsvTable(text, NamedColumns.Recogniser(IdNames, PointColumns.Names));
        var names = new NamedColumns(table);
        int id = names.Take(IdNames);
        PointColumns? point = PointColumns.Find(table, names);
        if (id < 0 || point is null)
            throw CsvTable.Lacking($"a table of nodes needs the columns node_id, lon and lat; its header is {table.DescribeHeader()}.");

        while (table.MoveNext())
        {
            if (Add(table, id, point) is { } fault)
                throw new InputException($"line {table.Row.Line}: {fault}.");
        }

        bool areDegrees = point.AreDegrees || positions.Values.All(Networks.Coordinates.AreDegrees);
        Coordinates = areDegrees ? CoordinateSystem.Geographic : CoordinateSystem.Planar;
        if (!point.AreDegrees)
            notices.Add($"the nodes' x and y were read as {(areDegrees ? "longitude and latitude" : "planar, so trips must name nodes")}.");
        notices.AddRange(text.Notices("the table of nodes", "--network-encoding"));
        names.ReportTo(fields);
    }

    public CoordinateSystem Coordinates { get; }

    /// <exception cref="InputException">The file cannot be read.</exception>
    public static NodeTable Read(string path, Encoding? encoding, CancellationToken cancellation = default) =>
        InputFile.Read(path, FileLimits.NetworkBytes, file => new NodeTable(new InputText(file, encoding)), cancellation);

    public Position? Find(ReadOnlySpan<char> id) =>
        positions.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out Position position) ? position : null;

    public void ReportTo(ImportReport report)
    {
        report.OtherFiles.Add($"Nodes: {UserText.Count(positions.Count, "row")}");
        report.OtherFiles.AddRange(fields.Lines());
        report.Notices.AddRange(notices);
    }

    /// <summary>Returns what is wrong with the row, or null.</summary>
    private string? Add(CsvTable table, int idColumn, PointColumns point)
    {
        if (table.RowFault is { } rowFault)
            return rowFault;
        if (point.Read(out Position position) is { } fault)
            return fault;

        string id = table.Row[idColumn].ToString();
        if (id.Length == 0)
            return table.DescribeCell(idColumn, "is empty");
        return positions.TryAdd(id, position) || positions[id] == position
            ? null
            : table.DescribeCell(idColumn, "stands in an earlier row too, at another place");
    }
}
