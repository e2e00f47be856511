namespace VppWorker.Solver.Model;

/// <summary>
/// The options that a trip is timed and priced by. An assignment keeps those of its plan, whatever the worker's settings become.
/// Each means what it does in <see cref="PlanningOptions"/>.
/// </summary>
internal sealed record PlanTerms(double Eta)
{
    public double LeaderEta { get; init; } = 1;

    public double? CostPerKm { get; init; }

    public double CostPerHour { get; init; }

    public double CostPerHourAtOrigin { get; init; }

    public DriverRules DriverRules { get; init; }

    public TimeSpan MinPlatoonTime { get; init; }

    public TimeSpan MinStopTime { get; init; }

    public double TimeMargin { get; init; }

    public static PlanTerms Of(PlanningOptions options) => new(options.Eta)
    {
        LeaderEta = options.LeaderEta,
        CostPerKm = options.CostPerKm,
        CostPerHour = options.CostPerHour,
        CostPerHourAtOrigin = options.CostPerHourAtOrigin,
        DriverRules = options.DriverRules,
        MinPlatoonTime = options.MinPlatoonTime,
        MinStopTime = options.MinStopTime,
        TimeMargin = options.TimeMargin,
    };
}
