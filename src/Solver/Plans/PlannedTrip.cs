using VppWorker.Solver.Model;

namespace VppWorker.Solver.Plans;

/// <summary>A trip's route, times and costs. Costs are in the network's unit.</summary>
public sealed record PlannedTrip
{
    /// <summary>The trip's id.</summary>
    public required string Id { get; init; }

    /// <summary>The vehicle, where the trip named one.</summary>
    public required string? VehicleId { get; init; }

    /// <summary>The route as node ids, from origin to destination. It holds the whole first and last edge.</summary>
    public required IReadOnlyList<string> Nodes { get; init; }

    /// <summary>When it leaves; null in a route-only plan.</summary>
    public required DateTimeOffset? Departure { get; init; }

    /// <summary>When it arrives; null in a route-only plan.</summary>
    public required DateTimeOffset? Arrival { get; init; }

    /// <summary>What the vehicle burns, plus <see cref="TimeCost"/>.</summary>
    public required double Cost { get; init; }

    /// <summary>What it pays once savings are split.</summary>
    public required double Share { get; init; }

    /// <summary>What it would burn alone, on the lawful way within the deadline that costs least in road and time.</summary>
    public required double SoloCost { get; init; }

    /// <summary>The time from the earliest departure until it would arrive alone, breaks included.</summary>
    public required TimeSpan SoloDuration { get; init; }

    /// <summary>The route it would drive alone; null when it is the one in <see cref="Nodes"/>.</summary>
    public required IReadOnlyList<string>? SoloNodes { get; init; }

    /// <summary>The time at the origin past the earliest possible departure.</summary>
    public required TimeSpan Wait { get; init; }

    /// <summary>How much more the route costs than <see cref="SoloCost"/>, before any platoon saving.</summary>
    public required double DetourCost { get; init; }

    /// <summary>The route's length.</summary>
    public required double DistanceMetres { get; init; }

    /// <summary>The part of that length driven behind a leader.</summary>
    public required double FollowerMetres { get; init; }

    /// <summary>From the origin's coordinate to where the trip starts; null for an origin given as a node.</summary>
    public required double? OriginSnapMetres { get; init; }

    /// <summary>From where the trip ends to the destination's coordinate; null for a destination given as a node.</summary>
    public required double? DestinationSnapMetres { get; init; }

    /// <summary>The share of the first edge that is not driven, where the trip starts in mid-edge.</summary>
    public double SkippedAtStart { get; init; }

    /// <summary>The share of the last edge that is not driven, where the trip ends in mid-edge.</summary>
    public double SkippedAtEnd { get; init; }

    /// <summary>The fleet, where the trip named one.</summary>
    public string? FleetId { get; init; }

    /// <summary>The waits at stops, in driving order.</summary>
    public IReadOnlyList<Wait> Waits { get; init; } = [];

    /// <summary>
    /// All that the driver does, from the end of the vehicle's previous leg, or else from the earliest departure, to the end of unloading.
    /// Empty in a route-only plan.
    /// </summary>
    public IReadOnlyList<TimelineEntry> Timeline { get; init; } = [];

    /// <summary>
    /// How much of <see cref="PlanningOptions.TimeMargin"/> it keeps, as a share of its driving time; null where none was asked for.
    /// </summary>
    public double? MarginKept { get; init; }

    /// <summary>Extra time on edges, in driving order. Only a trip that has reported from the road has any.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];

    /// <summary>How far the arrival misses the deadline. Only a trip that was planned again can be late.</summary>
    public TimeSpan Late { get; init; }

    /// <summary>Why it waits at the origin; null where it leaves at once, or is only held for later trips.</summary>
    public WaitReason? WaitReason { get; init; }

    /// <summary>The price of the trip's time, less <see cref="SoloTimeCost"/>.</summary>
    public double TimeCost { get; init; }

    /// <summary>The price of its time when it drives alone.</summary>
    public double SoloTimeCost { get; init; }

    /// <summary>
    /// The part of <see cref="Wait"/> for which it is held so that later trips can join; see <see cref="PlanningOptions.MaxHold"/>.
    /// </summary>
    public TimeSpan Held { get; init; }

    /// <summary>The price of that hold, which is a part of <see cref="TimeCost"/>.</summary>
    public double HoldCost { get; init; }

    /// <summary>How its vehicle gets ready for it. Null in a route-only plan, and in one that release 1.1 made without it.</summary>
    internal Approach? Approach { get; init; }
}
