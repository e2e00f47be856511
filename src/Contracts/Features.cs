namespace VppWorker.Contracts;

/// <summary>
/// Names for a batch's <c>requires</c>. A worker that does not know one refuses the batch, where it would otherwise ignore its fields.
/// Whether rules and prices are in force is a matter of the worker's settings. More names may be added.
/// </summary>
public static class Features
{
    /// <summary>Vehicles may wait at stops on the way.</summary>
    public const string Stops = "stops";

    /// <summary>Time has a price, and savings are also given in money.</summary>
    public const string Prices = "prices";

    /// <summary>Drivers' hours, and a trip's <c>driver</c>.</summary>
    public const string DriverRules = "driver_rules";

    /// <summary>A trip's <c>canLead</c> and <c>canFollow</c>.</summary>
    public const string Roles = "roles";

    /// <summary>A trip's <c>fleetId</c>.</summary>
    public const string Fleets = "fleets";

    /// <summary>A leader may save too.</summary>
    public const string LeaderSaving = "leader_saving";

    /// <summary>A least time in company.</summary>
    public const string MinPlatoonTime = "min_platoon_time";

    /// <summary>Time kept in hand before deadlines and drivers' limits.</summary>
    public const string TimeMargin = "time_margin";

    /// <summary>A fleet's options in one word.</summary>
    public const string Presets = "presets";

    /// <summary>A batch's <c>reports</c> from the road.</summary>
    public const string Reports = "reports";

    /// <summary>A trip's <c>sequence</c> and <c>loadingSeconds</c>, and time for the empty runs between a vehicle's trips.</summary>
    public const string Tours = "tours";

    /// <summary>A batch's <c>replan</c>.</summary>
    public const string Replanning = "replanning";

    /// <summary>A trip's <c>timeline</c>, its <c>unloadingSeconds</c>, and what the week still allows its <c>driver</c>.</summary>
    public const string Timelines = "timelines";

    /// <summary>A report's <c>vehicleId</c>, <c>activity</c> and <c>driver</c>.</summary>
    public const string Positions = "positions";

    /// <summary>A least time for a stop that is only for a platoon.</summary>
    public const string MinStopTime = "min_stop_time";

    /// <summary>Every feature that this version knows.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        Stops, Prices, DriverRules, Roles, Fleets, LeaderSaving, MinPlatoonTime, TimeMargin, Presets, Reports, Tours, Replanning, Timelines,
        Positions, MinStopTime,
    ];
}
