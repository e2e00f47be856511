using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Admission;
using VppWorker.Solver.Assembly;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Simulation;

/// <summary>The end of a simulated day. The lists of trips are in the same order.</summary>
/// <param name="Planned">Each trip's first assignment.</param>
/// <param name="Driven">What each trip drove, with whom, and what that cost.</param>
/// <param name="Revisions">How many assignments each trip was sent.</param>
/// <param name="OverTheLimit">How many trips broke their driver's limits.</param>
/// <param name="Refusals">What the pool refused.</param>
/// <param name="Runs">The solves.</param>
internal sealed record DrivenDay(
    List<Assignment> Planned, List<Assignment> Driven, List<int> Revisions, int OverTheLimit, List<Refusal> Refusals, List<SolverRun> Runs)
{
    /// <summary>It trusts no assignment: platoons are formed from the times at which the trucks really drove.</summary>
    public static DrivenDay Of(List<Truck> trucks, PlanningOptions options, bool hadReports, List<Refusal> refusals, List<SolverRun> runs)
    {
        List<TripTimes> driven = trucks.ConvertAll(truck => truck.Driven);
        PlannedPlatoons platoons = PlatoonsOf(driven, options);
        List<Assignment> trips = driven.ConvertAll(times =>
            (times with { Trip = times.Trip with { Platoons = platoons.PlatoonsOf(times.Trip.TripId) } })
                .ToAssignment(isRetimed: hadReports));
        List<Stake> stakes = [.. trips.Zip(driven, (trip, times) => Stake.Of(trip.Trip, times.Schedule, trip.Platoons, isUnsettled: true))];
        IReadOnlyList<Bill> bills = new Settlement(CostModel.Of(options), stakes).Bills;
        return new DrivenDay(
            trucks.ConvertAll(truck => truck.First),
            [.. trips.Zip(bills, (trip, bill) => trip with { Trip = bill.ApplyTo(trip.Trip) })],
            trucks.ConvertAll(truck => truck.Revisions),
            trucks.Count(truck => !truck.Timeline.End.IsLawful),
            refusals,
            runs);
    }

    /// <summary>As in a plan, a run in company that is too short is none.</summary>
    private static PlannedPlatoons PlatoonsOf(List<TripTimes> driven, PlanningOptions options)
    {
        List<Candidate> trips = driven.ConvertAll(times => new Candidate(times.Trip.TripId, times.Schedule, times.Trip.Role));
        List<Platoon> formed = trips.Count == 0 || options.Algorithm == Algorithm.Solo
            ? []
            : PlatoonForming.Form(trips[0].Schedule.Network, trips, convoys: [], CostModel.Of(options), options.SizeLimit);
        return new PlannedPlatoons(formed, trips, hosts: new Dictionary<string, Host>(), options);
    }
}
