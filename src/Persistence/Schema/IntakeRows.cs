namespace VppWorker.Persistence.Schema;

/// <summary>Whoever changes a pool's windows or trips first locks this row.</summary>
internal sealed record PoolRow(int Id, string Network, string Name)
{
    /// <summary>Set by an import, until a window is in line to carry the pool's trips over.</summary>
    public bool HasNewNetwork { get; init; }
}

/// <summary>An accepted message, byte for byte until its reports are deleted.</summary>
internal sealed record BatchRow(
    long Id, string BatchId, int PoolId, DateTimeOffset? SentAt, DateTimeOffset ReceivedAt, string? TraceParent, byte[] Body)
{
    /// <summary>One of the <see cref="Pools.StoredReports"/>; null if it had none, or was stored by a release up to 1.1.</summary>
    public string? Reports { get; init; }
}

/// <summary>A refused message. Its body is in the error queue. A repeat moves only <c>LastRefusedAt</c>.</summary>
internal sealed record RefusalRow(Guid EventId, DateTimeOffset RefusedAt, string? BatchId, string Code, string Message)
{
    public DateTimeOffset LastRefusedAt { get; init; } = RefusedAt;
}

/// <summary>A window is open until <c>ClosedAt</c>, then waits for its <c>Turn</c> in the pool until <c>PlannedAt</c>.</summary>
internal sealed record WindowRow(
    Guid Id, int PoolId, DateTimeOffset OpenedAt, DateTimeOffset ClosesAt, int TripCount, double MaxSeconds, int MaxTrips)
{
    public DateTimeOffset? ClosedAt { get; init; }

    /// <summary>What it is to do. The urgent windows of a pool take turns among themselves, and so do all the others.</summary>
    public required string Kind { get; init; }

    /// <summary>With <see cref="DeparturesTo"/>, the published trips that it looks at.</summary>
    public DateTimeOffset? DeparturesFrom { get; init; }

    public DateTimeOffset? DeparturesTo { get; init; }

    public long? Turn { get; init; }

    /// <summary>Set while it is the window's turn: when to queue its command again, should it still be unplanned.</summary>
    public DateTimeOffset? RequeueAt { get; init; }

    /// <summary>Solves that began and never came to an end.</summary>
    public int Attempts { get; init; }

    public DateTimeOffset? PlannedAt { get; init; }
}

/// <summary>The trips of one batch that went into one window.</summary>
internal sealed record WindowEntryRow(Guid WindowId, long Batch, string[] TripIds);

/// <summary>A message that is sent once its transaction has committed. <c>Destination</c> is the exchange.</summary>
internal sealed record OutboxRow(
    long Id, string Destination, string RoutingKey, Guid MessageId, byte[] Body, string? TraceParent, DateTimeOffset CreatedAt,
        DateTimeOffset? SentAt)
{
    /// <summary>Why the broker has not taken it. New messages pass it by.</summary>
    public string? Refusal { get; init; }
}
