using System.Globalization;
using System.Text;
using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>Writes the edge list that reads back as the same network, down to the numbering of its nodes.</summary>
internal static class EdgeListWriter
{
    public static void Write(Stream stream, RoadNetwork network)
    {
        var roads = new Road[network.EdgeCount];
        long[] keys = new long[roads.Length];
        for (int edge = 0; edge < roads.Length; edge++)
        {
            roads[edge] = network.RoadAt(edge);
            keys[edge] = OrderOfFirstMention(roads[edge]);
        }

        Array.Sort(keys, roads);
        List<Column> optional = OptionalColumns(network).FindAll(column => Array.Exists(roads, column.IsNeededBy));
        using var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
        text.Write("from,to,length_m,duration_s,");
        text.Write(network.Coordinates == CoordinateSystem.Planar ? "from_x,from_y,to_x,to_y" : "from_lon,from_lat,to_lon,to_lat");
        text.Write($"{string.Concat(optional.Select(column => $",{column.Name}"))}\n");

        var row = new StringBuilder();
        foreach (Road road in roads)
        {
            Position from = network.PositionOf(road.From);
            Position to = network.PositionOf(road.To);
            row.Clear().Append(CsvCell.Of(network.IdOf(road.From))).Append(',').Append(CsvCell.Of(network.IdOf(road.To)));
            row.Append(CultureInfo.InvariantCulture, $",{road.LengthMetres},{road.DurationSeconds},{from.X},{from.Y},{to.X},{to.Y}");
            foreach (Column column in optional)
                column.Write(row.Append(','), road);
            text.Write(row.Append('\n'));
        }
    }

    private static List<Column> OptionalColumns(RoadNetwork network)
    {
        Dictionary<long, string> noTurn = network.ForbiddenTurns.GroupBy(nodes => KeyOf(nodes[0], nodes[1])).ToDictionary(
            turns => turns.Key, turns => TurnText.Of(turns.Select(nodes => nodes.Skip(2).Select(network.IdOf))));
        return
        [
            new("cost", road => road.Cost != road.LengthMetres, (row, road) => row.Append(CultureInfo.InvariantCulture, $"{road.Cost}")),
            Truth("platoon", usual: true, road => !road.ClosedToPlatoons),
            Truth("to_stop", usual: false, road => network.IsStop(road.To)),
            Text("to_stop_name", road => network.StopNameOf(road.To)),
            Truth("local", usual: false, road => road.IsLocal),
            Truth("snap", usual: true, road => !road.ClosedToTripEnds),
            Text("no_turn", road => noTurn.GetValueOrDefault(KeyOf(road.From, road.To))),
            Text("to_cut_off_by", road => network.CutOffCauseAt(road.To)),
            new("geometry", road => !road.Bends.IsEmpty, (row, road) =>
                AppendGeometry(row, network.PositionOf(road.From), road.Bends.Span, network.PositionOf(road.To))),
        ];

        long KeyOf(int from, int to) => ((long)from * network.NodeCount) + to;
    }

    private static Column Truth(string name, bool usual, Predicate<Road> holds) =>
        new(name, road => holds(road) != usual, (row, road) => row.Append(holds(road) ? "true" : "false"));

    private static Column Text(string name, Func<Road, string?> textOf) =>
        new(name, road => textOf(road) is not null, (row, road) => row.Append(CsvCell.LiteralOf(textOf(road) ?? "")));

    /// <summary>
    /// A reader numbers nodes as rows first name them. So edges go in order of their later node, and among those the edge from the node
    /// just before comes first, since it may be the first to name that one too.
    /// </summary>
    private static long OrderOfFirstMention(Road road) =>
        ((long)Math.Max(road.From, road.To) << 32) + (2L * Math.Abs(road.To - road.From)) + (road.From < road.To ? 0 : 1);

    private static void AppendGeometry(StringBuilder row, Position from, ReadOnlySpan<Position> bends, Position to)
    {
        if (bends.IsEmpty)
            return;
        row.Append(CultureInfo.InvariantCulture, $"\"LINESTRING ({from.X} {from.Y}");
        foreach (Position bend in bends)
            row.Append(CultureInfo.InvariantCulture, $", {bend.X} {bend.Y}");
        row.Append(CultureInfo.InvariantCulture, $", {to.X} {to.Y})\"");
    }

    /// <summary>A column that is written only if some road needs it.</summary>
    private sealed record Column(string Name, Predicate<Road> IsNeededBy, Action<StringBuilder, Road> Write);
}
