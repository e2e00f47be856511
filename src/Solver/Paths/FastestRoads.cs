using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>
/// The fastest way from node to node. With a hierarchy it keeps the <see cref="RouteRules"/>, and without one it takes any turn.
/// One thread owns it.
/// </summary>
internal sealed class FastestRoads(RoadNetwork network)
{
    private PathSearch Search => field ??= new PathSearch(network.Graph.ByDuration);

    /// <summary>The edges between two different nodes; null if there is no way.</summary>
    public int[]? Between(int from, int to)
    {
        if (network.Hierarchy is null)
        {
            Search.Start(from);
            return Search.GrowTo(to) < Units.Infinite ? [.. Enumerable.Reverse(Search.PathBackFrom(to))] : null;
        }

        var outset = new Outset(from, RouteState.Start(RoutePhase.Leaving));
        var roads = new GuidedRoads(network, outset, new Goal(to, AdmitsLocalRoads: true), priceOfDriving: 0);
        return roads.Fastest() is { } route ? roads.EdgesOf(route) : null;
    }
}
