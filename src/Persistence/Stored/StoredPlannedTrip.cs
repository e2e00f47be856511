using System.Text.Json.Serialization;
using VppWorker.Solver;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>A trip's route, times and costs, in an assignment.</summary>
internal sealed record StoredPlannedTrip(
    [property: JsonPropertyName("tripId")] string TripId,
    [property: JsonPropertyName("vehicleId")] string? VehicleId,
    [property: JsonPropertyName("nodes")] IReadOnlyList<string> Nodes,
    [property: JsonPropertyName("departure")] DateTimeOffset? Departure,
    [property: JsonPropertyName("arrival")] DateTimeOffset? Arrival,
    [property: JsonPropertyName("cost")] double Cost,
    [property: JsonPropertyName("share")] double Share,
    [property: JsonPropertyName("soloCost")] double SoloCost,
    [property: JsonPropertyName("soloSeconds")] double SoloSeconds,
    [property: JsonPropertyName("soloNodes")] IReadOnlyList<string>? SoloNodes,
    [property: JsonPropertyName("waitSeconds")] double WaitSeconds,
    [property: JsonPropertyName("detourCost")] double DetourCost,
    [property: JsonPropertyName("distanceMetres")] double DistanceMetres,
    [property: JsonPropertyName("followerMetres")] double FollowerMetres,
    [property: JsonPropertyName("originSnapMetres")] double? OriginSnapMetres,
    [property: JsonPropertyName("destinationSnapMetres")] double? DestinationSnapMetres)
{
    [JsonPropertyName("fleetId")]
    public string? FleetId { get; init; }

    [JsonPropertyName("skippedAtStart")]
    public double SkippedAtStart { get; init; }

    [JsonPropertyName("skippedAtEnd")]
    public double SkippedAtEnd { get; init; }

    [JsonPropertyName("waits")]
    public IReadOnlyList<StoredWait> Waits { get; init; } = [];

    [JsonPropertyName("waitReason")]
    public string? WaitReason { get; init; }

    [JsonPropertyName("timeCost")]
    public double TimeCost { get; init; }

    [JsonPropertyName("soloTimeCost")]
    public double SoloTimeCost { get; init; }

    [JsonPropertyName("delays")]
    public IReadOnlyList<StoredDelay> Delays { get; init; } = [];

    [JsonPropertyName("lateSeconds")]
    public double LateSeconds { get; init; }

    [JsonPropertyName("heldSeconds")]
    public double HeldSeconds { get; init; }

    [JsonPropertyName("holdCost")]
    public double HoldCost { get; init; }

    [JsonPropertyName("carriedClock")]
    public StoredApproach? Approach { get; init; }

    [JsonPropertyName("timeline")]
    public IReadOnlyList<StoredEntry> Timeline { get; init; } = [];

    [JsonPropertyName("marginKept")]
    public double? MarginKept { get; init; }

    public static StoredPlannedTrip Of(PlannedTrip trip) => new(
        trip.Id,
        trip.VehicleId,
        trip.Nodes,
        trip.Departure,
        trip.Arrival,
        trip.Cost,
        trip.Share,
        trip.SoloCost,
        trip.SoloDuration.TotalSeconds,
        trip.SoloNodes,
        trip.Wait.TotalSeconds,
        trip.DetourCost,
        trip.DistanceMetres,
        trip.FollowerMetres,
        trip.OriginSnapMetres,
        trip.DestinationSnapMetres)
    {
        FleetId = trip.FleetId,
        SkippedAtStart = trip.SkippedAtStart,
        SkippedAtEnd = trip.SkippedAtEnd,
        Waits = [.. trip.Waits.Select(StoredWait.Of)],
        WaitReason = trip.WaitReason is { } reason ? StoredNames.WaitReasons.NameOf(reason) : null,
        TimeCost = trip.TimeCost,
        SoloTimeCost = trip.SoloTimeCost,
        Delays = [.. trip.Delays.Select(StoredDelay.Of)],
        LateSeconds = trip.Late.TotalSeconds,
        HeldSeconds = trip.Held.TotalSeconds,
        HoldCost = trip.HoldCost,
        Approach = trip.Approach is { } approach ? StoredApproach.Of(approach) : null,
        Timeline = [.. trip.Timeline.Select(StoredEntry.Of)],
        MarginKept = trip.MarginKept,
    };

    public PlannedTrip ToPlannedTrip(DriverRules rules) => ToPlannedTrip(rules, [.. Timeline.Select(entry => entry.ToEntry())]);

    private PlannedTrip ToPlannedTrip(DriverRules rules, TimelineEntry[] timeline) => new()
    {
        Id = TripId,
        VehicleId = VehicleId,
        Nodes = Nodes,
        Departure = Departure,
        Arrival = Arrival,
        Cost = Cost,
        Share = Share,
        SoloCost = SoloCost,
        SoloDuration = StoredJson.Duration(SoloSeconds),
        SoloNodes = SoloNodes,
        Wait = StoredJson.Duration(WaitSeconds),
        DetourCost = DetourCost,
        DistanceMetres = DistanceMetres,
        FollowerMetres = FollowerMetres,
        OriginSnapMetres = OriginSnapMetres,
        DestinationSnapMetres = DestinationSnapMetres,
        FleetId = FleetId,
        SkippedAtStart = SkippedAtStart,
        SkippedAtEnd = SkippedAtEnd,
        Waits = [.. Waits.Select(wait => wait.ToWait())],
        WaitReason = WaitReason is null ? null : StoredNames.WaitReasons.ValueOf(WaitReason),
        TimeCost = TimeCost,
        SoloTimeCost = SoloTimeCost,
        Delays = [.. Delays.Select(delay => delay.ToDelay())],
        Late = StoredJson.Duration(LateSeconds),
        Held = StoredJson.Duration(HeldSeconds),
        HoldCost = HoldCost,
        Approach = Approach?.ToApproach(timeline, rules),
        Timeline = timeline,
        MarginKept = MarginKept,
    };
}

internal sealed record StoredDelay(
    [property: JsonPropertyName("routeIndex")] int RouteIndex,
    [property: JsonPropertyName("seconds")] double Seconds)
{
    public static StoredDelay Of(Delay delay) => new(delay.RouteIndex, delay.Duration.TotalSeconds);

    public Delay ToDelay() => new(RouteIndex, StoredJson.Duration(Seconds));
}
