using System.Buffers.Binary;
using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Persistence.Networks;

/// <summary>
/// Roads as longitudes and latitudes, and those as PostGIS geometries. A planar network is laid out around 0° N, 0° E, so that one
/// column holds both kinds and lengths stay true.
/// </summary>
internal static class Shapes
{
    private const double MetresPerDegree = 111_195;
    private const uint PointType = 1;
    private const uint LineType = 2;
    private const uint HasSrid = 0x2000_0000;
    private const uint Wgs84 = 4326;
    private const int HeaderBytes = 9;
    private const int PositionBytes = 16;

    /// <summary>The line that a trip drives, with its bends. A trip that goes nowhere has its place twice.</summary>
    public static List<Position> ShapeOf(this RoadNetwork network, PlannedTripDocument trip) =>
        [.. network.ShapeAlong(trip.Nodes, trip.SkippedAtStart, trip.SkippedAtEnd).Select(network.InDegrees)];

    public static List<Position> ShapeOf(this RoadNetwork network, IEnumerable<Road> roads)
    {
        List<Position> shape = [];
        foreach (Road road in roads)
        {
            if (shape.Count == 0)
                shape.Add(network.InDegrees(network.PositionOf(road.From)));
            foreach (Position bend in road.Bends.Span)
                shape.Add(network.InDegrees(bend));
            shape.Add(network.InDegrees(network.PositionOf(road.To)));
        }

        return shape;
    }

    public static Position InDegrees(this RoadNetwork network, Position position) =>
        network.Coordinates == CoordinateSystem.Planar
            ? new Position(position.X / MetresPerDegree, position.Y / MetresPerDegree)
            : position;

    /// <summary>
    /// Extended well-known binary. As plain bytes it needs no type that a connection opened before the migration would lack.
    /// </summary>
    public static byte[] ToPoint(Position position)
    {
        byte[] bytes = Start(PointType, PositionBytes);
        Write(position, bytes.AsSpan(HeaderBytes));
        return bytes;
    }

    /// <inheritdoc cref="ToPoint"/>
    public static byte[] ToLine(List<Position> shape)
    {
        byte[] bytes = Start(LineType, sizeof(int) + (shape.Count * PositionBytes));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(HeaderBytes), shape.Count);
        for (int i = 0; i < shape.Count; i++)
            Write(shape[i], bytes.AsSpan(HeaderBytes + sizeof(int) + (i * PositionBytes)));
        return bytes;
    }

    private static byte[] Start(uint type, int contentBytes)
    {
        const byte LittleEndian = 1;
        byte[] bytes = new byte[HeaderBytes + contentBytes];
        bytes[0] = LittleEndian;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(1), type | HasSrid);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(5), Wgs84);
        return bytes;
    }

    private static void Write(Position position, Span<byte> bytes)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(bytes, position.X);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[sizeof(double)..], position.Y);
    }
}
