namespace VppWorker.Solver.Networks;

/// <summary>A route has local roads at its beginning, then other roads, then local roads at its end. Each part may be empty.</summary>
internal enum RoutePhase
{
    Leaving,
    Through,
    Arriving,
}

/// <summary>All that a route so far means for where it may go next.</summary>
/// <param name="LastEdge">The edge just driven, or <see cref="NoEdge"/> where the vehicle may head either way.</param>
/// <param name="Ban">A state of <see cref="TurnBans"/>.</param>
/// <param name="Phase">Which part of the route it is in.</param>
internal readonly record struct RouteState(int LastEdge, int Ban, RoutePhase Phase)
{
    public const int NoEdge = -1;

    public static RouteState Start(RoutePhase phase) => new(NoEdge, TurnBans.Free, phase);
}

/// <summary>Which edge may follow a route: no forbidden turn, no turning back but at a stop, and local roads only at its ends.</summary>
internal sealed class RouteRules(RoadNetwork network)
{
    private readonly Graph graph = network.Graph;
    private readonly TurnBans bans = new(network.Marks.ForbiddenTurns, network.EdgeCount);

    /// <summary>Null if the edge may not be driven next.</summary>
    public RouteState? After(RouteState state, int edge)
    {
        int ban = bans.After(state.Ban, edge);
        if (ban == TurnBans.Broken || (state.LastEdge != RouteState.NoEdge && TurnsBack(state.LastEdge, edge)))
            return null;
        if (network.IsLocal(edge))
            return new RouteState(edge, ban, state.Phase == RoutePhase.Leaving ? RoutePhase.Leaving : RoutePhase.Arriving);
        return state.Phase == RoutePhase.Arriving ? null : new RouteState(edge, ban, RoutePhase.Through);
    }

    /// <summary>Null if the edges may not be driven next.</summary>
    public RouteState? After(RouteState state, ReadOnlySpan<int> edges)
    {
        foreach (int edge in edges)
        {
            if (After(state, edge) is not { } next)
                return null;
            state = next;
        }

        return state;
    }

    /// <summary>The state after edges that have been driven, allowed or not.</summary>
    public RouteState AfterDriving(ReadOnlySpan<int> edges)
    {
        RouteState state = RouteState.Start(RoutePhase.Leaving);
        foreach (int edge in edges)
            state = After(state, edge) ?? After(RouteState.Start(RoutePhase.Leaving), edge).GetValueOrDefault();
        return state;
    }

    /// <summary>
    /// The states in which a route may start at a node, best first. A node that also lies on other roads is no part of the local ones: a
    /// trip leaves it by those only if it must.
    /// </summary>
    public RouteState[] StartsAt(int node) => HasBothKinds(graph.ArcsFrom(node))
        ? [RouteState.Start(RoutePhase.Through), RouteState.Start(RoutePhase.Leaving)]
        : [RouteState.Start(RoutePhase.Leaving)];

    /// <summary>
    /// The same for a vehicle under way. One that has come onto local roads may leave them again if it must. Only a network without rules
    /// may have sent it somewhere that it can leave in no other way than by turning back.
    /// </summary>
    public RouteState[] StartsAfter(ReadOnlySpan<int> cameBy)
    {
        RouteState state = AfterDriving(cameBy);
        return [state, network.RestrictsRoutes ? state with { Phase = RoutePhase.Leaving } : RouteState.Start(RoutePhase.Through)];
    }

    /// <summary>Whether a route may reach a node by way of local roads, best first. Here too it does so only if it must.</summary>
    public bool[] ArrivalsAt(int node) => HasBothKinds(graph.Reversed.ArcsFrom(node)) ? [false, true] : [true];

    /// <summary>Whether one edge may follow another, whatever came before.</summary>
    public bool AllowsTurn(int from, int to) =>
        !TurnsBack(from, to) && bans.After(bans.After(TurnBans.Free, from), to) != TurnBans.Broken;

    /// <summary>Whether the second edge leads straight back, at a node that has no room to turn.</summary>
    public bool TurnsBack(int from, int to) => graph.Head[to] == graph.Tail[from] && !network.IsStop(graph.Head[from]);

    /// <summary>Whether any of the arcs is on a local road, or else on another.</summary>
    public bool HasAny(ReadOnlySpan<Arc> arcs, bool local)
    {
        foreach (Arc arc in arcs)
        {
            if (network.IsLocal(arc.Edge) == local)
                return true;
        }

        return false;
    }

    private bool HasBothKinds(ReadOnlySpan<Arc> arcs) => HasAny(arcs, local: true) && HasAny(arcs, local: false);
}
