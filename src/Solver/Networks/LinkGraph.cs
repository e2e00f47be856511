namespace VppWorker.Solver.Networks;

/// <summary>
/// The graph on which trips are routed. Each link drives one of the <see cref="RoadChains"/>, or a part of an edge. In a plain one, each
/// chain is one link. Otherwise a node may have several junctions, which differ in the ways on that they allow, and a chain several links.
/// </summary>
internal sealed class LinkGraph
{
    private const int NoLink = -1;

    private readonly RoadChains chains;
    private readonly LinkLayout layout;
    private readonly int[] partEdges;
    private readonly int[] firstLinkOfChain;

    /// <summary>The plain graph.</summary>
    /// <param name="roads">The network's edges.</param>
    /// <param name="kept">The nodes that must be junctions.</param>
    /// <param name="priceOfDriving">What each millisecond on a link adds to its cost.</param>
    public LinkGraph(Graph roads, bool[] kept, double priceOfDriving = 0)
        : this(new RoadChains(new Excerpt(roads), kept, keepLoops: false), layout: null, priceOfDriving)
    {
    }

    /// <summary>The graph of a layout; without one, the plain graph.</summary>
    public LinkGraph(RoadChains chains, LinkLayout? layout, double priceOfDriving)
    {
        this.chains = chains;
        this.layout = layout ?? LinkLayout.Of(chains);
        IsPlain = layout is null;
        NodeOf = [.. this.layout.Node];
        partEdges = new int[this.layout.Parts.Count];
        for (int part = 0; part < partEdges.Length; part++)
            partEdges[part] = this.layout.Parts[part].Edge;
        firstLinkOfChain = new int[chains.Tail.Length];
        Array.Fill(firstLinkOfChain, NoLink);

        int count = this.layout.Tail.Count;
        long[] cost = new long[count];
        long[] duration = new long[count];
        bool[] closed = new bool[count];
        RoadCost = new long[count];
        OpenCost = new long[count];
        RoadOf = new int[count];
        for (int link = 0; link < count; link++)
        {
            duration[link] = Weigh(link);
            cost[link] = RoadCost[link] + (long)Math.Round(priceOfDriving * duration[link]);
            closed[link] = OpenCost[link] == 0;
        }

        Graph = new Graph(NodeOf.Length, this.layout.Tail.ToArray(), this.layout.Head.ToArray(), cost, duration, closed);
    }

    /// <summary>Its nodes are junctions and its edges are links.</summary>
    public Graph Graph { get; }

    public bool IsPlain { get; }

    /// <summary>Each link's cost without the price of time.</summary>
    public long[] RoadCost { get; }

    /// <summary>The part of each link's road cost that lies on edges open to platoons.</summary>
    public long[] OpenCost { get; }

    /// <summary>For each link, the first link of the same chain. Vehicles on links with the same one are on the same road.</summary>
    public int[] RoadOf { get; }

    /// <summary>For each junction, the network's node, or <see cref="LinkLayout.MidEdge"/>.</summary>
    public int[] NodeOf { get; }

    /// <summary>For each junction, the one of the plain graph at the same node; -1 in mid-edge.</summary>
    public int[] PlainJunctionOf => LazyInitializer.EnsureInitialized(
        ref field, () => Array.ConvertAll(NodeOf, node => node == LinkLayout.MidEdge ? -1 : chains.JunctionAt(node)));

    /// <summary>For each junction, whether it is at one of these nodes.</summary>
    public bool[] MarkJunctions(IEnumerable<int> nodes)
    {
        HashSet<int> wanted = [.. nodes];
        return wanted.Count == 0 ? new bool[NodeOf.Length] : Array.ConvertAll(NodeOf, wanted.Contains);
    }

    /// <summary>The first link of the chain that a route starts with, or -1 if it does not start with a whole chain that has one.</summary>
    public int FirstLinkOf(ReadOnlySpan<int> route) => chains.FirstChainOf(route) is >= 0 and int chain ? firstLinkOfChain[chain] : NoLink;

    /// <summary>The link from a junction that some edges start with, on their way to a destination; -1 if there is none.</summary>
    public int NextLinkOf(ReadOnlySpan<int> route, int junction, int destination)
    {
        foreach (Arc arc in Graph.ArcsFrom(junction))
        {
            ReadOnlySpan<int> edges = EdgesOf(arc.Edge);
            bool fits = edges.Length == route.Length ? arc.Head == destination : !Graph.ArcsFrom(arc.Head).IsEmpty;
            if (fits && route.StartsWith(edges))
                return arc.Edge;
        }

        return NoLink;
    }

    public ReadOnlySpan<int> EdgesOf(int link)
    {
        int stretch = layout.Stretch[link];
        return stretch >= 0 ? chains.EdgesOf(stretch) : partEdges.AsSpan(~stretch, 1);
    }

    public int[] Expand(ReadOnlySpan<int> links)
    {
        var route = new List<int>();
        foreach (int link in links)
            route.AddRange(EdgesOf(link));
        return [.. route];
    }

    public Skipped SkippedOn(ReadOnlySpan<int> links) =>
        links.IsEmpty ? default : new Skipped(SkippedOn(links[0]).AtStart, SkippedOn(links[^1]).AtEnd);

    private Skipped SkippedOn(int link) => layout.Stretch[link] >= 0 ? default : layout.Parts[~layout.Stretch[link]].Skipped;

    /// <summary>Fills in a link's road and its costs, and returns its duration.</summary>
    private long Weigh(int link)
    {
        Graph roads = chains.Roads;
        ReadOnlySpan<int> edges = EdgesOf(link);
        Skipped skipped = SkippedOn(link);
        RoadCost[link] = skipped.Sum(roads.Cost, edges, ..);
        RoadOf[link] = link;

        // Nobody is in a platoon on an edge that is driven in part.
        if (layout.Stretch[link] is >= 0 and int chain)
        {
            if (firstLinkOfChain[chain] == NoLink)
                firstLinkOfChain[chain] = link;
            RoadOf[link] = firstLinkOfChain[chain];
            foreach (int edge in edges)
                OpenCost[link] += roads.ClosedToPlatoons[edge] ? 0 : roads.Cost[edge];
        }

        return skipped.Sum(roads.Duration, edges, ..);
    }
}
