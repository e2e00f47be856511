namespace VppWorker.Solver.Plans;

/// <summary>The planner's answer: every trip is either planned or rejected.</summary>
public sealed record Plan
{
    /// <summary>The planned trips, in ordinal order of their ids.</summary>
    public required IReadOnlyList<PlannedTrip> Trips { get; init; }

    /// <summary>Every platoon with a new trip in it, and what remains of <see cref="ReplacedPlatoons"/> before and after those.</summary>
    public required IReadOnlyList<Platoon> Platoons { get; init; }

    /// <summary>The trips that could not be planned.</summary>
    public required IReadOnlyList<RejectedTrip> Rejected { get; init; }

    /// <summary>The published platoons that a new trip joined: the very objects that were passed in.</summary>
    public required IReadOnlyList<Platoon> ReplacedPlatoons { get; init; }

    /// <summary>Ids of the published trips in <see cref="Platoons"/>.</summary>
    public required IReadOnlyList<string> JoinedTrips { get; init; }

    /// <summary>The sum of the new trips' costs. They drive behind any published trip, so the plan adds no more than this.</summary>
    public required double Cost { get; init; }

    /// <summary>What they would burn alone.</summary>
    public required double SoloCost { get; init; }

    /// <summary>No plan of these trips costs less. Null unless <see cref="PlanningOptions.Bound"/> asked for it.</summary>
    public double? LowerBound { get; init; }

    /// <summary>True when cancellation or <see cref="PlanningControl.StopAfterWork"/> ended the run early.</summary>
    public required bool CutShort { get; init; }

    /// <summary>Steps of work finished; see <see cref="PlanningControl.StopAfterWork"/>.</summary>
    public required long WorkDone { get; init; }

    /// <summary>The published trips that a trip of the same vehicle would have needed to move.</summary>
    internal IReadOnlyList<string> LegsInTheWay { get; init; } = [];
}
