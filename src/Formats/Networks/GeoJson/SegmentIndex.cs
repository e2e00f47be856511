using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>The straight part of a way from vertex A to vertex B.</summary>
internal sealed record Segment(int Way, int Index, int A, int B);

/// <summary>The point of a segment that is nearest to somewhere, at a share of the way from A to B.</summary>
internal sealed record NearestPoint(Segment Segment, double Share, double Metres);

/// <summary>Finds the segments near a point.</summary>
internal sealed class SegmentIndex
{
    private readonly STRtree<Segment> tree = new();
    private readonly List<Position> positions;

    public SegmentIndex(WayMap map)
    {
        positions = map.Positions;
        for (int way = 0; way < map.Ways.Count; way++)
        {
            int[] vertices = map.Ways[way].Vertices;
            for (int i = 0; i < vertices.Length - 1; i++)
            {
                Position a = positions[vertices[i]], b = positions[vertices[i + 1]];
                tree.Insert(new Envelope(a.X, b.X, a.Y, b.Y), new Segment(way, i, vertices[i], vertices[i + 1]));
            }
        }
    }

    /// <summary>Nearest first.</summary>
    public List<NearestPoint> Within(Position at, double metres)
    {
        var plane = new LocalPlane(at);
        return [.. plane.Surroundings(metres).SelectMany(tree.Query).Select(Nearest).Where(point => point.Metres <= metres)
            .OrderBy(point => point.Metres).ThenBy(point => point.Segment.Way).ThenBy(point => point.Segment.Index)];

        NearestPoint Nearest(Segment segment)
        {
            (double share, double apart) = plane.NearestOn(positions[segment.A], positions[segment.B]);
            return new NearestPoint(segment, share, apart);
        }
    }
}
