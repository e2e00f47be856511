using System.Diagnostics;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Plans;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Worker.Planning;

/// <summary>What <c>plan</c>, the worker and <c>replay</c> hand to the solver.</summary>
internal sealed record PlanRequest(string PlanId, RoadNetwork Network, IReadOnlyList<Trip> Trips, PlanOptions Options)
{
    /// <summary>Trips refused before planning, such as unreadable rows. The plan lists them with its own rejections.</summary>
    public IReadOnlyList<RejectedTripDocument> Rejected { get; init; } = [];

    public DateTimeOffset? NotBefore { get; init; }

    public IReadOnlyList<PublishedTrip> PublishedTrips { get; init; } = [];

    public IReadOnlyList<PlatoonDocument> PublishedPlatoons { get; init; } = [];

    /// <summary>
    /// Plan with <c>auto</c> when the method asked for does not fit, rather than throw <see cref="UnfitAlgorithmException"/>.
    /// </summary>
    public bool FallBackToAuto { get; init; }

    /// <summary>To repeat a plan that was cut short: its <see cref="PlanDocument.WorkDone"/>. The time limit then does not apply.</summary>
    public long? StopAfterWork { get; init; }

    public IProgress<PlanningProgress>? Progress { get; init; }
}

/// <summary>The one way to the solver. It adds the clock, which the solver does not have.</summary>
internal static class PlanRunner
{
    /// <summary>Cancellation does not throw: it returns the best plan so far.</summary>
    public static PlanDocument Run(PlanRequest request, CancellationToken cancellation)
    {
        PlanOptions options = request.Options.Resolved();
        var problem = new PlanningProblem(request.Network, request.Trips, options.ToSolverOptions())
        {
            NotBefore = request.NotBefore,
            PublishedTrips = request.PublishedTrips,
            PublishedPlatoons = [.. request.PublishedPlatoons.Select(PlanMapping.ToPlatoon)],
        };
        var control = new PlanningControl { StopAfterWork = request.StopAfterWork, Progress = request.Progress };

        long began = Stopwatch.GetTimestamp();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (request.StopAfterWork is null)
            stop.CancelAfter(TimeSpan.FromSeconds(options.TimeLimitSeconds));

        Plan plan;
        string? fallback = null;
        try
        {
            plan = Planner.Plan(problem, control, stop.Token);
        }
        catch (UnfitAlgorithmException unfit) when (request.FallBackToAuto)
        {
            fallback = unfit.Message;
            problem = problem with { Options = problem.Options with { Algorithm = Algorithm.Auto } };
            plan = Planner.Plan(problem, control, stop.Token);
        }

        return new PlanDocument
        {
            PlanId = request.PlanId,
            SolverVersion = Planner.Version,
            Algorithm = OptionsMapping.NameOf(problem.Options.Algorithm),
            Fallback = fallback,
            Options = options,
            Cost = plan.Cost,
            SoloCost = plan.SoloCost,
            SolveSeconds = Math.Round(Stopwatch.GetElapsedTime(began).TotalSeconds, 6),
            StopReason = !plan.CutShort ? StopReasons.Completed : cancellation.IsCancellationRequested
                ? StopReasons.Cancelled
                : StopReasons.TimeLimit,
            WorkDone = plan.WorkDone,
            Trips = [.. plan.Trips.Select(trip => trip.ToDocument(request.Network, options.CostPerKm))],
            Platoons = [.. plan.Platoons.Select(PlanMapping.ToDocument)],
            Rejected = [.. request.Rejected, .. plan.Rejected.Select(PlanMapping.ToDocument)],
            JoinedTrips = plan.JoinedTrips,
        };
    }
}
