using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>A network as plain dictionaries, searched by methods that share nothing with the solver.</summary>
internal sealed class Roads(RoadNetwork network)
{
    private readonly Dictionary<(string From, string To), Road> byEnds = Enumerable.Range(0, network.EdgeCount)
        .Select(network.RoadAt).ToDictionary(road => (network.IdOf(road.From), network.IdOf(road.To)));

    private readonly ILookup<string, string> heads = Enumerable.Range(0, network.EdgeCount)
        .Select(network.RoadAt).ToLookup(road => network.IdOf(road.From), road => network.IdOf(road.To));

    private readonly string[][] forbiddenTurns = [.. network.ForbiddenTurns.Select(turn => turn.Select(network.IdOf).ToArray())];

    /// <summary>Whether any turn is forbidden or any road is local.</summary>
    public bool HasRules { get; } =
        network.ForbiddenTurns.Count > 0 || Enumerable.Range(0, network.EdgeCount).Any(edge => network.RoadAt(edge).IsLocal);

    /// <summary>The most nodes that a rule looks at.</summary>
    public int LongestTurn { get; } = network.ForbiddenTurns.Select(turn => turn.Count).Append(3).Max();

    public bool EndsWithForbiddenTurn(string[] nodes) => Array.Exists(forbiddenTurns, turn => nodes.AsSpan().EndsWith(turn));

    public IEnumerable<Road> Into(string node) => byEnds.Where(edge => edge.Key.To == node).Select(edge => edge.Value);

    /// <summary>The straight edges on which a point lies, with the share of each that comes before it.</summary>
    public IEnumerable<(string Tail, string Head, Road Road, double Share)> Through(Position point)
    {
        foreach (((string tail, string head), Road road) in byEnds)
        {
            if (ShareOf(point, tail, head) is { } share)
                yield return (tail, head, road, share);
        }
    }

    /// <summary>Null if the point is not on that edge.</summary>
    public double? ShareOf(Position point, string tail, string head)
    {
        Position from = network.PositionOf(byEnds[(tail, head)].From);
        Position to = network.PositionOf(byEnds[(tail, head)].To);
        double before = double.Hypot(point.X - from.X, point.Y - from.Y);
        double after = double.Hypot(to.X - point.X, to.Y - point.Y);
        double whole = double.Hypot(to.X - from.X, to.Y - from.Y);
        return before + after < whole + 1e-9 ? Math.Round(before / whole, 6) : null;
    }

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
