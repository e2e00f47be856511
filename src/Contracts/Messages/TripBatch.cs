using System.Text.Json.Serialization;

namespace VppWorker.Contracts.Messages;

/// <summary>
/// Trips, amendments and cancellations for one pool: the message that clients publish to <see cref="Topology.Requests"/>.
/// </summary>
public sealed record TripBatch
{
    /// <summary>The pool of a batch that names none.</summary>
    public const string DefaultPool = "default";

    /// <summary>The idempotency key: a repeat changes nothing, and a repeat with other content is refused.</summary>
    public required string BatchId { get; init; }

    /// <summary>The name under which the road network was imported.</summary>
    public required string Network { get; init; }

    /// <summary>Only trips of one pool platoon together. A trip's identity is its network, pool and id.</summary>
    public string Pool { get; init; } = DefaultPool;

    /// <summary>Of two versions of a trip, the one sent later stands. Null is the time of arrival.</summary>
    public DateTimeOffset? SentAt { get; init; }

    /// <summary>New trips, and amendments of known ones.</summary>
    public IReadOnlyList<TripRequest> Trips { get; init; } = [];

    /// <summary>Ids of trips to cancel.</summary>
    public IReadOnlyList<string> Cancel { get; init; } = [];

    /// <summary>Asks for the pool's published trips to be planned again together, after the trips of this batch.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReplanRequest? Replan { get; init; }

    /// <summary>The <see cref="Features"/> that the batch depends on. A worker that lacks one refuses the batch.</summary>
    public IReadOnlyList<string> Requires { get; init; } = [];

    /// <summary>Reports from the road; null is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<TripReport>? Reports { get; init; }

    /// <summary>True when none of the trips that the batch amends or cancels has left, even if it was due to.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool NotDeparted { get; init; }
}

/// <summary>
/// Which trips to plan again, by the departure that they have been assigned. Those that are about to leave stay as they are.
/// </summary>
public sealed record ReplanRequest
{
    /// <summary>Those that leave then or later; null is no limit.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Those that leave before then; null is no limit.</summary>
    public DateTimeOffset? To { get; init; }
}

/// <summary>One trip of a batch. An amendment states the whole trip again.</summary>
public sealed record TripRequest
{
    /// <summary>Names the journey. An id that the pool already knows amends that trip.</summary>
    public required string TripId { get; init; }

    /// <summary>The trips of one vehicle are the legs of its tour, and never overlap.</summary>
    public string? VehicleId { get; init; }

    /// <summary>Where it starts.</summary>
    public required Location Origin { get; init; }

    /// <summary>Where it ends.</summary>
    public required Location Destination { get; init; }

    /// <summary>The earliest time to leave; null is now.</summary>
    public DateTimeOffset? EarliestDeparture { get; init; }

    /// <summary>The deadline. Without one, the worker's <c>MaxDelaySeconds</c> applies.</summary>
    public DateTimeOffset? LatestArrival { get; init; }

    /// <summary>True to amend a trip whose planned departure has passed although the vehicle has not left.</summary>
    public bool NotDeparted { get; init; }

    // The fields below are left out when null. A batch that does not use them thus keeps its bytes from one version to the next,
    // and sending it again after an upgrade is still a plain repeat.

    /// <summary>Whose vehicle it is, for settling savings between fleets.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FleetId { get; init; }

    /// <summary>The driver's hours at the earliest departure; null carries them on from the vehicle's earlier legs, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DriverHours? Driver { get; init; }

    /// <summary>Whether the vehicle may lead a platoon; null is true.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? CanLead { get; init; }

    /// <summary>Whether the vehicle may follow in a platoon; null is true.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? CanFollow { get; init; }

    /// <summary>Its place in its vehicle's tour. Without one, legs go by earliest departure, and else end to start.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Sequence { get; init; }

    /// <summary>How long the vehicle must be at the origin before it leaves, if it comes from an earlier leg; null is 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LoadingSeconds { get; init; }

    /// <summary>Work at the destination, after the arrival; null is 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? UnloadingSeconds { get; init; }
}

/// <summary>
/// What a driver has worked so far, and what the week still allows. Of the first three, a missing value equals the one before it, and the
/// first 0. If all three are missing, they are carried on from the vehicle's earlier legs.
/// </summary>
public sealed record DriverHours
{
    /// <summary>Driving since the last full break.</summary>
    public double? DrivenSinceBreakSeconds { get; init; }

    /// <summary>Driving since the last daily rest.</summary>
    public double? DrivenSinceRestSeconds { get; init; }

    /// <summary>Time since the shift began.</summary>
    public double? OnDutySeconds { get; init; }

    /// <summary>How often the driver may still drive 10 hours between rests under the EU's rules, from 0 to 2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? ExtendedDaysLeft { get; init; }

    /// <summary>How often the driver may still rest 9 hours, or have a shift of 15, under the EU's rules, from 0 to 3.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? ReducedRestsLeft { get; init; }

    /// <summary>The driving that the weekly limits leave.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DrivingLeftThisWeekSeconds { get; init; }
}

/// <summary>A node of the network, a WGS 84 coordinate, or both. In a request, the node counts where both are given.</summary>
public sealed record Location
{
    /// <summary>The node's id.</summary>
    public string? Node { get; init; }

    /// <summary>The longitude, in degrees.</summary>
    public double? Lon { get; init; }

    /// <summary>The latitude, in degrees.</summary>
    public double? Lat { get; init; }
}
