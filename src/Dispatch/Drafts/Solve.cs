using VppWorker.Solver;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Drafts;

/// <summary>
/// Runs the solver against a clock, which is the host's to read. A method that does not fit gives way to <see cref="Algorithm.Auto"/>.
/// Cancellation does not throw: it returns the best plan so far.
/// </summary>
internal delegate SolverRun Solve(SolveRequest request, CancellationToken cancellation);

internal sealed record SolveRequest(PlanningProblem Problem, TimeSpan TimeLimit);

/// <summary>A plan, and how it came about.</summary>
/// <param name="PlanId">Names the plan.</param>
/// <param name="Plan">The solver's answer.</param>
/// <param name="Algorithm">The method that made it.</param>
/// <param name="Duration">The time in the solver.</param>
internal sealed record SolverRun(Guid PlanId, Plan Plan, Algorithm Algorithm, TimeSpan Duration)
{
    /// <summary>Why the configured method was not used; null when it was.</summary>
    public string? Fallback { get; init; }
}

/// <summary>How much a window asks of the solver. It asks less, the more often it has failed.</summary>
internal enum SolveMode
{
    AsConfigured,

    /// <summary>Everyone drives alone, and a trip that the solver fails on even so is rejected.</summary>
    DriveAlone,

    /// <summary>The solver is not called, and every trip is rejected.</summary>
    RejectAll,
}
