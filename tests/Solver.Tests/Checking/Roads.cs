using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>A network as plain dictionaries, searched by methods that share nothing with the solver.</summary>
internal sealed class Roads(RoadNetwork network)
{
    private readonly Dictionary<(string From, string To), Road> byEnds = Enumerable.Range(0, network.EdgeCount)
        .Select(network.RoadAt).ToDictionary(road => (network.IdOf(road.From), network.IdOf(road.To)));

    private readonly ILookup<string, string> heads = Enumerable.Range(0, network.EdgeCount)
        .Select(network.RoadAt).ToLookup(road => network.IdOf(road.From), road => network.IdOf(road.To));

    public IEnumerable<Road> Along(IReadOnlyList<string> nodes) => nodes.Zip(nodes.Skip(1)).Select(ends => byEnds[ends]);

    public IEnumerable<(string Head, Road Road)> From(string node) => heads[node].Select(head => (head, byEnds[(node, head)]));

    public bool IsStop(string id) => network.TryFindNode(id, out int node) && network.IsStop(node);

    public string? StopNameOf(string id) => network.TryFindNode(id, out int node) ? network.StopNameOf(node) : null;

    public double Cost(IReadOnlyList<string> nodes) => Along(nodes).Sum(road => road.Cost);

    public double Seconds(IEnumerable<string> nodes) => Along([.. nodes]).Sum(road => road.DurationSeconds);

    /// <summary>The cost and duration of every route that no other beats in both, cheapest first.</summary>
    public List<(double Cost, double Seconds)> Frontier(string origin, string destination)
    {
        var best = new Dictionary<string, List<(double Cost, double Seconds)>>();
        var queue = new PriorityQueue<string, (double Cost, double Seconds)>([(origin, (0, 0))]);
        while (queue.TryDequeue(out var node, out var at))
        {
            best.TryAdd(node, []);
            if (best[node].Exists(other => other.Seconds <= at.Seconds))
                continue;
            best[node].Add(at);
            foreach (var head in heads[node])
                queue.Enqueue(head, (at.Cost + byEnds[(node, head)].Cost, at.Seconds + byEnds[(node, head)].DurationSeconds));
        }

        return best.GetValueOrDefault(destination) ?? [];
    }

    public IEnumerable<string[]> SimpleRoutes(string[] start, string destination) => start[^1] == destination
        ? [start]
        : heads[start[^1]].Except(start).SelectMany(head => SimpleRoutes([.. start, head], destination));
}
