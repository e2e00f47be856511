using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>
/// Collects nodes and roads into a <see cref="RoadNetwork"/>. Loops are dropped. Of parallel roads the cheapest is kept, and one that
/// is dearer but faster gets a node in its middle, so that a list of nodes names a route. A network's nodes and edges, added again in
/// the order of their indexes, give the same network.
/// </summary>
/// <param name="coordinates">How the positions are to be read.</param>
public sealed class RoadNetworkBuilder(CoordinateSystem coordinates)
{
    /// <summary>The largest length, duration or cost of one road. It keeps every sum far from overflow.</summary>
    private const double MaxWeight = 1e8;

    private readonly NodeIds.Builder nodeIds = new();
    private readonly Growing<Position> positions = new();
    private readonly Growing<RoadRow> roads = new();
    private readonly Growing<Position> bends = new();
    private readonly Dictionary<int, string?> stops = [];
    private readonly Dictionary<int, string?> cutOffCauses = [];
    private readonly List<int[]> forbiddenTurns = [];

    /// <summary>Adds a node unless its id is known, and returns its index. A known node keeps its first position.</summary>
    /// <exception cref="ArgumentException">The id is empty or the position is out of range.</exception>
    public int AddNode(ReadOnlySpan<char> id, Position position)
    {
        if (nodeIds.Find(id) is >= 0 and int known)
            return known;
        if (id.IsEmpty)
            throw new ArgumentException("A node needs an id.");
        if (!position.IsValidIn(coordinates))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"Node '{id.ToString()}' lies at ({position.X}, {position.Y}), which is out of range."));
        }

        nodeIds.Add(id);
        positions.Add(position);
        return positions.Count - 1;
    }

    /// <summary>The position of a node that was added.</summary>
    public Position PositionOf(int node) => positions[node];

    /// <summary>Makes a node a stop, where a vehicle may wait. A stop keeps the first name that it is given.</summary>
    /// <exception cref="ArgumentException">The node is unknown.</exception>
    public void MarkStop(int node, string? name = null)
    {
        if (node < 0 || node >= positions.Count)
            throw new ArgumentException($"Node {node} must be added before it is marked as a stop.");
        stops[node] = stops.GetValueOrDefault(node) ?? (string.IsNullOrWhiteSpace(name) ? null : name);
    }

    /// <summary>Adds a directed road between two nodes that were added.</summary>
    /// <exception cref="ArgumentException">A node is unknown, or a length, duration or cost is not between 0 and 100,000,000.</exception>
    public void AddRoad(Road road)
    {
        if (Math.Max(road.From, road.To) >= positions.Count || Math.Min(road.From, road.To) < 0)
            throw new ArgumentException($"A road from node {road.From} to node {road.To} needs both to be added first.");
        RequireWeight("length", road.LengthMetres);
        RequireWeight("duration", road.DurationSeconds);
        RequireWeight("cost", road.Cost);
        if (road.From == road.To)
            return;

        var range = new BendRange(bends.Count, road.Bends.Length);
        bends.Add(road.Bends.Span);
        roads.Add(new RoadRow(road.From, road.To, road.LengthMetres, road.DurationSeconds, road.Cost, range)
        {
            ClosedToPlatoons = road.ClosedToPlatoons,
            IsLocal = road.IsLocal,
            ClosedToTripEnds = road.ClosedToTripEnds,
        });
    }

    /// <summary>
    /// Forbids driving through three or more nodes in a row: a turn at one junction, or one that takes several. It is left out of the
    /// network if no roads join those nodes. Where any turn is forbidden or any road is local, routes turn back only at stops.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than three nodes, or one is unknown.</exception>
    public void ForbidTurn(ReadOnlySpan<int> nodes)
    {
        if (nodes.Length < 3 || nodes.ContainsAnyExceptInRange(0, positions.Count - 1) || positions.Count == 0)
            throw new ArgumentException("A forbidden turn needs three or more nodes that were added.");
        forbiddenTurns.Add([.. nodes]);
    }

    /// <summary>Records what keeps the roads around a node from the rest, such as "a ferry". A trip without a route is told.</summary>
    /// <exception cref="ArgumentException">The node is unknown, or the cause is empty.</exception>
    public void MarkCutOff(int node, string cause)
    {
        if (node < 0 || node >= positions.Count || string.IsNullOrWhiteSpace(cause))
            throw new ArgumentException($"Node {node} must be added, and a cause given, to mark it as cut off.");
        cutOffCauses[node] = cause;
    }

    /// <summary>Makes the network from what was added so far.</summary>
    public RoadNetwork Build()
    {
        int[] rows = ParallelRoads.Resolve(roads, SplitInTheMiddle);
        var graph = new Graph(
            positions.Count,
            Column(road => road.From),
            Column(road => road.To),
            Column(road => Units.ToThousandths(road.Cost)),
            Column(road => Units.ToThousandths(road.DurationSeconds)),
            Column(road => road.ClosedToPlatoons));
        var facts = new EdgeFacts(
            Column(road => Units.ToThousandths(road.LengthMetres)),
            Column(road => road.Bends),
            bends.Flat,
            IsLocal: default,
            Column(road => road.ClosedToTripEnds));
        var marks = new NetworkMarks(new(stops), new(cutOffCauses), NetworkMarks.TurnsOn(graph, forbiddenTurns));
        return new RoadNetwork(
            coordinates, nodeIds.Build(), positions.Span.ToArray(), graph, facts.WithLocal(Column(road => road.IsLocal)), marks);

        T[] Column<T>(Func<RoadRow, T> of) => Array.ConvertAll(rows, row => of(roads[row]));
    }

    /// <summary>The index of the node with this id, or -1.</summary>
    internal int FindNode(string id) => nodeIds.Find(id);

    private static void RequireWeight(string name, double value)
    {
        if (value is not (>= 0 and <= MaxWeight))
            throw new ArgumentException(FormattableString.Invariant($"A road's {name} must be between 0 and {MaxWeight:N0}, not {value}."));
    }

    private void SplitInTheMiddle(int row)
    {
        RoadRow road = roads[row];
        string stem = $"{nodeIds[road.From]}~{nodeIds[road.To]}", id = stem;
        for (int copy = 2; nodeIds.Find(id) >= 0; copy++)
            id = $"{stem}~{copy}";

        (int firstBend, int bendCount) = road.Bends;
        int before = bendCount / 2;
        int middle = AddNode(id, bendCount == 0 ? Midpoint(positions[road.From], positions[road.To]) : bends[firstBend + before]);
        ForbidTurnsThrough(road.From, middle, road.To);
        RoadRow first = road with
        {
            To = middle,
            LengthMetres = Half(road.LengthMetres),
            DurationSeconds = Half(road.DurationSeconds),
            Cost = Half(road.Cost),
            Bends = new BendRange(firstBend, before),
        };
        roads[row] = first;
        roads.Add(road with
        {
            From = middle,
            LengthMetres = road.LengthMetres - first.LengthMetres,
            DurationSeconds = road.DurationSeconds - first.DurationSeconds,
            Cost = road.Cost - first.Cost,
            Bends = bendCount == 0 ? default : new BendRange(firstBend + before + 1, bendCount - before - 1),
        });

        static double Half(double value) => Math.Floor(value * 500) / 1000;
    }

    /// <summary>A turn is named by its nodes, so it is forbidden on each of two parallel roads.</summary>
    private void ForbidTurnsThrough(int from, int middle, int to)
    {
        int count = forbiddenTurns.Count;
        for (int turn = 0; turn < count; turn++)
        {
            int[] nodes = forbiddenTurns[turn];
            if (nodes.AsSpan().IndexOf([from, to]) is >= 0 and int index)
                forbiddenTurns.Add([.. nodes[..(index + 1)], middle, .. nodes[(index + 1)..]]);
        }
    }

    private Position Midpoint(Position a, Position b) => coordinates == CoordinateSystem.Planar
        ? new Position((a.X + b.X) / 2, (a.Y + b.Y) / 2)
        : new Position(Position.WrapDegrees(a.X + (Position.WrapDegrees(b.X - a.X) / 2)), (a.Y + b.Y) / 2);
}
