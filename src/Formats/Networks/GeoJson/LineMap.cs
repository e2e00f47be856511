using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>Lines whose vertices have no ids: two vertices are one if they agree to seven decimals, about a centimetre.</summary>
internal sealed class LineMap
{
    private const double StepsPerDegree = 1e7;

    /// <summary>A segment longer than this is a sketch, and gets no more vertices than one of this length.</summary>
    private const int MaxPartsPerSegment = 64;

    private readonly Dictionary<Position, int> vertexAt = [];
    private readonly Dictionary<int, string> names = [];
    private readonly HashSet<string> usedNames = new(StringComparer.Ordinal);

    public WayMap Map { get; } = new();

    /// <summary>The point at a share of the way from one point to another, the short way round the globe.</summary>
    public static Position Between(Position a, Position b, double share) =>
        new(Math.IEEERemainder(a.X + (share * Math.IEEERemainder(b.X - a.X, 360)), 360), a.Y + (share * (b.Y - a.Y)));

    public int VertexAt(Position position)
    {
        // A line that crosses the antimeridian is cut there, into one that ends at 180 and one that starts at -180.
        double lon = Math.Round(position.X * StepsPerDegree) / StepsPerDegree;
        double lat = Math.Round(position.Y * StepsPerDegree) / StepsPerDegree;
        position = new Position(lon == -180 ? 180 : lon + 0.0, lat + 0.0);
        if (!vertexAt.TryGetValue(position, out int vertex))
        {
            vertexAt.Add(position, vertex = Map.Positions.Count);
            Map.Positions.Add(position);
        }

        return vertex;
    }

    /// <summary>Gives a vertex the id that the file has for it, unless the vertex or the id is taken.</summary>
    public void Name(int vertex, string id)
    {
        if (!names.ContainsKey(vertex) && usedNames.Add(id))
            names.Add(vertex, id);
    }

    /// <summary>Such as N53.55E9.99: an id that stays the same when the file is edited elsewhere.</summary>
    public static string NameOf(Position at) => FormattableString.Invariant(
        $"{(at.Y < 0 ? 'S' : 'N')}{Math.Abs(at.Y):0.#######}{(at.X < 0 ? 'W' : 'E')}{Math.Abs(at.X):0.#######}");

    public string IdOf(int vertex) => names.GetValueOrDefault(vertex) ?? NameOf(Map.Positions[vertex]);

    /// <summary>Gives coarse lines the vertices that trips need to start along them.</summary>
    public void DivideLongSegments() => Insert((way, segment) =>
    {
        int a = Map.Ways[way].Vertices[segment], b = Map.Ways[way].Vertices[segment + 1];
        int parts = (int)Math.Min(MaxPartsPerSegment, Math.Ceiling(Map.MetresBetween(a, b) / WayMap.MaxEdgeMetres));
        if (parts <= 1)
            return [];

        // Going from the lower vertex gives a road that is drawn once for each direction the same points both times.
        Position low = Map.Positions[Math.Min(a, b)], high = Map.Positions[Math.Max(a, b)];
        return Enumerable.Range(1, parts - 1).Select(part => VertexAt(Between(low, high, (double)(a < b ? part : parts - part) / parts)));
    });

    /// <summary>Puts vertices into the ways: for each way and segment, those given, in order.</summary>
    public void Insert(Func<int, int, IEnumerable<int>> verticesWithin)
    {
        List<int> vertices = [];
        for (int way = 0; way < Map.Ways.Count; way++)
        {
            int[] old = Map.Ways[way].Vertices;
            vertices.Clear();
            vertices.Add(old[0]);
            for (int segment = 0; segment < old.Length - 1; segment++)
            {
                vertices.AddRange(verticesWithin(way, segment));
                vertices.Add(old[segment + 1]);
            }

            if (vertices.Count > old.Length)
                Map.Ways[way] = Map.Ways[way] with { Vertices = [.. vertices] };
        }
    }
}
