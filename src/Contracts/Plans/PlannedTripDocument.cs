namespace VppWorker.Contracts.Plans;

/// <summary>One trip of a plan. A route-only plan has no times.</summary>
public record PlannedTripDocument
{
    /// <summary>The trip's id.</summary>
    public required string TripId { get; init; }

    /// <summary>The vehicle, where the request named one.</summary>
    public string? VehicleId { get; init; }

    /// <summary>The fleet, where the request named one.</summary>
    public string? FleetId { get; init; }

    /// <summary>The route, from origin to destination. It holds the whole first and last edge.</summary>
    public required IReadOnlyList<string> Nodes { get; init; }

    /// <summary>The share of the first edge that is not driven, where the trip starts in mid-edge.</summary>
    public double SkippedAtStart { get; init; }

    /// <summary>The share of the last edge that is not driven, where the trip ends in mid-edge.</summary>
    public double SkippedAtEnd { get; init; }

    /// <summary>When the vehicle leaves its origin.</summary>
    public DateTimeOffset? Departure { get; init; }

    /// <summary>When it reaches its destination.</summary>
    public DateTimeOffset? Arrival { get; init; }

    /// <summary>What the vehicle burns, plus <see cref="TimeCost"/>.</summary>
    public required double Cost { get; init; }

    /// <summary>What it pays once savings are split.</summary>
    public required double Share { get; init; }

    /// <summary>What it would burn alone, on the lawful way within the deadline that costs least in road and time.</summary>
    public required double SoloCost { get; init; }

    /// <summary>From the earliest departure to the arrival on that way, breaks included.</summary>
    public required double SoloSeconds { get; init; }

    /// <summary>The price of that way's time, in the network's unit.</summary>
    public double SoloTimeCost { get; init; }

    /// <summary>The price of the trip's time, less <see cref="SoloTimeCost"/>.</summary>
    public double TimeCost { get; init; }

    /// <summary>What the trip is better off by once savings are split; null without <see cref="PlanOptions.CostPerKm"/>.</summary>
    public MoneySaving? MoneySaved { get; init; }

    /// <summary>The route of that way; null when it is the one in <see cref="Nodes"/>.</summary>
    public IReadOnlyList<string>? SoloNodes { get; init; }

    /// <summary>Breaks, rests and waits for others at stops on the way, in driving order.</summary>
    public IReadOnlyList<WaitDocument> Waits { get; init; } = [];

    /// <summary>
    /// All that the driver does, from the end of the vehicle's previous leg, or else from the earliest departure, to the end of unloading.
    /// </summary>
    public IReadOnlyList<TimelineEntryDocument> Timeline { get; init; } = [];

    /// <summary>
    /// How much of <see cref="PlanOptions.TimeMargin"/> the trip keeps, as a share of its driving time; null where none was asked for.
    /// </summary>
    public double? MarginKept { get; init; }

    /// <summary>Extra time on edges, in driving order. Only reports from the road lead to any.</summary>
    public IReadOnlyList<DelayDocument> Delays { get; init; } = [];

    /// <summary>How far the arrival misses the deadline; 0 for a trip that is in time.</summary>
    public double LateSeconds { get; init; }

    /// <summary>How long the vehicle waits at its origin past the earliest time it could leave.</summary>
    public double WaitSeconds { get; init; }

    /// <summary>Why it does: one of <see cref="WaitReasons"/>; null where it leaves at once, or is only held for later trips.</summary>
    public string? WaitReason { get; init; }

    /// <summary>The part of <see cref="WaitSeconds"/> for which a busy pool holds it, so that later trips can join.</summary>
    public double HeldSeconds { get; init; }

    /// <summary>The price of that hold, which is a part of <see cref="TimeCost"/>.</summary>
    public double HoldCost { get; init; }

    /// <summary>How much more the route costs than <see cref="SoloCost"/>, before any platoon saving.</summary>
    public double DetourCost { get; init; }

    /// <summary>The route's length.</summary>
    public double DistanceMetres { get; init; }

    /// <summary>The part of that length driven behind a leader.</summary>
    public double FollowerMetres { get; init; }

    /// <summary>From the origin's coordinate to where the trip starts; null when the origin was given as a node.</summary>
    public double? OriginSnapMetres { get; init; }

    /// <summary>From where the trip ends to the destination's coordinate; null when the destination was given as a node.</summary>
    public double? DestinationSnapMetres { get; init; }
}
