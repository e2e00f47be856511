using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Routes;

/// <summary>Gives a trip that is under way another deadline, destination or roles. It stays in its plan.</summary>
internal sealed class Amendments(TripBook book, Rescheduling rescheduling, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>Returns why it cannot be done; null if it has been.</summary>
    public async Task<Refusal?> ApplyAsync(TripVersion version)
    {
        TripTimes times = (await rescheduling.ForecastAsync([version.TripId])).Trips[version.TripId].Times;
        Trip request = times.Duty.Request.AmendedBy(version.Trip);
        Assignment trip = times.Trip with { Batch = version.Batch, Request = request };
        TripTimes amended = times with { Trip = trip, Duty = times.Duty.Amended(request) };
        if (request.Destination != times.Duty.Request.Destination)
        {
            var fork = new Fork(amended, Math.Min(Fork.NextIndex(times, now + rules.Notice), times.Schedule.Edges.Length));
            PlanningOptions alone = rules.AloneUnder(times.Trip.Terms.DriverRules);
            Plan plan = Planner.Plan(new PlanningProblem(times.Schedule.Network, [fork.Rest(now + rules.Notice)], alone));
            if (plan.Trips is not [var rest])
                return Refusal.Of(plan.Rejected[0]);

            var network = new NetworkVersion(times.Trip.NetworkId, times.Schedule.Network);
            amended = book.TimesOf(fork.Take(rest, network, book, rescheduling.Repair.Roster));
        }

        rescheduling.MarkOffPlan(amended);
        return null;
    }
}
