using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Plans;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Worker.Dispatching;

namespace VppWorker.Worker.Planning;

internal static class PlanDocuments
{
    /// <param name="run">The solver's answer.</param>
    /// <param name="network">The network that it was planned on.</param>
    /// <param name="options">The options that were asked for.</param>
    /// <param name="refused">Trips that were refused before the solve. The plan lists them with its own rejections.</param>
    public static PlanDocument ToDocument(this SolverRun run, RoadNetwork network, PlanOptions options, IEnumerable<Refusal> refused)
    {
        Plan plan = run.Plan;
        return new PlanDocument
        {
            PlanId = run.PlanId.ToString(),
            SolverVersion = Planner.Version,
            Algorithm = OptionsMapping.NameOf(run.Algorithm),
            Fallback = run.Fallback,
            Options = options.Resolved(),
            Cost = plan.Cost,
            SoloCost = plan.SoloCost,
            SolveSeconds = Math.Round(run.Duration.TotalSeconds, 6),
            StopReason = plan.CutShort ? StopReasons.TimeLimit : StopReasons.Completed,
            LowerBound = plan.LowerBound,
            WorkDone = plan.WorkDone,
            Trips = [.. plan.Trips.Select(trip => trip.ToDocument(network, options.CostPerKm))],
            Platoons = [.. plan.Platoons.Select(PlanMapping.ToDocument)],
            Rejected = [.. refused.Select(BatchMapping.ToDocument), .. plan.Rejected.Select(PlanMapping.ToDocument)],
            JoinedTrips = plan.JoinedTrips,
        };
    }
}
