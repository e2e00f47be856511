using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Pools;

/// <summary>
/// The options of a plan that its assignments are repaired by, whatever the worker's settings have become since.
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

    public static PlanTerms Of(PlanningOptions options) => new(options.Eta)
    {
        LeaderEta = options.LeaderEta,
        CostPerKm = options.CostPerKm,
        CostPerHour = options.CostPerHour,
        CostPerHourAtOrigin = options.CostPerHourAtOrigin,
        DriverRules = options.DriverRules,
        MinPlatoonTime = options.MinPlatoonTime,
    };

    public CostModel ToCostModel() => CostModel.Of(new PlanningOptions
    {
        Eta = Eta,
        LeaderEta = LeaderEta,
        CostPerKm = CostPerKm,
        CostPerHour = CostPerHour,
        CostPerHourAtOrigin = CostPerHourAtOrigin,
    });
}
