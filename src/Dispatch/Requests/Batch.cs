using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Requests;

/// <summary>What one message asks of a pool.</summary>
/// <param name="Stamp">Which message it was, and when it came.</param>
/// <param name="Network">The name of the pool's network.</param>
/// <param name="Trips">New trips, and amendments of known ones.</param>
/// <param name="Cancellations">The ids of trips to cancel.</param>
/// <param name="Unreadable">The trips and cancellations that could not be read.</param>
internal sealed record Batch(
    BatchStamp Stamp,
    string Network,
    IReadOnlyList<Booking> Trips,
    IReadOnlyList<string> Cancellations,
    IReadOnlyList<Refusal> Unreadable)
{
    public IReadOnlyList<Report> Reports { get; init; } = [];

    /// <summary>True when the trips that it cancels never left, even if they were due to.</summary>
    public bool NotDeparted { get; init; }

    /// <summary>The published trips to plan again together; null if the batch does not ask for that.</summary>
    public DepartureRange? Replan { get; init; }

    public string[] TripIds() => [.. Trips.Select(booking => booking.Trip.Id)];
}

/// <summary>A trip in a batch.</summary>
/// <param name="Trip">The whole trip, also in an amendment.</param>
/// <param name="NotDeparted">True to amend a trip whose planned departure has passed although the vehicle has not left.</param>
internal sealed record Booking(Trip Trip, bool NotDeparted = false);

/// <summary>A stored batch, as the trips in it remember it.</summary>
/// <param name="Id">Its number in the store; 0 until it is stored.</param>
/// <param name="BatchId">The id that its sender gave it.</param>
/// <param name="SentAt">Null unless the batch gave one.</param>
/// <param name="ReceivedAt">When it reached a worker.</param>
/// <param name="TraceParent">The trace that the events about its trips continue.</param>
internal sealed record BatchStamp(long Id, string BatchId, DateTimeOffset? SentAt, DateTimeOffset ReceivedAt, string? TraceParent)
{
    public VersionOrder Order => new(SentAt ?? ReceivedAt, ReceivedAt);
}

/// <summary>Of two versions of a trip, the one sent later stands. Of two sent at the same time, it is the one received later.</summary>
internal readonly record struct VersionOrder(DateTimeOffset SentAt, DateTimeOffset ReceivedAt)
{
    /// <summary>Clocks that are kept in step differ by far less.</summary>
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(10);

    /// <summary>How far the sender's clock is ahead of ours, at least; null if the two seem to agree.</summary>
    public TimeSpan? ClockAhead => SentAt - ReceivedAt > ClockTolerance ? SentAt - ReceivedAt : null;

    public bool IsAfter(VersionOrder other) => SentAt != other.SentAt ? SentAt > other.SentAt : ReceivedAt > other.ReceivedAt;
}

/// <summary>A trip as one batch gave it.</summary>
internal sealed record TripVersion(BatchStamp Batch, Trip Trip, bool NotDeparted = false)
{
    public string TripId => Trip.Id;
}
