using NetTopologySuite.Shape.Fractal;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>A place on an edge, at a share of the way from its tail to its head.</summary>
internal readonly record struct EdgePoint(int Edge, double Share);

/// <summary>The place on an edge that is nearest to some coordinate, and how far it lies from it.</summary>
internal sealed record NearbyPoint(int Edge, double Share, double Metres);

/// <summary>
/// A spatial index of a geographic network's edges, bends included: a packed Hilbert R-tree. Unlike NetTopologySuite's, it lies in flat
/// arrays, which can be stored.
/// </summary>
internal sealed class EdgeIndex
{
    private const int Children = 16;
    private const int HilbertLevel = 15;

    private readonly RoadNetwork network;

    /// <summary>The edges along a Hilbert curve.</summary>
    private readonly Flat<int> order;

    /// <summary>Each box of the first level holds some edges in a row, and each of a later one some boxes. The last has one box.</summary>
    private readonly Jagged<Box> levels;

    public EdgeIndex(RoadNetwork network)
    {
        this.network = network;
        var boxes = new Box[network.EdgeCount];
        for (int edge = 0; edge < boxes.Length; edge++)
            boxes[edge] = BoxOf(edge);
        int[] edges = AlongHilbertCurve(boxes);
        order = edges;

        var built = new JaggedBuilder<Box>();
        Box[] level = Parents(edges.Length, place => boxes[edges[place]]);
        built.Add(level);
        while (level.Length > 1)
        {
            level = Parents(level.Length, place => level[place]);
            built.Add(level);
        }

        levels = built.Build();
    }

    public EdgeIndex(RoadNetwork network, ITableReader tables)
    {
        this.network = network;
        order = tables.Read<int>("index.edge");
        levels = new Jagged<Box>(tables, "index.box");
    }

    public void Write(ITableWriter tables)
    {
        tables.Write("index.edge", order);
        levels.Write(tables, "index.box");
    }

    /// <summary>The nearest place on each edge that comes within a distance, in no order.</summary>
    public List<NearbyPoint> Within(Position point, double metres)
    {
        // Half the box around the circle, in degrees. A degree of longitude is shortest on the side nearer the pole.
        double north = double.RadiansToDegrees(metres / Position.EarthRadiusMetres) + 1e-9;
        double highestLatitude = Math.Min(90, Math.Abs(point.Y) + north);
        double east = Math.Min(180, north / Math.Cos(double.DegreesToRadians(highestLatitude)));

        // The copies a full turn to each side find edges across the antimeridian.
        List<int> edges = [];
        for (double lon = point.X - 360; lon < point.X + 361; lon += 360)
            Collect(Box.Around(lon - east, point.Y - north, lon + east, point.Y + north), levels.Count - 1, first: 0, edges);

        List<NearbyPoint> found = edges.ConvertAll(edge => NearestOn(edge, point));
        found.RemoveAll(nearest => nearest.Metres > metres);
        return found;
    }

    public NearbyPoint NearestOn(int edge, Position point)
    {
        (double share, Position place) = network.LineOf(edge).NearestTo(point);
        return new NearbyPoint(edge, share, point.MetresTo(place, CoordinateSystem.Geographic));
    }

    private static int[] AlongHilbertCurve(Box[] boxes)
    {
        Box all = boxes.Length == 0 ? default : boxes.Aggregate((a, b) => a.With(b));
        double across = Math.Max(1e-9, Math.Max(all.East - all.West, all.North - all.South));
        double cellsPerDegree = HilbertCode.MaxOrdinate(HilbertLevel) / across;
        long[] keys = new long[boxes.Length];
        for (int edge = 0; edge < keys.Length; edge++)
        {
            int x = (int)(cellsPerDegree * (boxes[edge].West - all.West));
            int y = (int)(cellsPerDegree * (boxes[edge].South - all.South));
            keys[edge] = ((long)unchecked(HilbertCode.Encode(HilbertLevel, x, y)) << 32) + edge;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)(key & int.MaxValue));
    }

    private static Box[] Parents(int count, Func<int, Box> childAt)
    {
        var parents = new Box[(count + Children - 1) / Children];
        for (int child = 0; child < count; child++)
            parents[child / Children] = child % Children == 0 ? childAt(child) : parents[child / Children].With(childAt(child));
        return parents;
    }

    /// <summary>Adds the edges that touch a box, from under the children of one parent. Level -1 is the edges themselves.</summary>
    private void Collect(Box wanted, int level, int first, List<int> edges)
    {
        int end = Math.Min(first + Children, level < 0 ? order.Length : levels[level].Length);
        for (int place = first; place < end; place++)
        {
            if (level < 0 && BoxOf(order[place]).Touches(wanted))
                edges.Add(order[place]);
            else if (level >= 0 && levels[level][place].Touches(wanted))
                Collect(wanted, level - 1, place * Children, edges);
        }
    }

    /// <summary>The box of an edge that crosses the antimeridian reaches past 180 degrees.</summary>
    private Box BoxOf(int edge)
    {
        Position from = network.PositionOf(network.Graph.Tail[edge]);
        Box box = BoxAt(from).With(BoxAt(network.PositionOf(network.Graph.Head[edge])));
        foreach (Position bend in network.Facts.BendsOf(edge).Span)
            box = box.With(BoxAt(bend));
        return box;

        Box BoxAt(Position point)
        {
            double lon = from.X + Position.WrapDegrees(point.X - from.X);
            return Box.Around(lon, point.Y, lon, point.Y);
        }
    }

    private readonly record struct Box(float West, float South, float East, float North)
    {
        /// <summary>Rounds outwards.</summary>
        public static Box Around(double west, double south, double east, double north) => new(
            MathF.BitDecrement((float)west),
            MathF.BitDecrement((float)south),
            MathF.BitIncrement((float)east),
            MathF.BitIncrement((float)north));

        public Box With(Box other) =>
            new(Math.Min(West, other.West), Math.Min(South, other.South), Math.Max(East, other.East), Math.Max(North, other.North));

        public bool Touches(Box other) => West <= other.East && other.West <= East && South <= other.North && other.South <= North;
    }
}
