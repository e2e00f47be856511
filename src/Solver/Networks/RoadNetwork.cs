using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>
/// An immutable road network, safe to share between threads. Nodes and edges are numbered from 0, and at most one edge leads from
/// one node to another. Make one with <see cref="RoadNetworkBuilder"/>.
/// </summary>
public sealed class RoadNetwork : IPlacedGraph
{
    private readonly Flat<Position> positions;

    internal RoadNetwork(
        CoordinateSystem coordinates, NodeIds ids, Flat<Position> positions, Graph graph, EdgeFacts facts, NetworkMarks marks)
    {
        Coordinates = coordinates;
        Ids = ids;
        this.positions = positions;
        Graph = graph;
        Facts = facts;
        Marks = marks;
    }

    /// <summary>Opens a network that <see cref="Write"/> has stored. It goes on reading the tables.</summary>
    internal RoadNetwork(ITableReader tables)
    {
        Coordinates = tables.Read<bool>("planar")[0] ? CoordinateSystem.Planar : CoordinateSystem.Geographic;
        Ids = new NodeIds(tables);
        positions = tables.Read<Position>("node.position");
        Graph = new Graph(tables);
        Facts = EdgeFacts.Read(tables);
        Marks = NetworkMarks.Read(tables);
        Hierarchy = Hierarchy.Read(tables);
        Pieces = new RoadPieces(this, tables);
        if (Coordinates == CoordinateSystem.Geographic)
            Index = new EdgeIndex(this, tables);
    }

    /// <summary>How the positions are to be read.</summary>
    public CoordinateSystem Coordinates { get; }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => Ids.Count;

    /// <summary>The number of directed edges.</summary>
    public int EdgeCount => Graph.EdgeCount;

    /// <summary>The number of nodes at which a vehicle may wait.</summary>
    public int StopCount => Marks.Stops.Count;

    /// <summary>The turns that no route may take, each as three or more node indexes in a row. They are distinct and sorted.</summary>
    public IReadOnlyList<IReadOnlyList<int>> ForbiddenTurns => field ??= NodesOfForbiddenTurns();

    Graph IPlacedGraph.Graph => Graph;

    internal Graph Graph { get; }

    /// <summary>Whether any turn is forbidden or any road is local.</summary>
    internal bool RestrictsRoutes => Marks.ForbiddenTurns.Count > 0 || !Facts.IsLocal.IsEmpty;

    internal NodeIds Ids { get; }

    internal EdgeFacts Facts { get; }

    internal NetworkMarks Marks { get; }

    /// <summary>Null unless the network was prepared with one.</summary>
    internal Hierarchy? Hierarchy { get; private init; }

    internal Flat<long> Lengths => Facts.Lengths;

    internal IEnumerable<int> Stops => Marks.Stops.Keys;

    // Many plans need none of these, so they are built on first use.
    internal EdgeIndex Index
    {
        get => LazyInitializer.EnsureInitialized(ref field, () => new EdgeIndex(this));
        private init;
    }

    internal RoadPieces Pieces
    {
        get => LazyInitializer.EnsureInitialized(ref field, () => new RoadPieces(this));
        private init;
    }

    internal RouteRules Rules => LazyInitializer.EnsureInitialized(ref field, () => new RouteRules(this));

    internal StrongComponents Components => LazyInitializer.EnsureInitialized(ref field, () => new StrongComponents(Graph));

    /// <summary>The id of the node with this index.</summary>
    public string IdOf(int node) => Ids[node];

    /// <summary>The position of the node with this index.</summary>
    public Position PositionOf(int node) => positions[node];

    /// <summary>Whether a vehicle may wait at the node with this index.</summary>
    public bool IsStop(int node) => Marks.Stops.ContainsKey(node);

    /// <summary>The name of the stop at the node with this index; null if it has none, or is no stop.</summary>
    public string? StopNameOf(int node) => Marks.Stops.GetValueOrDefault(node);

    /// <summary>What keeps the roads around this node from the rest; null unless the node was marked as cut off.</summary>
    public string? CutOffCauseAt(int node) => Marks.CutOffCauses.GetValueOrDefault(node);

    /// <summary>Finds the index of the node with this id.</summary>
    public bool TryFindNode(string id, out int node)
    {
        ArgumentNullException.ThrowIfNull(id);
        int found = Ids.Find(id);
        node = Math.Max(0, found);
        return found >= 0;
    }

    /// <summary>Finds the index of the edge from one node to another.</summary>
    public bool TryFindEdge(int from, int to, out int edge) => (edge = Graph.FindEdge(from, to)) >= 0;

    /// <summary>The edge with this index.</summary>
    public Road RoadAt(int edge) =>
        new(Graph.Tail[edge], Graph.Head[edge], Lengths[edge] / 1000.0, Graph.Duration[edge] / 1000.0, Graph.Cost[edge] / 1000.0)
        {
            ClosedToPlatoons = Graph.ClosedToPlatoons[edge],
            IsLocal = IsLocal(edge),
            ClosedToTripEnds = IsClosedToTripEnds(edge),
            Bends = Facts.BendsOf(edge),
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

    internal bool IsLocal(int edge) => !Facts.IsLocal.IsEmpty && Facts.IsLocal[edge];

    internal bool IsClosedToTripEnds(int edge) => Facts.ClosedToTripEnds[edge];

    internal double MetresOf(int edge) => Lengths[edge] / 1000.0;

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
        nodes[0] = Ids[origin];
        for (int i = 0; i < edges.Length; i++)
            nodes[i + 1] = Ids[Graph.Head[edges[i]]];
        return nodes;
    }

    /// <summary>The same roads under other rules.</summary>
    internal RoadNetwork With(EdgeFacts facts, NetworkMarks marks) => new(Coordinates, Ids, positions, Graph, facts, marks);

    internal RoadNetwork With(Hierarchy hierarchy) => new(Coordinates, Ids, positions, Graph, Facts, Marks) { Hierarchy = hierarchy };

    internal void Write(ITableWriter tables)
    {
        tables.Write<bool>("planar", new[] { Coordinates == CoordinateSystem.Planar });
        Ids.Write(tables);
        tables.Write("node.position", positions);
        Graph.Write(tables);
        Facts.Write(tables);
        Marks.Write(tables);
        Hierarchy?.Write(tables);
        Pieces.Write(tables);
        if (Coordinates == CoordinateSystem.Geographic)
            Index.Write(tables);
    }

    private List<IReadOnlyList<int>> NodesOfForbiddenTurns()
    {
        List<IReadOnlyList<int>> turns = [];
        for (int turn = 0; turn < Marks.ForbiddenTurns.Count; turn++)
        {
            int[] edges = [.. Marks.ForbiddenTurns[turn]];
            turns.Add([Graph.Tail[edges[0]], .. edges.Select(edge => Graph.Head[edge])]);
        }

        return turns;
    }
}
