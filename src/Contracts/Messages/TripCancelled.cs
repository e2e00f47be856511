namespace VppWorker.Contracts.Messages;

/// <summary>A cancellation took effect.</summary>
public sealed record TripCancelled : ITripEvent
{
    /// <inheritdoc/>
    public required Guid EventId { get; init; }

    /// <inheritdoc/>
    public string Type => EventTypes.TripCancelled;

    /// <inheritdoc/>
    public required DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public required string Network { get; init; }

    /// <inheritdoc/>
    public required string Pool { get; init; }

    /// <inheritdoc/>
    public required string BatchId { get; init; }

    /// <inheritdoc/>
    public required string TripId { get; init; }

    /// <summary>Counts on from the revisions of the trip's assignments: keep the highest of either kind.</summary>
    public required int Revision { get; init; }

    /// <summary>
    /// True if the pool had never heard of the trip, as when the cancellation names the wrong pool. It is remembered all the same.
    /// </summary>
    public bool TripUnknown { get; init; }

    /// <summary>What the part cost that positions have shown it to drive; null if they have shown none.</summary>
    public double? Cost { get; init; }

    /// <summary>What it pays for that part; likewise. If that changes, the event is sent again with a higher revision.</summary>
    public double? Share { get; init; }

    /// <summary>Says what to check when <see cref="TripUnknown"/> is true; otherwise null.</summary>
    public string? Message { get; init; }
}
