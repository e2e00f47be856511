namespace VppWorker.Solver.Networks;

/// <summary>
/// An immutable road network, safe to share between threads. Nodes and edges are numbered from 0, and at most one edge leads from
/// one node to another. Make one with <see cref="RoadNetworkBuilder"/>.
/// </summary>
public sealed class RoadNetwork : IPlacedGraph
{
    private readonly string[] nodeIds;
    private readonly Dictionary<string, int> nodeById;
    private readonly Position[] positions;
    private readonly long[] lengths;
    private readonly ReadOnlyMemory<Position>[]? bends;

    /// <summary>The nodes that are stops, each with its name or null.</summary>
    private readonly Dictionary<int, string?> stops;
    private readonly Dictionary<int, string> cutOffCauses;

    // Each is null where it is true of no edge.
    private readonly bool[]? isLocal;
    private readonly bool[]? closedToTripEnds;

    /// <summary>Each as its edges.</summary>
    private readonly List<int[]> forbiddenTurns = [];

    internal RoadNetwork(
        CoordinateSystem coordinates,
        string[] nodeIds,
        Dictionary<string, int> nodeById,
        Position[] positions,
        List<Road> roads,
        NetworkMarks marks)
    {
        Coordinates = coordinates;
        this.nodeIds = nodeIds;
        this.nodeById = nodeById;
        this.positions = positions;
        stops = marks.Stops;
        cutOffCauses = marks.CutOffCauses;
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
            if (road.IsLocal)
                (isLocal ??= new bool[roads.Count])[edge] = true;
            if (road.ClosedToTripEnds)
                (closedToTripEnds ??= new bool[roads.Count])[edge] = true;
        }

        Graph = new Graph(nodeIds.Length, tail, head, cost, duration, closed);
        ForbiddenTurns = marks.ForbiddenTurns.Count == 0 ? [] : KeepThoseOnRoads(marks.ForbiddenTurns);
    }

    /// <summary>How the positions are to be read.</summary>
    public CoordinateSystem Coordinates { get; }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => nodeIds.Length;

    /// <summary>The number of directed edges.</summary>
    public int EdgeCount => Graph.EdgeCount;

    /// <summary>The number of nodes at which a vehicle may wait.</summary>
    public int StopCount => stops.Count;

    /// <summary>The turns that no route may take, each as three or more node indexes in a row. They are distinct and sorted.</summary>
    public IReadOnlyList<IReadOnlyList<int>> ForbiddenTurns { get; }

    Graph IPlacedGraph.Graph => Graph;

    internal Graph Graph { get; }

    /// <summary>Whether any turn is forbidden or any road is local.</summary>
    internal bool RestrictsRoutes => forbiddenTurns.Count > 0 || isLocal is not null;

    internal long[] Lengths => lengths;

    internal IEnumerable<int> Stops => stops.Keys;

    // Many plans need none of these, so they are built on first use.
    internal EdgeIndex Index => LazyInitializer.EnsureInitialized(ref field, () => new EdgeIndex(this));

    internal RouteRules Rules => LazyInitializer.EnsureInitialized(ref field, () => new RouteRules(this, forbiddenTurns));

    internal RoadPieces Pieces => LazyInitializer.EnsureInitialized(ref field, () => new RoadPieces(this));

    internal StrongComponents Components => LazyInitializer.EnsureInitialized(ref field, () => new StrongComponents(Graph));

    /// <summary>The id of the node with this index.</summary>
    public string IdOf(int node) => nodeIds[node];

    /// <summary>The position of the node with this index.</summary>
    public Position PositionOf(int node) => positions[node];

    /// <summary>Whether a vehicle may wait at the node with this index.</summary>
    public bool IsStop(int node) => stops.ContainsKey(node);

    /// <summary>The name of the stop at the node with this index; null if it has none, or is no stop.</summary>
    public string? StopNameOf(int node) => stops.GetValueOrDefault(node);

    /// <summary>What keeps the roads around this node from the rest; null unless the node was marked as cut off.</summary>
    public string? CutOffCauseAt(int node) => cutOffCauses.GetValueOrDefault(node);

    /// <summary>Finds the index of the node with this id.</summary>
    public bool TryFindNode(string id, out int node) => nodeById.TryGetValue(id, out node);

    /// <summary>Finds the index of the edge from one node to another.</summary>
    public bool TryFindEdge(int from, int to, out int edge) => (edge = Graph.FindEdge(from, to)) >= 0;

    /// <summary>The edge with this index.</summary>
    public Road RoadAt(int edge) =>
        new(Graph.Tail[edge], Graph.Head[edge], lengths[edge] / 1000.0, Graph.Duration[edge] / 1000.0, Graph.Cost[edge] / 1000.0)
        {
            ClosedToPlatoons = Graph.ClosedToPlatoons[edge],
            IsLocal = IsLocal(edge),
            ClosedToTripEnds = IsClosedToTripEnds(edge),
            Bends = bends is null ? default : bends[edge],
        };

    /// <summary>The edges of a route that is given by its node ids.</summary>
    /// <exception cref="ArgumentException">The route is not on this network.</exception>
    public IEnumerable<Road> RoadsAlong(IReadOnlyList<string> nodes) => EdgesAlong(nodes).Select(RoadAt);

    /// <summary>The line that a route drives, bends included. It has at least two points, even if the route goes nowhere.</summary>
    /// <param name="nodes">The route's node ids.</param>
    /// <param name="skippedAtStart">The share of the first edge that is not driven.</param>
    /// <param name="skippedAtEnd">The share of the last edge that is not driven.</param>
    /// <exception cref="ArgumentException">The route is not on this network.</exception>
    public IReadOnlyList<Position> ShapeAlong(IReadOnlyList<string> nodes, double skippedAtStart, double skippedAtEnd)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        int[] edges = EdgesAlong(nodes);
        if (nodes.Count == 0 || !TryFindNode(nodes[0], out int origin))
            throw new ArgumentException("The route does not start at a node of the network.", nameof(nodes));
        if (edges.Length == 0)
            return [positions[origin], positions[origin]];

        List<Position> shape = LineOf(edges[0]).Part(skippedAtStart, edges.Length == 1 ? 1 - skippedAtEnd : 1);
        for (int index = 1; index < edges.Length - 1; index++)
        {
            Road road = RoadAt(edges[index]);
            shape.AddRange(road.Bends.Span);
            shape.Add(positions[road.To]);
        }

        if (edges.Length > 1)
            shape.AddRange(LineOf(edges[^1]).Part(0, 1 - skippedAtEnd).Skip(1));
        return shape;
    }

    internal bool IsLocal(int edge) => isLocal is not null && isLocal[edge];

    internal bool IsClosedToTripEnds(int edge) => closedToTripEnds is not null && closedToTripEnds[edge];

    internal double MetresOf(int edge) => lengths[edge] / 1000.0;

    internal EdgeLine LineOf(int edge)
    {
        Road road = RoadAt(edge);
        return new EdgeLine([positions[road.From], .. road.Bends.Span, positions[road.To]], Coordinates);
    }

    internal int[] EdgesAlong(IReadOnlyList<string> nodes)
    {
        if (!TryFindEdges(nodes, out int[] edges))
        {
            int missing = edges.Length;
            throw new ArgumentException($"The network has no edge from '{nodes[missing]}' to '{nodes[missing + 1]}'.", nameof(nodes));
        }

        return edges;
    }

    /// <summary>The edges of a route that is given by its node ids. Where one is missing, it returns false and those before it.</summary>
    internal bool TryFindEdges(IReadOnlyList<string> nodes, out int[] edges)
    {
        edges = new int[Math.Max(0, nodes.Count - 1)];
        for (int i = 0; i < edges.Length; i++)
        {
            if (!TryFindNode(nodes[i], out int from) || !TryFindNode(nodes[i + 1], out int to) || !TryFindEdge(from, to, out edges[i]))
            {
                edges = edges[..i];
                return false;
            }
        }

        return true;
    }

    internal string[] NodesAlong(int origin, ReadOnlySpan<int> edges)
    {
        string[] nodes = new string[edges.Length + 1];
        nodes[0] = nodeIds[origin];
        for (int i = 0; i < edges.Length; i++)
            nodes[i + 1] = nodeIds[Graph.Head[edges[i]]];
        return nodes;
    }

    private List<IReadOnlyList<int>> KeepThoseOnRoads(IReadOnlyList<int[]> turns)
    {
        List<int[]> sorted = [.. turns];
        sorted.Sort((a, b) => a.AsSpan().SequenceCompareTo(b));
        List<IReadOnlyList<int>> kept = [];
        int[] previous = [];
        foreach (int[] nodes in sorted)
        {
            int[] edges = new int[nodes.Length - 1];
            for (int i = 0; i < edges.Length; i++)
                edges[i] = Graph.FindEdge(nodes[i], nodes[i + 1]);
            if (edges.Contains(-1) || nodes.AsSpan().SequenceEqual(previous))
                continue;
            previous = nodes;
            kept.Add(Array.AsReadOnly(nodes));
            forbiddenTurns.Add(edges);
        }

        return kept;
    }
}
