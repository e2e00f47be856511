using System.Diagnostics;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Formats.Plans;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Worker.Planning;

/// <summary>Trips to plan on their own, with no pool around them.</summary>
internal sealed record PlanRequest(string PlanId, RoadNetwork Network, IReadOnlyList<Trip> Trips, PlanOptions Options)
{
    public IProgress<PlanningProgress>? Progress { get; init; }
}

/// <summary>
/// Runs the solver for <c>plan</c>, the worker and <c>replay</c>. It adds the clock, which the solver does not have.
/// Cancellation does not throw: it returns the best plan so far.
/// </summary>
internal static class PlanRunner
{
    /// <exception cref="UnfitAlgorithmException">The method asked for does not fit the trips.</exception>
    public static PlanDocument Run(PlanRequest request, CancellationToken cancellation)
    {
        PlanOptions options = request.Options.Resolved();
        var problem = new PlanningProblem(request.Network, request.Trips, options.ToSolverOptions());
        var solve = new SolveRequest(problem, TimeSpan.FromSeconds(options.TimeLimitSeconds));
        SolverRun run = Solve(solve, new PlanningControl { Progress = request.Progress }, fallBackToAuto: false, cancellation);

        PlanDocument plan = run.ToDocument(request.Network, options, refused: []) with { PlanId = request.PlanId };
        return run.Plan.CutShort && cancellation.IsCancellationRequested ? plan with { StopReason = StopReasons.Cancelled } : plan;
    }

    /// <summary>The <see cref="Dispatch.Drafts.Solve"/> of the worker.</summary>
    public static SolverRun Solve(SolveRequest request, CancellationToken cancellation) =>
        Solve(request, new PlanningControl(), fallBackToAuto: true, cancellation);

    /// <param name="request">What to plan.</param>
    /// <param name="control">Where it bounds the work, the time limit does not apply.</param>
    /// <param name="fallBackToAuto">Use <c>auto</c> rather than throw <see cref="UnfitAlgorithmException"/>.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static SolverRun Solve(SolveRequest request, PlanningControl control, bool fallBackToAuto, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        using var limit = new CancellationTokenSource();
        if (control.StopAfterWork is null)
            limit.CancelAfter(request.TimeLimit);
        control = control with { TimeLimit = limit.Token };

        PlanningProblem problem = request.Problem;
        try
        {
            return RunWith(problem.Options.Algorithm);
        }
        catch (UnfitAlgorithmException unfit) when (fallBackToAuto)
        {
            return RunWith(Algorithm.Auto) with { Fallback = unfit.Message };
        }

        SolverRun RunWith(Algorithm algorithm)
        {
            Plan plan = Planner.Plan(problem with { Options = problem.Options with { Algorithm = algorithm } }, control, cancellation);
            return new SolverRun(Guid.CreateVersion7(), plan, algorithm, Stopwatch.GetElapsedTime(began));
        }
    }
}
