namespace VppWorker.Solver;

/// <summary>Watches or bounds one run of the planner.</summary>
public sealed record PlanningControl
{
    /// <summary>
    /// Stop after this many steps. Pass an earlier plan's <see cref="Plans.Plan.WorkDone"/> to repeat it, even if it was cut short.
    /// </summary>
    public long? StopAfterWork { get; init; }

    /// <summary>
    /// Ends the run as cancellation does, but lets <see cref="Algorithm.Auto"/> finish its first plan with platoons, and lets the routes
    /// of any other method get their times.
    /// </summary>
    public CancellationToken TimeLimit { get; init; }

    /// <summary>Told how far the run has come, on the planning thread.</summary>
    public IProgress<PlanningProgress>? Progress { get; init; }
}

/// <summary>How far a run has come.</summary>
/// <param name="Stage">The stage under way, in words.</param>
/// <param name="Fraction">How much of that stage is done, from 0 to 1.</param>
/// <param name="Saving">The share of the solo cost saved so far.</param>
public readonly record struct PlanningProgress(string Stage, double Fraction, double Saving);
