using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Pools;

/// <summary>What a pool knows of a trip.</summary>
/// <param name="TripId">The trip's id.</param>
/// <param name="Order">That of the last version or cancellation that the pool took in.</param>
internal sealed record TripState(string TripId, VersionOrder Order)
{
    /// <summary>False while only a cancellation has named the id.</summary>
    public bool Seen { get; init; }

    public bool Cancelled { get; init; }

    /// <summary>True when its last version was solved but not published, because a later one had arrived.</summary>
    public bool PassedOver { get; init; }

    /// <summary>The last revision published; 0 before the first.</summary>
    public int Revision { get; init; }

    /// <summary>That of the assignment. It outlasts a cancellation under way, since the trip has left all the same.</summary>
    public DateTimeOffset? Departure { get; init; }

    /// <summary>When it is to be planned again with the trips around it; null if it has been, or need not be.</summary>
    public DateTimeOffset? ReviewAt { get; init; }

    public Assignment? Assignment { get; init; }

    public LastReport? LastReport { get; init; }

    /// <summary>When its vehicle has said that it can leave, unless the trip has been amended since.</summary>
    public DateTimeOffset? ReadyAt => LastReport?.SentAt >= Assignment?.Batch.Order.SentAt ? LastReport?.ReadyAt : null;
}
