using VppWorker.Contracts.Messages;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Batches;

/// <summary>Between a batch's trips and the solver's, which know nothing of each other.</summary>
internal static class TripMapping
{
    public static Trip ToTrip(this TripRequest request) => new(request.TripId, request.Origin.ToPlace(), request.Destination.ToPlace())
    {
        VehicleId = request.VehicleId,
        EarliestDeparture = request.EarliestDeparture,
        LatestArrival = request.LatestArrival,
        FleetId = request.FleetId,
        Driver = request.Driver?.ToState(),
        Allowances = request.Driver?.ToAllowances(),
        CanLead = request.CanLead ?? true,
        CanFollow = request.CanFollow ?? true,
        Sequence = request.Sequence,
        Loading = TimeSpan.FromSeconds(request.LoadingSeconds ?? 0),
        Unloading = TimeSpan.FromSeconds(request.UnloadingSeconds ?? 0),
    };

    public static TripRequest ToRequest(this Trip trip) => new()
    {
        TripId = trip.Id,
        VehicleId = trip.VehicleId,
        Origin = trip.Origin.ToLocation(),
        Destination = trip.Destination.ToLocation(),
        EarliestDeparture = trip.EarliestDeparture,
        LatestArrival = trip.LatestArrival,
        FleetId = trip.FleetId,
        Driver = HoursOf(trip),
        CanLead = trip.CanLead ? null : false,
        CanFollow = trip.CanFollow ? null : false,
        Sequence = trip.Sequence,
        LoadingSeconds = trip.Loading == TimeSpan.Zero ? null : trip.Loading.TotalSeconds,
        UnloadingSeconds = trip.Unloading == TimeSpan.Zero ? null : trip.Unloading.TotalSeconds,
    };

    public static Place ToPlace(this TripReport report) =>
        new Location { Node = report.Node, Lon = report.Lon, Lat = report.Lat }.ToPlace();

    /// <summary>A missing value equals the one before it, and the first 0. Null if all are missing.</summary>
    public static DriverState? ToState(this DriverHours hours)
    {
        if (hours is { DrivenSinceBreakSeconds: null, DrivenSinceRestSeconds: null, OnDutySeconds: null })
            return null;

        double sinceBreak = hours.DrivenSinceBreakSeconds ?? 0;
        double sinceRest = hours.DrivenSinceRestSeconds ?? sinceBreak;
        double onDuty = hours.OnDutySeconds ?? sinceRest;
        return new DriverState(TimeSpan.FromSeconds(sinceBreak), TimeSpan.FromSeconds(sinceRest), TimeSpan.FromSeconds(onDuty));
    }

    /// <summary>Null if none is given.</summary>
    public static DriverAllowances? ToAllowances(this DriverHours hours)
    {
        var allowances = new DriverAllowances
        {
            ExtendedDaysLeft = hours.ExtendedDaysLeft,
            ReducedRestsLeft = hours.ReducedRestsLeft,
            DrivingLeftThisWeek = hours.DrivingLeftThisWeekSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
        return allowances == new DriverAllowances() ? null : allowances;
    }

    private static DriverHours? HoursOf(Trip trip) => trip is { Driver: null, Allowances: null } ? null : new DriverHours
    {
        DrivenSinceBreakSeconds = trip.Driver?.DrivenSinceBreak.TotalSeconds,
        DrivenSinceRestSeconds = trip.Driver?.DrivenSinceRest.TotalSeconds,
        OnDutySeconds = trip.Driver?.OnDuty.TotalSeconds,
        ExtendedDaysLeft = trip.Allowances?.ExtendedDaysLeft,
        ReducedRestsLeft = trip.Allowances?.ReducedRestsLeft,
        DrivingLeftThisWeekSeconds = trip.Allowances?.DrivingLeftThisWeek?.TotalSeconds,
    };

    private static Place ToPlace(this Location location) =>
        location.Node is { } node ? Place.AtNode(node) : Place.AtCoordinate(location.Lon ?? double.NaN, location.Lat ?? double.NaN);

    private static Location ToLocation(this Place place) =>
        new() { Node = place.Node, Lon = place.Coordinate?.X, Lat = place.Coordinate?.Y };
}
