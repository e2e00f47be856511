using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Admission;

/// <summary>The junctions between which a trip is routed.</summary>
internal sealed record RouteEnds(int Origin, int Destination);

/// <summary>
/// Lays out a graph in which every route obeys the <see cref="RouteRules"/>, so that no search needs to know them. A node gets a junction
/// for each state in which it can be reached. A destination gets a junction that no link leaves, and an origin in mid-edge one that no
/// link enters.
/// </summary>
internal sealed class TurnLayout
{
    private const int Phases = 3;

    private readonly Graph roads;
    private readonly RouteRules rules;
    private readonly RoadChains chains;

    /// <summary>The edges after which no route turns back; null for all.</summary>
    private readonly HashSet<int>? watched;

    private readonly Dictionary<long, int> junctionOf = [];
    private readonly List<Visit> visits = [];
    private readonly Dictionary<SpotKey, int[]> origins = [];
    private readonly Dictionary<SpotKey, int[]> destinations = [];
    private readonly HashSet<RouteEnds> joinedDirectly = [];

    /// <summary>By node, the destinations there, and those on the edges that leave it.</summary>
    private readonly Dictionary<int, List<NodeEnd>> endsAt = [];
    private readonly Dictionary<int, List<EdgeEnd>> endsAfter = [];

    /// <param name="network">The roads and their rules.</param>
    /// <param name="chains">Chains that end at each trip's nodes, and at both ends of its edges.</param>
    /// <param name="trips">The trips.</param>
    /// <param name="neverTurnsBack">
    /// False forbids turning back only next to the trips' ends. That needs far fewer junctions, and is enough where nothing else could
    /// make a route want to.
    /// </param>
    public TurnLayout(RoadNetwork network, RoadChains chains, IReadOnlyList<PlacedTrip> trips, bool neverTurnsBack)
    {
        this.chains = chains;
        roads = network.Graph;
        rules = network.Rules;
        watched = neverTurnsBack ? null : EdgesAtEnds(trips);

        // Destinations come first, since each link that reaches one gets a copy that ends there.
        foreach (PlacedTrip trip in trips)
            DestinationsOf(trip.Destination);
        Trips = [.. trips.Select(trip => trip with { Ends = EndsOf(trip) })];
        for (int next = 0; next < visits.Count; next++)
            AddLinksFrom(visits[next]);
    }

    public LinkLayout Layout { get; } = new();

    /// <summary>The trips with their <see cref="PlacedTrip.Ends"/>.</summary>
    public List<PlacedTrip> Trips { get; }

    private static void Append<T>(Dictionary<int, List<T>> lists, int node, T item)
    {
        lists.TryAdd(node, []);
        lists[node].Add(item);
    }

    private HashSet<int> EdgesAtEnds(IReadOnlyList<PlacedTrip> trips)
    {
        HashSet<int> edges = [];
        foreach (PlacedTrip trip in trips)
        {
            edges.UnionWith(trip.CameBy.TakeLast(1));
            foreach (EdgePoint point in trip.Origin.OnEdges)
                edges.Add(point.Edge);
            foreach (EdgePoint point in trip.Destination.OnEdges)
                edges.Add(roads.FindEdge(roads.Head[point.Edge], roads.Tail[point.Edge]));
        }

        return edges;
    }

    private RouteEnds[] EndsOf(PlacedTrip trip)
    {
        int[] from = trip.CameBy.Length > 0 ? OriginsUnderWay(trip) : OriginsOf(trip.Origin);
        int[] to = DestinationsOf(trip.Destination);
        RouteEnds[] ends = [.. from.SelectMany(_ => to, (origin, destination) => new RouteEnds(origin, destination))];
        if (trip.Origin.IsMidEdge && joinedDirectly.Add(ends[0]))
        {
            foreach (EdgePart part in trip.Origin.PartsLeadingTo(trip.Destination))
                Layout.AddLink(ends[0].Origin, ends[0].Destination, Layout.AddPart(part));
        }

        return ends;
    }

    private int[] OriginsUnderWay(PlacedTrip trip) =>
        [.. rules.StartsAfter(trip.CameBy).Select(state => JunctionOf(trip.Origin.Node, state)).Distinct()];

    private int[] OriginsOf(Spot spot)
    {
        if (origins.TryGetValue(spot.Key, out int[]? known))
            return known;

        int[] junctions = spot.IsMidEdge
            ? [AddOrigin(spot.OnEdges)]
            : Array.ConvertAll(rules.StartsAt(spot.Node), state => JunctionOf(spot.Node, state));
        origins.Add(spot.Key, junctions);
        return junctions;
    }

    private int AddOrigin(EdgePoint[] points)
    {
        int origin = Layout.AddJunction(LinkLayout.MidEdge);
        foreach ((int edge, double share) in points)
        {
            RouteState state = rules.AfterDriving([edge]);
            AddLinks(origin, roads.Head[edge], state, Layout.AddPart(new EdgePart(edge, new Skipped(share, 0))));
        }

        return origin;
    }

    private int[] DestinationsOf(Spot spot)
    {
        if (destinations.TryGetValue(spot.Key, out int[]? known))
            return known;

        int[] junctions = spot.IsMidEdge
            ? [AddDestination(spot.OnEdges)]
            : Array.ConvertAll(rules.ArrivalsAt(spot.Node), admitsLocalRoads => AddDestination(spot.Node, admitsLocalRoads));
        destinations.Add(spot.Key, junctions);
        return junctions;
    }

    private int AddDestination(int node, bool admitsLocalRoads)
    {
        int destination = Layout.AddJunction(node);
        Append(endsAt, node, new NodeEnd(destination, admitsLocalRoads));
        return destination;
    }

    private int AddDestination(EdgePoint[] points)
    {
        int destination = Layout.AddJunction(LinkLayout.MidEdge);
        foreach ((int edge, double share) in points)
        {
            int stretch = Layout.AddPart(new EdgePart(edge, new Skipped(0, Spot.Rounded(1 - share))));
            Append(endsAfter, roads.Tail[edge], new EdgeEnd(destination, edge, stretch));
        }

        return destination;
    }

    private void AddLinksFrom(Visit visit)
    {
        int node = Layout.Node[visit.Junction];
        (int first, int end) = chains.ChainsFrom(chains.JunctionAt(node));
        for (int chain = first; chain < end; chain++)
        {
            if (rules.After(visit.State, chains.EdgesOf(chain)) is { } state)
                AddLinks(visit.Junction, chains.Node[chains.Head[chain]], state, chain);
        }

        if (!endsAfter.TryGetValue(node, out List<EdgeEnd>? ends))
            return;
        foreach (EdgeEnd edgeEnd in ends)
        {
            if (rules.After(visit.State, edgeEnd.Edge) is not null)
                Layout.AddLink(visit.Junction, edgeEnd.Junction, edgeEnd.Stretch);
        }
    }

    /// <summary>Adds a stretch that reaches a node in a state: once to drive on, and once for each destination there.</summary>
    private void AddLinks(int tail, int node, RouteState state, int stretch)
    {
        bool isArriving = state.Phase == RoutePhase.Arriving;
        if (!isArriving || rules.HasAny(roads.ArcsFrom(node), local: true))
            Layout.AddLink(tail, JunctionOf(node, state), stretch);
        if (!endsAt.TryGetValue(node, out List<NodeEnd>? ends))
            return;
        foreach (NodeEnd end in ends)
        {
            if (end.AdmitsLocalRoads || !isArriving)
                Layout.AddLink(tail, end.Junction, stretch);
        }
    }

    /// <summary>States that allow the same ways on share a junction. So where two one-way roads merge, there is just one.</summary>
    private int JunctionOf(int node, RouteState state)
    {
        if (state.LastEdge != RouteState.NoEdge && !CouldTurnBackAfter(state.LastEdge))
            state = state with { LastEdge = RouteState.NoEdge };
        if (state.Phase == RoutePhase.Leaving && !rules.HasAny(roads.ArcsFrom(node), local: true))
            state = state with { Phase = RoutePhase.Through };

        // A ban that has begun implies its last edge, and an edge its node.
        long place = node;
        if (state.Ban != TurnBans.Free)
            place = (long)roads.NodeCount + roads.EdgeCount + state.Ban;
        else if (state.LastEdge != RouteState.NoEdge)
            place = (long)roads.NodeCount + state.LastEdge;

        long key = (Phases * place) + (int)state.Phase;
        if (junctionOf.TryGetValue(key, out int known))
            return known;
        int junction = Layout.AddJunction(node);
        junctionOf.Add(key, junction);
        visits.Add(new Visit(junction, state));
        return junction;
    }

    private bool CouldTurnBackAfter(int edge) =>
        (watched is null || watched.Contains(edge))
        && roads.FindEdge(roads.Head[edge], roads.Tail[edge]) is >= 0 and int back
        && rules.TurnsBack(edge, back);

    private readonly record struct Visit(int Junction, RouteState State);

    private sealed record NodeEnd(int Junction, bool AdmitsLocalRoads);

    private sealed record EdgeEnd(int Junction, int Edge, int Stretch);
}
