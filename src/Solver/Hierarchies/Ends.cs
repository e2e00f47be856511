using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Hierarchies;

/// <summary>Where a route begins: at a node in some state, or else in mid-edge.</summary>
internal sealed record Outset(int Node, RouteState State)
{
    /// <summary>In mid-edge, the place on each direction of the road.</summary>
    public EdgePoint[] OnEdges { get; init; } = [];
}

/// <summary>Where a route ends: at a node, or else in mid-edge.</summary>
/// <param name="Node">The node.</param>
/// <param name="AdmitsLocalRoads">Whether the route may end on local roads at the node.</param>
internal sealed record Goal(int Node, bool AdmitsLocalRoads)
{
    /// <inheritdoc cref="Outset.OnEdges"/>
    public EdgePoint[] OnEdges { get; init; } = [];
}
