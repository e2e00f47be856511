using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Worker.Planning;

namespace VppWorker.Worker.Replay;

internal static class SimulatedPlan
{
    /// <summary>The end of a simulation as one plan: each trip's last assignment, or else its last refusal.</summary>
    public static PlanDocument SumUp(
        List<Assignment> assignments, List<Refusal> refusals, List<SolverRun> runs, RoadNetwork network, PlanOptions options)
    {
        HashSet<string> planned = [.. assignments.Select(trip => trip.TripId)];
        IEnumerable<string> joined = assignments.SelectMany(trip => trip.Partners()).Except(planned);
        var plan = new Plan
        {
            Trips = assignments.ConvertAll(trip => trip.Trip),
            Platoons = [.. assignments.SelectMany(trip => trip.Platoons).DistinctBy(platoon => platoon.Id)],
            Rejected = [],
            ReplacedPlatoons = [],
            JoinedTrips = [.. joined.Order(StringComparer.Ordinal)],
            Cost = Math.Round(assignments.Sum(trip => trip.Trip.Cost), 3),
            SoloCost = Math.Round(assignments.Sum(trip => trip.Trip.SoloCost), 3),
            CutShort = runs.Exists(run => run.Plan.CutShort),
            WorkDone = runs.Sum(run => run.Plan.WorkDone),
        };
        TimeSpan duration = TimeSpan.FromTicks(runs.Sum(run => run.Duration.Ticks));
        var whole = new SolverRun(Guid.CreateVersion7(), plan, options.ToSolverOptions().Algorithm, duration)
        {
            Fallback = runs.Find(run => run.Fallback is not null)?.Fallback,
        };

        IEnumerable<Refusal> newestFirst = Enumerable.Reverse(refusals).Where(refusal => !planned.Contains(refusal.TripId));
        return whole.ToDocument(network, options, newestFirst.DistinctBy(refusal => refusal.TripId).Reverse());
    }
}
