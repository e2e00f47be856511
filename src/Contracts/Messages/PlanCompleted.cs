using VppWorker.Contracts.Plans;

namespace VppWorker.Contracts.Messages;

/// <summary>A window was planned. It is stored after the window's other events.</summary>
public sealed record PlanCompleted : IEvent
{
    /// <inheritdoc/>
    public required Guid EventId { get; init; }

    /// <inheritdoc/>
    public string Type => EventTypes.PlanCompleted;

    /// <inheritdoc/>
    public required DateTimeOffset OccurredAt { get; init; }

    /// <summary>The plan's network.</summary>
    public required string Network { get; init; }

    /// <summary>The plan's pool.</summary>
    public required string Pool { get; init; }

    /// <summary>Names the stored plan.</summary>
    public required string PlanId { get; init; }

    /// <summary>The method that made the plan.</summary>
    public required string Algorithm { get; init; }

    /// <summary>Why the configured method was not used; null when it was.</summary>
    public string? Fallback { get; init; }

    /// <summary>The number of trips planned.</summary>
    public required int TripCount { get; init; }

    /// <summary>The number of trips that could not be planned.</summary>
    public required int RejectedCount { get; init; }

    /// <summary>The number of platoons formed or changed.</summary>
    public required int PlatoonCount { get; init; }

    /// <summary>The number of earlier trips that were joined.</summary>
    public required int JoinedCount { get; init; }

    /// <summary>What the planned trips burn together, plus <see cref="TimeCost"/>.</summary>
    public required double Cost { get; init; }

    /// <summary>What they would burn alone.</summary>
    public required double SoloCost { get; init; }

    /// <summary>The price of their time, less that of driving alone.</summary>
    public double TimeCost { get; init; }

    /// <summary>How long they are held in sum, so that later trips can join them.</summary>
    public double HeldSeconds { get; init; }

    /// <summary>The price of those holds, which is a part of <see cref="TimeCost"/>.</summary>
    public double HoldCost { get; init; }

    /// <summary>The saving in money; null where the worker has no price for fuel.</summary>
    public MoneySaving? MoneySaved { get; init; }

    /// <summary>Time spent in the solver.</summary>
    public required double SolveSeconds { get; init; }
}
