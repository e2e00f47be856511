using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods;

/// <summary>Trips to one node. Trips from one node are the same on the reversed graph.</summary>
internal sealed record CommonEnd(Graph Graph, int[] Starts, int End, bool IsReversed)
{
    /// <summary>Takes at least one leg.</summary>
    /// <exception cref="UnfitAlgorithmException">The legs share neither end.</exception>
    public static CommonEnd Of(Graph graph, IReadOnlyList<Leg> legs)
    {
        (int[] origins, int[] destinations) = Leg.EndsOf(legs);
        if (!destinations.ContainsAnyExcept(destinations[0]))
            return new CommonEnd(graph, origins, destinations[0], IsReversed: false);
        if (!origins.ContainsAnyExcept(origins[0]))
            return new CommonEnd(graph.Reversed, destinations, origins[0], IsReversed: true);

        int originCount = origins.Distinct().Count();
        int destinationCount = destinations.Distinct().Count();
        throw Limits.Unfit(
            $"needs one common destination or origin, and these trips have {destinationCount:N0} destinations and {originCount:N0} origins",
            legs.Count <= Limits.DualTrips ? "dual-ap or auto" : "auto");
    }

    /// <summary>Turns routes on <see cref="Graph"/> into routes in driving order.</summary>
    public Solution Finish(int[][] routes, double runningSum)
    {
        if (IsReversed)
            Array.ForEach(routes, Array.Reverse);
        return new Solution(routes, runningSum);
    }
}
