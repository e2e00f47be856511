namespace VppWorker.Formats.Networks.Stops;

/// <summary>How the vertices near a site are driven to from the through roads, and back, over slip roads and service roads.</summary>
internal sealed class SiteAccess
{
    private readonly Dictionary<int, Reached> fromRoads;
    private readonly Dictionary<int, Reached> toRoads;

    public SiteAccess(WayMap map, IEnumerable<Way> nearWays)
    {
        List<(int From, int To)> steps = [];
        HashSet<int> onThroughRoads = [];
        foreach ((int[] vertices, var use) in nearWays)
        {
            if (!use.Class.GivesAccess)
            {
                onThroughRoads.UnionWith(vertices);
                continue;
            }

            for (int i = 1; i < vertices.Length; i++)
            {
                if (use.Forward is not null)
                    steps.Add((vertices[i - 1], vertices[i]));
                if (use.Backward is not null)
                    steps.Add((vertices[i], vertices[i - 1]));
            }
        }

        fromRoads = Search(map, onThroughRoads, steps.ToLookup(step => step.From, step => step.To));
        toRoads = Search(map, onThroughRoads, steps.ToLookup(step => step.To, step => step.From));
    }

    /// <summary>The metres from a through road to the vertex and on to one: 0 on such a road, and null if there is no way.</summary>
    public double? DetourTo(int vertex) =>
        fromRoads.TryGetValue(vertex, out Reached? wayIn) && toRoads.TryGetValue(vertex, out Reached? wayOut)
            ? wayIn.Metres + wayOut.Metres
            : null;

    /// <summary>Where the shortest way to the vertex leaves a through road. The two sides of a motorway have different entrances.</summary>
    public int EntranceOf(int vertex) => fromRoads[vertex].Start;

    private static Dictionary<int, Reached> Search(WayMap map, HashSet<int> starts, ILookup<int, int> neighbours)
    {
        Dictionary<int, Reached> reached = starts.ToDictionary(vertex => vertex, vertex => new Reached(vertex, vertex, 0));
        var queue = new PriorityQueue<Reached, double>();
        foreach (int start in starts)
            Expand(reached[start]);
        while (queue.TryDequeue(out Reached? next, out _))
        {
            if (reached.TryAdd(next.Vertex, next))
                Expand(next);
        }

        return reached;

        void Expand(Reached at)
        {
            foreach (int neighbour in neighbours[at.Vertex].Where(neighbour => !reached.ContainsKey(neighbour)))
            {
                double metres = at.Metres + map.MetresBetween(at.Vertex, neighbour);
                queue.Enqueue(new Reached(neighbour, at.Start, metres), metres);
            }
        }
    }

    private sealed record Reached(int Vertex, int Start, double Metres);
}
