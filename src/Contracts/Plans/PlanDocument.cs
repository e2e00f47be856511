namespace VppWorker.Contracts.Plans;

/// <summary>A route and departure for each trip, and the platoons they form. Costs are in the network's unit, by default metres.</summary>
public sealed record PlanDocument
{
    /// <summary>Names this plan.</summary>
    public required string PlanId { get; init; }

    /// <summary>The same input gives the same plan within one solver version.</summary>
    public required string SolverVersion { get; init; }

    /// <summary>The method that made the plan. It differs from the one in <see cref="Options"/> after a <see cref="Fallback"/>.</summary>
    public required string Algorithm { get; init; }

    /// <summary>Why the method asked for was not used; null when it was.</summary>
    public string? Fallback { get; init; }

    /// <summary>The options in force.</summary>
    public required PlanOptions Options { get; init; }

    /// <summary>What the trips burn together, plus <see cref="TimeCost"/>. A plan that joins earlier trips costs what it adds.</summary>
    public required double Cost { get; init; }

    /// <summary>What the planned trips would burn driving alone.</summary>
    public required double SoloCost { get; init; }

    /// <summary>The price of the trips' time, less that of driving alone.</summary>
    public double TimeCost => Math.Round(Trips.Sum(trip => trip.TimeCost), 3);

    /// <summary>How long the trips are held in sum, so that later ones can join them.</summary>
    public double HeldSeconds => Math.Round(Trips.Sum(trip => trip.HeldSeconds), 3);

    /// <summary>The price of those holds, which is a part of <see cref="TimeCost"/>.</summary>
    public double HoldCost => Math.Round(Trips.Sum(trip => trip.HoldCost), 3);

    /// <summary>The saving in money; null without <see cref="PlanOptions.CostPerKm"/>.</summary>
    public MoneySaving? MoneySaved => MoneySaving.Of(SoloCost - Cost, TimeCost, Options.CostPerKm);

    /// <summary>No plan of these trips costs less. Null unless <see cref="PlanOptions.Bound"/> asked for it.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Time spent planning, after the input was read.</summary>
    public required double SolveSeconds { get; init; }

    /// <summary>Why the search stopped: one of <see cref="StopReasons"/>.</summary>
    public string StopReason { get; init; } = StopReasons.Completed;

    /// <summary>Steps of work that the solver finished. A replay stops after as many.</summary>
    public long WorkDone { get; init; }

    /// <summary>The planned trips, in ordinal order of their ids.</summary>
    public required IReadOnlyList<PlannedTripDocument> Trips { get; init; }

    /// <summary>The platoons that this plan forms or changes.</summary>
    public required IReadOnlyList<PlatoonDocument> Platoons { get; init; }

    /// <summary>The trips that could not be planned.</summary>
    public required IReadOnlyList<RejectedTripDocument> Rejected { get; init; }

    /// <summary>Ids of trips from earlier plans that share a platoon with a trip of this one.</summary>
    public IReadOnlyList<string> JoinedTrips { get; init; } = [];
}
