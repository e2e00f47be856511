using VppWorker.Solver;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>The limits on drivers' hours, stated apart from the planner's so that they can judge it.</summary>
internal sealed record HoursLaw(double BetweenBreaks, double Break, double BetweenRests, double Shift, double Rest)
{
    private const double Never = double.PositiveInfinity;
    private const double Minute = Seconds.Minute;
    private const double Hour = Seconds.Hour;

    /// <summary>The two parts that may stand for a break, in order.</summary>
    public (double First, double Second) Split { get; private init; } = (Never, Never);

    public double WorkBetweenBreaks { get; private init; } = Never;

    /// <summary>What an extended day adds to the driving between rests.</summary>
    public double Extension { get; private init; }

    /// <summary>What a reduced rest takes from the rest, and so adds to the shift.</summary>
    public double Reduction { get; private init; }

    /// <summary>True where other work is not limited, and serves as a break.</summary>
    public bool LimitsOnlyDriving { get; private init; }

    public bool HasLimits => Rest < Never;

    /// <summary>No wait, and each length from which a wait counts for more, shortest first.</summary>
    public double[] UsefulWaits =>
        field ??= [.. new[] { 0, Split.First, Split.Second, Break, Rest - Reduction, Rest }.Where(double.IsFinite).Distinct()];

    public static HoursLaw Of(DriverRules rules) => rules switch
    {
        DriverRules.Eu => new(4.5 * Hour, 45 * Minute, 9 * Hour, 13 * Hour, 11 * Hour)
        {
            Split = (15 * Minute, 30 * Minute),
            WorkBetweenBreaks = 6 * Hour,
            Extension = Hour,
            Reduction = 2 * Hour,
        },
        DriverRules.Us => new(8 * Hour, 30 * Minute, 11 * Hour, 14 * Hour, 10 * Hour) { LimitsOnlyDriving = true },
        _ => new(Never, Never, Never, Never, Never),
    };
}
