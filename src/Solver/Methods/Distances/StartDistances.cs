using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Distances;

/// <summary>What a search from where a trip starts found: every distance, and the nodes nearest first.</summary>
internal sealed class StartDistances(PathSearch grown)
{
    private readonly int[] nearestFirst = [.. grown.Settled];

    public long[] Distance { get; } = [.. grown.Distance];

    public ReadOnlySpan<int> NearestFirst => nearestFirst;

    /// <summary>
    /// The nodes that the trip can pass in an optimum to one of some ends, nearest first. It drives no further than its cheapest route
    /// over eta, or it would do better alone. The search, on the reversed graph, is only borrowed.
    /// </summary>
    public List<int> CorridorTo(ReadOnlySpan<int> ends, Rates rates, PathSearch backward)
    {
        long longest = 0;
        foreach (int end in ends)
            longest = Math.Max(longest, rates.LongestUseful(Distance[end], vehicles: 1));

        // An end that allows a shorter route starts further out, so that one radius serves them all.
        backward.Clear();
        foreach (int end in ends)
            backward.AddRoot(end, longest - rates.LongestUseful(Distance[end], vehicles: 1));
        backward.GrowWithin(longest, beyond: Distance);

        List<int> corridor = new(backward.Settled.Count);
        foreach (int node in nearestFirst)
        {
            if (Distance[node] + backward.Distance[node] <= longest)
                corridor.Add(node);
        }

        return corridor;
    }
}
