using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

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

    /// <summary>The end of a late start, which is work for its driver.</summary>
    public DateTimeOffset? NotBefore { get; init; }
}

/// <summary>A route with its times. The waits' indexes count from its first node.</summary>
internal sealed record StandingPlan(IReadOnlyList<string> Nodes, DateTimeOffset Departure, IReadOnlyList<Wait> Waits);

/// <summary>
/// A vehicle on the road, planned alone as a trip that starts at a node ahead of it. It is rejected neither for its deadline nor for its
/// driver's hours.
/// </summary>
/// <param name="Start">How it stands at that node.</param>
/// <param name="CameBy">Its route up to and including the node. It takes no turn that this forbids, and does not turn back.</param>
internal sealed record UnderWay(Start Start, IReadOnlyList<string> CameBy);
