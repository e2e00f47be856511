using System.Text.Json.Serialization;
using VppWorker.Solver.Trips;

namespace VppWorker.Persistence.Stored;

/// <summary>A trip as it was asked for, in an assignment or a plan's input.</summary>
internal sealed record StoredRequest(
    [property: JsonPropertyName("tripId")] string TripId,
    [property: JsonPropertyName("vehicleId")] string? VehicleId,
    [property: JsonPropertyName("origin")] StoredPlace Origin,
    [property: JsonPropertyName("destination")] StoredPlace Destination,
    [property: JsonPropertyName("earliestDeparture")] DateTimeOffset? EarliestDeparture,
    [property: JsonPropertyName("latestArrival")] DateTimeOffset? LatestArrival)
{
    [JsonPropertyName("deadlineImplied")]
    public bool DeadlineImplied { get; init; }

    [JsonPropertyName("departureImplied")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DepartureImplied { get; init; }

    [JsonPropertyName("notBefore")]
    public DateTimeOffset? NotBefore { get; init; }

    [JsonPropertyName("mayBeLate")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool MayBeLate { get; init; }

    [JsonPropertyName("standing")]
    public StoredStandingPlan? Standing { get; init; }

    /// <summary>True for any trip that is planned again, also where nothing else shows it.</summary>
    [JsonPropertyName("plannedBefore")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool PlannedBefore { get; init; }

    [JsonPropertyName("fleetId")]
    public string? FleetId { get; init; }

    [JsonPropertyName("driver")]
    public StoredDriver? Driver { get; init; }

    [JsonPropertyName("canLead")]
    public bool CanLead { get; init; } = true;

    [JsonPropertyName("canFollow")]
    public bool CanFollow { get; init; } = true;

    [JsonPropertyName("sequence")]
    public int? Sequence { get; init; }

    [JsonPropertyName("loadingSeconds")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double LoadingSeconds { get; init; }

    [JsonPropertyName("unloadingSeconds")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double UnloadingSeconds { get; init; }

    [JsonPropertyName("allowances")]
    public StoredAllowances? Allowances { get; init; }

    public static StoredRequest Of(Trip trip) => new(
        trip.Id,
        trip.VehicleId,
        StoredPlace.Of(trip.Origin),
        StoredPlace.Of(trip.Destination),
        trip.EarliestDeparture,
        trip.LatestArrival)
    {
        DeadlineImplied = trip.Replanning is { DeadlineIsImplied: true },
        DepartureImplied = trip.Replanning is { DepartureIsImplied: true },
        NotBefore = trip.Replanning?.NotBefore,
        MayBeLate = trip.Replanning is { MayBeLate: true },
        Standing = trip.Replanning?.Standing is { } standing ? StoredStandingPlan.Of(standing) : null,
        PlannedBefore = trip.Replanning is not null,
        FleetId = trip.FleetId,
        Driver = trip.Driver is null ? null : StoredDriver.Of(trip.Driver),
        CanLead = trip.CanLead,
        CanFollow = trip.CanFollow,
        Sequence = trip.Sequence,
        LoadingSeconds = trip.Loading.TotalSeconds,
        UnloadingSeconds = trip.Unloading.TotalSeconds,
        Allowances = trip.Allowances is null ? null : StoredAllowances.Of(trip.Allowances),
    };

    public Trip ToTrip() => new(TripId, Origin.ToPlace(), Destination.ToPlace())
    {
        VehicleId = VehicleId,
        EarliestDeparture = EarliestDeparture,
        LatestArrival = LatestArrival,
        Replanning = PlannedBefore ? ToReplanning() : null,
        FleetId = FleetId,
        Driver = Driver?.ToState(),
        CanLead = CanLead,
        CanFollow = CanFollow,
        Sequence = Sequence,
        Loading = StoredJson.Duration(LoadingSeconds),
        Unloading = StoredJson.Duration(UnloadingSeconds),
        Allowances = Allowances?.ToAllowances(),
    };

    private Replanning ToReplanning() => new()
    {
        DeadlineIsImplied = DeadlineImplied,
        DepartureIsImplied = DepartureImplied,
        NotBefore = NotBefore,
        MayBeLate = MayBeLate,
        Standing = Standing?.ToStandingPlan(),
    };
}

internal sealed record StoredDriver(
    [property: JsonPropertyName("drivenSinceBreakSeconds")] double DrivenSinceBreakSeconds,
    [property: JsonPropertyName("drivenSinceRestSeconds")] double DrivenSinceRestSeconds,
    [property: JsonPropertyName("onDutySeconds")] double OnDutySeconds)
{
    public static StoredDriver Of(DriverState driver) =>
        new(driver.DrivenSinceBreak.TotalSeconds, driver.DrivenSinceRest.TotalSeconds, driver.OnDuty.TotalSeconds);

    public DriverState ToState() =>
        new(StoredJson.Duration(DrivenSinceBreakSeconds), StoredJson.Duration(DrivenSinceRestSeconds), StoredJson.Duration(OnDutySeconds));
}

internal sealed record StoredAllowances(
    [property: JsonPropertyName("extendedDaysLeft")] int? ExtendedDaysLeft,
    [property: JsonPropertyName("reducedRestsLeft")] int? ReducedRestsLeft,
    [property: JsonPropertyName("drivingLeftThisWeekSeconds")] double? DrivingLeftThisWeekSeconds)
{
    public static StoredAllowances Of(DriverAllowances left) =>
        new(left.ExtendedDaysLeft, left.ReducedRestsLeft, left.DrivingLeftThisWeek?.TotalSeconds);

    public DriverAllowances ToAllowances() => new()
    {
        ExtendedDaysLeft = ExtendedDaysLeft,
        ReducedRestsLeft = ReducedRestsLeft,
        DrivingLeftThisWeek = DrivingLeftThisWeekSeconds is { } seconds ? StoredJson.Duration(seconds) : null,
    };
}

/// <summary>A node or a coordinate. Where a row has both, the node counts.</summary>
internal sealed record StoredPlace(
    [property: JsonPropertyName("node")] string? Node,
    [property: JsonPropertyName("lon")] double? Lon,
    [property: JsonPropertyName("lat")] double? Lat)
{
    public static StoredPlace Of(Place place) => new(place.Node, place.Coordinate?.X, place.Coordinate?.Y);

    public Place ToPlace() => Node is not null ? Place.AtNode(Node) : Place.AtCoordinate(Lon ?? double.NaN, Lat ?? double.NaN);
}
