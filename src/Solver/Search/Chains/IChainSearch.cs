using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search.Chains;

/// <summary>Finds a cheap placement for a trip that is out: a chain of other trips' slots, and lone stretches between them.</summary>
internal interface IChainSearch
{
    /// <summary>
    /// Draws a placement that adds less than a limit to the cost, with probability ∝ exp(−cost / temperature) among the best that reach
    /// the destination. Returns what it adds at most, or null if there is none.
    /// </summary>
    double? Find(SearchTrip trip, Corridor corridor, double limit, double temperature, Placement found);
}
