using VppWorker.Solver;

namespace VppWorker.Formats.Networks;

/// <summary>A ferry, or a road or barrier that the vehicle cannot pass, as the vertices that it would join.</summary>
/// <param name="Vertices">Its line.</param>
/// <param name="Cause">What a driver is told, such as "a weight limit of 7.5 t".</param>
internal sealed record Closure(int[] Vertices, string Cause)
{
    public const string Ferry = "a ferry";
}

/// <summary>Finds the pieces of a map's roads that a closure keeps from a larger piece.</summary>
internal static class CutOffPieces
{
    /// <summary>For each such piece, a vertex that an edge leads to, and the cause.</summary>
    public static Dictionary<int, string> Of(WayMap map, List<Way> ways)
    {
        var roads = new DisjointSets(map.Positions.Count);
        bool[] isOnRoad = new bool[map.Positions.Count];
        foreach (Way way in ways)
        {
            foreach (int vertex in way.Vertices)
            {
                roads.Unite(way.Vertices[0], vertex);
                isOnRoad[vertex] = true;
            }
        }

        Dictionary<int, Piece> pieces = [];
        foreach (Way way in ways)
        {
            int root = roads.Find(way.Vertices[0]);
            pieces.TryAdd(root, new Piece(way.Use.Forward is null ? way.Vertices[0] : way.Vertices[^1]));
            pieces[root].Metres += map.MetresBetween(way.Vertices[0], way.Vertices[^1]);
        }

        Dictionary<int, string> causes = [];
        foreach (Closure[] group in Touching(map.Closures, map.Positions.Count))
        {
            bool hasFerry = Array.Exists(group, closure => closure.Cause == Closure.Ferry);
            Dictionary<Piece, string> touched = [];
            foreach (Closure closure in group)
            {
                foreach (int vertex in closure.Vertices.Where(vertex => isOnRoad[vertex]))
                    touched.TryAdd(pieces[roads.Find(vertex)], hasFerry ? Closure.Ferry : closure.Cause);
            }

            Piece? largest = touched.Keys.MaxBy(piece => piece.Metres);
            foreach (Piece piece in touched.Keys.Where(piece => piece != largest))
                causes.TryAdd(piece.Head, touched[piece]);
        }

        return causes;
    }

    /// <summary>Closures that share vertices, as the ways of one closed road do.</summary>
    private static IEnumerable<Closure[]> Touching(List<Closure> closures, int vertexCount)
    {
        var sets = new DisjointSets(vertexCount);
        foreach (Closure closure in closures)
        {
            foreach (int vertex in closure.Vertices)
                sets.Unite(closure.Vertices[0], vertex);
        }

        return closures.Where(closure => closure.Vertices.Length > 1)
            .GroupBy(closure => sets.Find(closure.Vertices[0]))
            .Select(group => group.ToArray());
    }

    private sealed class Piece(int head)
    {
        public int Head => head;

        /// <summary>About the length of its roads.</summary>
        public double Metres { get; set; }
    }
}
