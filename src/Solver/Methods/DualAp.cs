using VppWorker.Solver.Methods.Merging;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods;

/// <summary>
/// AP with equations 5 and 6. A pair of groups chooses a meeting node w and a parting node u. The pair with the largest c2 - c1 merges
/// into one trip from w to u, until no pair gains.
/// </summary>
internal static class DualAp
{
    /// <summary>Each leg's edges. Every leg must have a route.</summary>
    public static int[][] Route(Graph graph, IReadOnlyList<Leg> legs, double eta, Workers workers = default) =>
        Solve(graph, legs, eta, workers).Routes;

    public static Solution Solve(Graph graph, IReadOnlyList<Leg> legs, double eta, Workers workers = default)
    {
        var rates = new Rates(eta);
        var pairs = new PairQueue(graph, rates, legs, workers);
        List<DualGroup> groups = pairs.Groups;
        double cost = 0;
        foreach (DualGroup trip in groups)
            cost += Rates.Alone * trip.Direct;

        int?[] mergedInto = new int?[2 * legs.Count];
        while (pairs.TakeBest() is { } best)
        {
            cost -= best.Gain;
            mergedInto[best.First] = groups.Count;
            mergedInto[best.Second] = groups.Count;
            pairs.Add(best.Shared, groups[best.First].Vehicles + groups[best.Second].Vehicles);
        }

        // A group is newer than its parts, so going backwards finds its route before theirs.
        int[][] routes = new int[groups.Count][];
        for (int index = groups.Count - 1; index >= 0; index--)
        {
            DualGroup group = groups[index];
            if (mergedInto[index] is int next)
            {
                Leg shared = groups[next].Leg;
                routes[index] = [.. group.PathTo(graph, shared.Origin), .. routes[next], .. group.PathFrom(graph, shared.Destination)];
            }
            else
            {
                routes[index] = [.. group.PathTo(graph, group.Leg.Destination)];
            }
        }

        return new Solution(routes[..legs.Count], cost);
    }
}
