using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Trips;

/// <summary>What sets a trip that is planned again apart from a new one.</summary>
internal sealed record Replanning
{
    /// <summary>
    /// The plan that stands, from the trip's origin as it is given now. The search starts from it if it is still lawful and in time, and
    /// leaves it only for more than <see cref="PlanningProblem.Disturbance"/>.
    /// </summary>
    public StandingPlan? Standing { get; init; }

    /// <summary>Null for a vehicle that has not left.</summary>
    public UnderWay? UnderWay { get; init; }

    /// <summary>
    /// If it cannot meet its deadline, it takes the fastest lawful way and is not rejected. So does any that is under way.
    /// </summary>
    public bool MayBeLate { get; init; }

    /// <summary>Its deadline is one that the planner gave it, and so bears no margin.</summary>
    public bool DeadlineIsImplied { get; init; }

    /// <summary>It asked for no earliest departure, and has the one that its first plan took for it.</summary>
    public bool DepartureIsImplied { get; init; }

    /// <summary>It leaves no sooner than this. Its driver's clock is still the one at its own earliest departure.</summary>
    public DateTimeOffset? NotBefore { get; init; }
}

/// <summary>A route with its times. The waits' indexes count from its first node.</summary>
internal sealed record StandingPlan(IReadOnlyList<string> Nodes, DateTimeOffset Departure, IReadOnlyList<Wait> Waits);

/// <summary>
/// A vehicle on the road, planned as a trip that starts at a node ahead of it. The trip's earliest departure is the first time at which it
/// can leave that node, whatever <see cref="PlanningProblem.NotBefore"/> says, and all waiting is priced as time on the way. A driver who
/// can no longer reach a stop lawfully drives on to the next one.
/// </summary>
/// <param name="ReachedAt">When it gets to the node. It is before the earliest departure only where it is standing at a stop.</param>
/// <param name="Clock">The driver's clock then.</param>
internal sealed record UnderWay(DateTimeOffset ReachedAt, DriverClock Clock)
{
    /// <summary>Its route so far, up to and including the node. It then takes no turn that this forbids, and does not turn back.</summary>
    public IReadOnlyList<string> CameBy { get; init; } = [];

    /// <summary>
    /// Where the node is no stop, how much later it may get there by easing off. The plan shows it as a wait at the origin.
    /// </summary>
    public TimeSpan MayEaseOff { get; init; }
}
