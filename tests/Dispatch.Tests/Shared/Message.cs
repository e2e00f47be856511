using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>A batch that is yet to be sent.</summary>
internal sealed record Message(IReadOnlyList<Booking> Trips, IReadOnlyList<string> Cancellations)
{
    public string BatchId { get; } = Guid.NewGuid().ToString();

    public DateTimeOffset? SentAt { get; init; }

    public IReadOnlyList<Report> Reports { get; init; } = [];

    public bool NotDeparted { get; init; }

    public DepartureRange? Replan { get; init; }
}
