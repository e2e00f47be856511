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
        bool hasCost = false;
        bool hasPlatoon = false;
        bool hasStopName = false;
        bool hasGeometry = false;
        long[] keys = new long[network.EdgeCount];
        int[] order = new int[network.EdgeCount];
        for (int edge = 0; edge < order.Length; edge++)
        {
            Road road = network.RoadAt(edge);
            hasCost |= road.Cost != road.LengthMetres;
            hasPlatoon |= road.ClosedToPlatoons;
            hasGeometry |= !road.Bends.IsEmpty;
            hasStopName |= network.StopNameOf(road.To) is not null;
            keys[edge] = OrderOfFirstMention(road);
            order[edge] = edge;
        }

        Array.Sort(keys, order);
        using var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
        text.Write("from,to,length_m,duration_s,");
        text.Write(network.Coordinates == CoordinateSystem.Planar ? "from_x,from_y,to_x,to_y" : "from_lon,from_lat,to_lon,to_lat");
        text.Write($"{(hasCost ? ",cost" : "")}{(hasPlatoon ? ",platoon" : "")}");
        text.Write($"{(network.StopCount > 0 ? ",to_stop" : "")}{(hasStopName ? ",to_stop_name" : "")}{(hasGeometry ? ",geometry" : "")}\n");

        var row = new StringBuilder();
        CultureInfo invariant = CultureInfo.InvariantCulture;
        foreach (int edge in order)
        {
            Road road = network.RoadAt(edge);
            Position from = network.PositionOf(road.From), to = network.PositionOf(road.To);
            row.Clear().Append(CsvCell.Of(network.IdOf(road.From))).Append(',').Append(CsvCell.Of(network.IdOf(road.To)));
            row.Append(invariant, $",{road.LengthMetres},{road.DurationSeconds},{from.X},{from.Y},{to.X},{to.Y}");
            if (hasCost)
                row.Append(invariant, $",{road.Cost}");
            if (hasPlatoon)
                row.Append(road.ClosedToPlatoons ? ",false" : ",true");
            if (network.StopCount > 0)
                row.Append(network.IsStop(road.To) ? ",true" : ",false");
            if (hasStopName)
                row.Append(',').Append(CsvCell.LiteralOf(network.StopNameOf(road.To) ?? ""));
            if (hasGeometry)
                AppendGeometry(row.Append(','), from, road.Bends.Span, to);
            text.Write(row.Append('\n'));
        }
    }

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
}
