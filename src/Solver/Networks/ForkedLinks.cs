namespace VppWorker.Solver.Networks;

/// <summary>
/// A <see cref="LinkGraph"/> for methods that let vehicles meet at nodes. Links of one road that start at different junctions and end at
/// the same one become a single edge, which a free turn leads to from each of those junctions. So vehicles can meet where the road begins.
/// Edge i is the turn onto link i, and the junctions keep their numbers.
/// </summary>
internal sealed class ForkedLinks : IPlacedGraph
{
    private readonly int linkCount;
    private readonly List<Position> positions = [];

    public ForkedLinks(RoadNetwork network, LinkGraph links)
    {
        Coordinates = network.Coordinates;
        Graph graph = links.Graph;
        linkCount = graph.EdgeCount;
        for (int junction = 0; junction < graph.NodeCount; junction++)
            positions.Add(PositionOf(junction, network, links));

        List<int> tail = [.. graph.Tail.Span];
        List<int> head = [.. graph.Head.Span];
        List<long> cost = [.. new long[linkCount]];
        Dictionary<(int Road, int Head), int> entranceOf = [];
        for (int link = 0; link < linkCount; link++)
        {
            (int Road, int Head) key = (links.RoadOf[link], graph.Head[link]);
            if (entranceOf.TryAdd(key, positions.Count))
            {
                tail.Add(positions.Count);
                head.Add(graph.Head[link]);
                cost.Add(links.RoadCost[link]);
                positions.Add(positions[graph.Tail[link]]);
            }

            head[link] = entranceOf[key];
        }

        Graph = new Graph(positions.Count, tail.ToArray(), head.ToArray(), cost.ToArray(), cost.ToArray(), new bool[tail.Count]);
    }

    public Graph Graph { get; }

    public CoordinateSystem Coordinates { get; }

    public int NodeCount => positions.Count;

    public Position PositionOf(int node) => positions[node];

    /// <summary>The links that a route on this graph drives.</summary>
    public int[] LinksOf(int[] route) => Array.FindAll(route, edge => edge < linkCount);

    private static Position PositionOf(int junction, RoadNetwork network, LinkGraph links)
    {
        if (links.NodeOf[junction] != LinkLayout.MidEdge)
            return network.PositionOf(links.NodeOf[junction]);
        if (links.Graph.ArcsFrom(junction) is [var first, ..])
            return network.LineOf(links.EdgesOf(first.Edge)[0]).At(links.SkippedOn([first.Edge]).AtStart);
        if (links.Graph.Reversed.ArcsFrom(junction) is [var last, ..])
            return network.LineOf(links.EdgesOf(last.Edge)[0]).At(1 - links.SkippedOn([last.Edge]).AtEnd);

        // No link reaches it, so its place does not matter.
        return default;
    }
}
