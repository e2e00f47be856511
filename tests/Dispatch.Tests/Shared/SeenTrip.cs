using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>One revision of a trip's assignment, as a subscriber sees it.</summary>
internal sealed record SeenTrip
{
    public required string TripId { get; init; }

    public required string? VehicleId { get; init; }

    public required string BatchId { get; init; }

    public required string PlanId { get; init; }

    public required int Revision { get; init; }

    public required bool Replanning { get; init; }

    public required DateTimeOffset OccurredAt { get; init; }

    public required IReadOnlyList<string> Nodes { get; init; }

    public required DateTimeOffset Departure { get; init; }

    public required DateTimeOffset Arrival { get; init; }

    public required IReadOnlyList<Wait> Waits { get; init; }

    public required WaitReason? WaitReason { get; init; }

    public required IReadOnlyList<Platoon> Platoons { get; init; }

    public required double Cost { get; init; }

    public required double Share { get; init; }

    public required double SoloCost { get; init; }

    public required double TimeCost { get; init; }

    public required double SoloTimeCost { get; init; }

    public required double SoloSeconds { get; init; }

    public required double WaitSeconds { get; init; }

    public required double DetourCost { get; init; }

    public required double FollowerMetres { get; init; }
}
