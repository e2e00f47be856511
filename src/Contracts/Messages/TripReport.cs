namespace VppWorker.Contracts.Messages;

/// <summary>
/// A report from the road: the vehicle is, or expects to be, at a place of its route at a time. A report of its origin says that it
/// cannot leave before that time.
/// </summary>
public sealed record TripReport
{
    /// <summary>The trip, which must have an assignment.</summary>
    public required string TripId { get; init; }

    /// <summary>A node of its route. It counts where a coordinate is given too.</summary>
    public string? Node { get; init; }

    /// <summary>The longitude, in degrees.</summary>
    public double? Lon { get; init; }

    /// <summary>The latitude, in degrees.</summary>
    public double? Lat { get; init; }

    /// <summary>When the vehicle is there.</summary>
    public required DateTimeOffset At { get; init; }
}
