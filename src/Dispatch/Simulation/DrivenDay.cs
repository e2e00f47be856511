using VppWorker.Dispatch.Planning;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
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
    public static DrivenDay Of(List<Truck> trucks, PlanningOptions options, List<Refusal> refusals, List<SolverRun> runs)
    {
        List<Schedule> schedules = trucks.ConvertAll(truck => truck.Driven);
        List<Assignment> trips = [.. trucks.Zip(schedules, (truck, schedule) => AsDriven(truck, schedule, options))];
        ILookup<string, Platoon> platoons = PlatoonsOf(trips, schedules, options)
            .SelectMany(platoon => platoon.Members, (platoon, member) => (Member: member, Platoon: platoon))
            .OrderBy(seat => seat.Member.RouteIndex)
            .ToLookup(seat => seat.Member.TripId, seat => seat.Platoon);
        List<Stake> stakes =
            [.. trips.Zip(schedules, (trip, schedule) => Stake.Of(trip.Trip, schedule, [.. platoons[trip.TripId]], isUnsettled: true))];
        IReadOnlyList<Bill> bills = new Settlement(CostModel.Of(options), stakes).Bills;
        return new DrivenDay(
            trucks.ConvertAll(truck => truck.First),
            [.. trips.Zip(bills, (trip, bill) => trip with { Trip = bill.ApplyTo(trip.Trip), Platoons = bill.Stake.Platoons })],
            trucks.ConvertAll(truck => truck.Revisions),
            trips.Zip(schedules).Count(each => each.First.Driver?.MayDrive(each.Second) == false),
            refusals,
            runs);
    }

    /// <summary>Driving alone is as it was first planned, plus the delays that the truck met.</summary>
    private static Assignment AsDriven(Truck truck, Schedule driven, PlanningOptions options)
    {
        PlannedTrip first = truck.First.Trip;
        PlannedTrip last = truck.Assignment.Trip;
        IReadOnlyList<string> soloNodes = first.SoloNodes ?? first.Nodes;
        PlannedTrip onLastRoute = first with
        {
            Nodes = last.Nodes,
            SkippedAtStart = last.SkippedAtStart,
            SkippedAtEnd = last.SkippedAtEnd,
            SoloNodes = soloNodes.SequenceEqual(last.Nodes) ? null : soloNodes,
            DistanceMetres = last.DistanceMetres,
            DetourCost = (driven.RoadCost - Cost.FromFigure(first.SoloCost)).Figure,
        };
        Assignment trip = (truck.First with { Trip = onLastRoute }).Rescheduled(driven, truck.Easing, options.TimeMargin);
        bool isLateStarter = truck.ReadyAt > trip.ReadyAt;
        if (isLateStarter)
            trip = trip.ReadyFrom(truck.ReadyAt);
        return isLateStarter || driven.Delays.Count > 0 ? trip.WithForcedWaits(driven, options) : trip;
    }

    private static List<Platoon> PlatoonsOf(List<Assignment> trips, List<Schedule> schedules, PlanningOptions options)
    {
        if (trips.Count == 0 || options.Algorithm == Algorithm.Solo)
            return [];
        List<Candidate> candidates = [.. trips.Zip(schedules, (trip, schedule) => new Candidate(trip.TripId, schedule, trip.Role))];
        return PlatoonForming.Form(schedules[0].Network, candidates, convoys: [], CostModel.Of(options), options.SizeLimit);
    }
}
