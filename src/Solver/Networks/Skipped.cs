namespace VppWorker.Solver.Networks;

/// <summary>The shares of its first and last edge that a route does not drive. On a route of one edge they add up to at most 1.</summary>
internal readonly record struct Skipped(double AtStart, double AtEnd)
{
    /// <summary>The index of the node that stands for one of a route. For an end in mid-edge, it is the nearer one.</summary>
    public int NearestTo(int index, int edgeCount) =>
        index == 0 && AtStart > 0.5 ? 1 : index == edgeCount && AtEnd >= 0.5 ? edgeCount - 1 : index;

    /// <summary>What another route between the same ends skips. It may pass them in the other direction.</summary>
    public Skipped OnOtherRoute(IReadOnlyList<string> own, IReadOnlyList<string> other) => new(
        AtStart == 0 || other[0] == own[0] ? AtStart : 1 - AtStart,
        AtEnd == 0 || other[^1] == own[^1] ? AtEnd : 1 - AtEnd);

    /// <summary>What is driven of the weight of the edge at an index of a route.</summary>
    public long WeightAt(ReadOnlySpan<long> weights, ReadOnlySpan<int> route, int index)
    {
        long whole = weights[route[index]];
        long before = index == 0 ? (long)Math.Round(whole * AtStart) : 0;
        long after = index == route.Length - 1 ? (long)Math.Round(whole * AtEnd) : 0;
        return Math.Max(0, whole - before - after);
    }

    /// <summary>What is driven of the weights of some of a route's edges.</summary>
    public long Sum(ReadOnlySpan<long> weights, ReadOnlySpan<int> route, Range edges)
    {
        if (this == default)
            return Graph.Sum(weights, route[edges]);
        (int first, int count) = edges.GetOffsetAndLength(route.Length);
        long sum = 0;
        for (int index = first; index < first + count; index++)
            sum += WeightAt(weights, route, index);
        return sum;
    }
}
