using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Model;

/// <summary>
/// When a vehicle is where: its route, its departure, its waits and its delays. Index i names both the route's i-th node and
/// the edge that starts there. A schedule of a route-only plan is not timed: all of it happens at the Unix epoch.
/// </summary>
internal sealed record Schedule(RoadNetwork Network, int Origin, int[] Edges)
{
    /// <summary>These are found on first use. A copy made by <c>with</c> starts without them.</summary>
    private long[]? leavingTimes, delayByEdge;

    private Schedule(Schedule original)
    {
        Network = original.Network;
        Origin = original.Origin;
        Edges = original.Edges;
        Skipped = original.Skipped;
        IsTimed = original.IsTimed;
        Departure = original.Departure;
        Waits = original.Waits;
        Delays = original.Delays;
    }

    /// <summary>The vehicle leaves from, and arrives at, these places in mid-edge rather than its first and last node.</summary>
    public Skipped Skipped { get; init; }

    /// <summary>The edges that are driven whole. Only on those can the vehicle be in a platoon.</summary>
    public Range WholeEdges
    {
        get
        {
            int first = Skipped.AtStart > 0 ? 1 : 0;
            return first..Math.Max(first, Edges.Length - (Skipped.AtEnd > 0 ? 1 : 0));
        }
    }

    public bool IsTimed { get; init; } = true;

    public DateTimeOffset Departure { get; init; } = DateTimeOffset.UnixEpoch;

    /// <summary>The waits at stops, in driving order.</summary>
    public IReadOnlyList<Wait> Waits { get; init; } = [];

    /// <summary>Extra time on edges, in driving order.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];

    public DateTimeOffset Arrival => LeavesNode(Edges.Length);

    public Cost RoadCost => RoadCostOf(..);

    /// <summary>For each node, when the vehicle leaves it, in Unix milliseconds. The last is the arrival.</summary>
    public ReadOnlySpan<long> LeavingTimes => leavingTimes ??= WalkRoute();

    /// <exception cref="ArgumentException">The route is not on the network.</exception>
    public static Schedule Of(RoadNetwork network, PlannedTrip trip) =>
        Of(network, trip.Nodes, trip.Departure, trip.Waits) with
        {
            Delays = trip.Delays,
            Skipped = new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd),
        };

    /// <exception cref="ArgumentException">The route is not on the network.</exception>
    public static Schedule Of(RoadNetwork network, PublishedTrip trip) =>
        Of(network, trip.Nodes, trip.Departure, trip.Waits) with
        {
            Delays = trip.Delays,
            Skipped = new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd),
        };

    /// <summary>The route that a trip would drive alone. It has the same ends, but may pass them in the other direction.</summary>
    public static Schedule SoloRouteOf(RoadNetwork network, PlannedTrip trip)
    {
        IReadOnlyList<string> nodes = trip.SoloNodes ?? trip.Nodes;
        return Of(network, nodes, trip.Departure, waits: []) with
        {
            Skipped = new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd).OnOtherRoute(trip.Nodes, nodes),
        };
    }

    public int NodeAt(int index) => index == 0 ? Origin : Network.Graph.Head[Edges[index - 1]];

    /// <summary>Whether the vehicle waits on its way at the node with this index.</summary>
    public bool HasWaitAt(int index) => LeavingTimes[index] > ReachingTime(index);

    public bool IsStopAt(int index) => index < Edges.Length && Network.IsStop(NodeAt(index));

    /// <summary>The id of the node at an index. For an end in mid-edge, it is that of the nearer node.</summary>
    public string PlaceAt(int index) => Network.IdOf(NodeAt(Skipped.NearestTo(index, Edges.Length)));

    /// <summary>The ids of the nodes of some edges, both ends included.</summary>
    public string[] NodesOf(Range edges) => Network.NodesAlong(NodeAt(edges.Start.GetOffset(Edges.Length)), Edges.AsSpan(edges));

    public Cost RoadCostOf(Range edges) => new(Skipped.Sum(Network.Graph.Cost, Edges, edges));

    public Distance LengthOf(Range edges) => new(Skipped.Sum(Network.Lengths, Edges, edges));

    /// <summary>The time at the wheel on some edges, without the waits between them.</summary>
    public TimeSpan DrivingTimeOf(Range edges)
    {
        (int first, int count) = edges.GetOffsetAndLength(Edges.Length);
        long milliseconds = 0;
        for (int index = first; index < first + count; index++)
            milliseconds += MillisecondsOn(index);
        return TimeSpan.FromMilliseconds(milliseconds);
    }

    public DateTimeOffset LeavesNode(int index) => DateTimeOffset.FromUnixTimeMilliseconds(LeavingTimes[index]);

    /// <summary>When the vehicle gets to a node, before any wait there. For the origin, that is the departure.</summary>
    public DateTimeOffset ReachesNode(int index) => DateTimeOffset.FromUnixTimeMilliseconds(ReachingTime(index));

    /// <summary>The same in Unix milliseconds.</summary>
    public long ReachingTime(int index) => index == 0 ? LeavingTimes[0] : LeavingTimes[index - 1] + MillisecondsOn(index - 1);

    /// <summary>How many edges the vehicle has driven to their end by then.</summary>
    public int EdgesDrivenBy(DateTimeOffset time)
    {
        int driven = 0;
        while (driven < Edges.Length && LeavesNode(driven) < time && ReachesNode(driven + 1) <= time)
            driven++;
        return driven;
    }

    public Schedule LaterBy(TimeSpan time) => time == TimeSpan.Zero ? this : this with { Departure = Departure + time };

    private static Schedule Of(RoadNetwork network, IReadOnlyList<string> nodes, DateTimeOffset? departure, IReadOnlyList<Wait> waits)
    {
        int[] edges = network.EdgesAlong(nodes);
        if (!network.TryFindNode(nodes[0], out int origin))
            throw new ArgumentException($"The network has no node '{nodes[0]}'.", nameof(nodes));
        return new Schedule(network, origin, edges)
        {
            IsTimed = departure is not null,
            Departure = departure ?? DateTimeOffset.UnixEpoch,
            Waits = waits,
        };
    }

    public long MillisecondsOn(int index) => UsualMillisecondsOn(index) + (Delays.Count == 0 ? 0 : (delayByEdge ??= SumDelays())[index]);

    /// <summary>What the network says of the edge at an index.</summary>
    public long UsualMillisecondsOn(int index) => IsTimed ? Skipped.WeightAt(Network.Graph.Duration, Edges, index) : 0;

    private long[] SumDelays()
    {
        long[] sums = new long[Edges.Length];
        foreach (Delay delay in Delays.Where(delay => delay.RouteIndex >= 0 && delay.RouteIndex < Edges.Length))
            sums[delay.RouteIndex] += Units.ToMilliseconds(delay.Duration);
        return sums;
    }

    private long[] WalkRoute()
    {
        long[] times = new long[Edges.Length + 1];
        foreach (Wait wait in Waits)
        {
            if (wait.RouteIndex <= 0 || wait.RouteIndex >= Edges.Length || wait.Duration < TimeSpan.Zero)
                throw new ArgumentException($"A wait of {wait.Duration} at index {wait.RouteIndex} does not fit the route.");
            times[wait.RouteIndex] += Units.ToMilliseconds(wait.Duration);
        }

        times[0] = Departure.ToUnixTimeMilliseconds();
        for (int index = 1; index < times.Length; index++)
            times[index] += times[index - 1] + MillisecondsOn(index - 1);
        return times;
    }
}
