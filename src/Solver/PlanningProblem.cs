using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver;

/// <summary>
/// Everything that decides a plan. The order of the lists does not matter, except that of trips with one id the first stands.
/// </summary>
/// <param name="Network">The roads.</param>
/// <param name="Trips">The trips to plan.</param>
/// <param name="Options">The method and its limits.</param>
public sealed record PlanningProblem(RoadNetwork Network, IReadOnlyList<Trip> Trips, PlanningOptions Options)
{
    /// <summary>No trip leaves before this, and a trip without an earliest departure may leave then.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>Trips of earlier plans that the new ones may join. Timed plans only.</summary>
    public IReadOnlyList<PublishedTrip> PublishedTrips { get; init; } = [];

    /// <summary>The platoons of those trips. One with a member that is not among them cannot be joined.</summary>
    public IReadOnlyList<Platoon> PublishedPlatoons { get; init; } = [];

    /// <summary>What a change must gain for each trip that it takes off its standing plan.</summary>
    internal Cost Disturbance { get; init; }
}
