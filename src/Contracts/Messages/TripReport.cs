using System.Text.Json.Serialization;

namespace VppWorker.Contracts.Messages;

/// <summary>
/// A report from the road: the vehicle is, or expects to be, at a place of its route at a time. A report of its origin says that it
/// cannot leave before that time.
/// </summary>
public sealed record TripReport
{
    /// <summary>The trip, which must have an assignment. It may be empty if <see cref="VehicleId"/> is given.</summary>
    public string TripId { get; init; } = "";

    /// <summary>A node of its route. It counts where a coordinate is given too.</summary>
    public string? Node { get; init; }

    /// <summary>The longitude, in degrees.</summary>
    public double? Lon { get; init; }

    /// <summary>The latitude, in degrees.</summary>
    public double? Lat { get; init; }

    /// <summary>When the vehicle is there.</summary>
    public required DateTimeOffset At { get; init; }

    // The fields below are left out when null, so that a report without them keeps its bytes from one version to the next.

    /// <summary>Stands for the trip that this vehicle is on, where <see cref="TripId"/> is empty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? VehicleId { get; init; }

    /// <summary>What the tachograph shows at <see cref="At"/>: <c>driving</c>, <c>work</c> or <c>rest</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Activity { get; init; }

    /// <summary>The tachograph's hours at <see cref="At"/>. They outrank the worker's own count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DriverHours? Driver { get; init; }
}
