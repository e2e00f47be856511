using NetTopologySuite.Geometries;

namespace VppWorker.Persistence.Schema;

/// <summary>Where a trip stands now. The columns from <c>AssignmentId</c> on repeat what lookups need of its current revision.</summary>
internal sealed record TripRow(
    int PoolId,
    string TripId,
    DateTimeOffset SentAt,
    DateTimeOffset ReceivedAt,
    bool Seen,
    bool Cancelled,
    bool PassedOver,
    int Revision,
    DateTimeOffset? Departure,
    long? AssignmentId,
    Guid? PlanId,
    string? VehicleId,
    DateTimeOffset? Arrival,
    bool Replanning)
{
    /// <summary>When its last report from the road was sent.</summary>
    public DateTimeOffset? ReportedAt { get; init; }

    /// <summary>The time in its last report of its origin.</summary>
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>When it is due to be planned again ahead of its departure.</summary>
    public DateTimeOffset? ReviewAt { get; init; }
}

/// <summary>A published revision of a trip, never changed. A cancellation has no assignment, and so nulls from <c>PlanId</c> on.</summary>
internal sealed record RevisionRow(
    long Id, int PoolId, string TripId, int Revision, long Batch, DateTimeOffset StoredAt, Guid? PlanId, DateTimeOffset? Arrival,
    string? Assignment)
{
    /// <summary>True for a cancellation of an id that the pool had never heard of.</summary>
    public bool TripUnknown { get; init; }
}

internal sealed record RejectionRow(long Id, long Batch, string TripId, string Code, string Message, DateTimeOffset RejectedAt)
{
    /// <summary>Null in the rows of release 1.</summary>
    public bool? AssignmentStands { get; init; }
}

/// <summary>A plan, never changed. <c>Input</c> is what it takes to make it again; a replay of batches has none.</summary>
internal sealed record PlanRow(Guid Id, int PoolId, int NetworkId, DateTimeOffset CreatedAt, string Document, string? Input)
{
    public Guid? WindowId { get; init; }

    /// <summary>Null for a live plan; for a replay, what was replayed.</summary>
    public string? ReplayOf { get; init; }

    public required string Algorithm { get; init; }

    public string? Fallback { get; init; }

    public int TripCount { get; init; }

    public int RejectedCount { get; init; }

    public double Cost { get; init; }

    public double SoloCost { get; init; }

    public double SolveSeconds { get; init; }
}

/// <summary>The route that a live plan gave a trip.</summary>
internal sealed record RouteRow(Guid PlanId, string TripId, LineString Geom);

/// <summary>A platoon that some current assignment names. It is deleted when it changes.</summary>
internal sealed record PlatoonRow(
    int PoolId, string PlatoonId, DateTimeOffset StartsAt, DateTimeOffset EndsAt, string[] Members, double LengthM, LineString Geom);
