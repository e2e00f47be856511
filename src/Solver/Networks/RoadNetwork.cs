namespace VppWorker.Solver.Networks;

/// <summary>
/// An immutable road network, safe to share between threads. Nodes and edges are numbered from 0, and at most one edge leads from
/// one node to another. Make one with <see cref="RoadNetworkBuilder"/>.
/// </summary>
public sealed class RoadNetwork
{
    private readonly string[] nodeIds;
    private readonly Dictionary<string, int> nodeById;
    private readonly Position[] positions;
    private readonly long[] lengths;
    private readonly ReadOnlyMemory<Position>[]? bends;

    /// <summary>The nodes that are stops, each with its name or null.</summary>
    private readonly Dictionary<int, string?> stops;

    internal RoadNetwork(
        CoordinateSystem coordinates,
        string[] nodeIds,
        Dictionary<string, int> nodeById,
        Position[] positions,
        List<Road> roads,
        Dictionary<int, string?> stops)
    {
        Coordinates = coordinates;
        this.nodeIds = nodeIds;
        this.nodeById = nodeById;
        this.positions = positions;
        this.stops = stops;
        int[] tail = new int[roads.Count];
        int[] head = new int[roads.Count];
        long[] cost = new long[roads.Count];
        long[] duration = new long[roads.Count];
        bool[] closed = new bool[roads.Count];
        lengths = new long[roads.Count];
        for (int edge = 0; edge < roads.Count; edge++)
        {
            Road road = roads[edge];
            tail[edge] = road.From;
            head[edge] = road.To;
            closed[edge] = road.ClosedToPlatoons;
            lengths[edge] = Units.ToThousandths(road.LengthMetres);
            cost[edge] = Units.ToThousandths(road.Cost);
            duration[edge] = Units.ToThousandths(road.DurationSeconds);
            if (!road.Bends.IsEmpty)
                (bends ??= new ReadOnlyMemory<Position>[roads.Count])[edge] = road.Bends;
        }

        Graph = new Graph(nodeIds.Length, tail, head, cost, duration, closed);
    }

    /// <summary>How the positions are to be read.</summary>
    public CoordinateSystem Coordinates { get; }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => nodeIds.Length;

    /// <summary>The number of directed edges.</summary>
    public int EdgeCount => Graph.EdgeCount;

    /// <summary>The number of nodes at which a vehicle may wait.</summary>
    public int StopCount => stops.Count;

    internal Graph Graph { get; }

    internal IEnumerable<int> Stops => stops.Keys;

    // Only trips given by coordinates need these two, so they are built on first use.
    internal NodeIndex Index => LazyInitializer.EnsureInitialized(ref field, () => new NodeIndex(this));

    internal StrongComponents Components => LazyInitializer.EnsureInitialized(ref field, () => new StrongComponents(Graph));

    /// <summary>The id of the node with this index.</summary>
    public string IdOf(int node) => nodeIds[node];

    /// <summary>The position of the node with this index.</summary>
    public Position PositionOf(int node) => positions[node];

    /// <summary>Whether a vehicle may wait at the node with this index.</summary>
    public bool IsStop(int node) => stops.ContainsKey(node);

    /// <summary>The name of the stop at the node with this index; null if it has none, or is no stop.</summary>
    public string? StopNameOf(int node) => stops.GetValueOrDefault(node);

    /// <summary>Finds the index of the node with this id.</summary>
    public bool TryFindNode(string id, out int node) => nodeById.TryGetValue(id, out node);

    /// <summary>Finds the index of the edge from one node to another.</summary>
    public bool TryFindEdge(int from, int to, out int edge) => (edge = Graph.FindEdge(from, to)) >= 0;

    /// <summary>The edge with this index.</summary>
    public Road RoadAt(int edge) =>
        new(Graph.Tail[edge], Graph.Head[edge], lengths[edge] / 1000.0, Graph.Duration[edge] / 1000.0, Graph.Cost[edge] / 1000.0)
        {
            ClosedToPlatoons = Graph.ClosedToPlatoons[edge],
            Bends = bends is null ? default : bends[edge],
        };

    /// <summary>The edges of a route that is given by its node ids.</summary>
    /// <exception cref="ArgumentException">The route is not on this network.</exception>
    public IEnumerable<Road> RoadsAlong(IReadOnlyList<string> nodes) => EdgesAlong(nodes).Select(RoadAt);

    internal int[] EdgesAlong(IReadOnlyList<string> nodes)
    {
        int[] edges = new int[Math.Max(0, nodes.Count - 1)];
        for (int i = 0; i < edges.Length; i++)
        {
            if (!TryFindNode(nodes[i], out int from) || !TryFindNode(nodes[i + 1], out int to) || !TryFindEdge(from, to, out edges[i]))
                throw new ArgumentException($"The network has no edge from '{nodes[i]}' to '{nodes[i + 1]}'.", nameof(nodes));
        }

        return edges;
    }

    internal string[] NodesAlong(int origin, ReadOnlySpan<int> edges)
    {
        string[] nodes = new string[edges.Length + 1];
        nodes[0] = nodeIds[origin];
        for (int i = 0; i < edges.Length; i++)
            nodes[i + 1] = nodeIds[Graph.Head[edges[i]]];
        return nodes;
    }

    internal long LengthOf(ReadOnlySpan<int> route) => Graph.Sum(lengths, route);
}
