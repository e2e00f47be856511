using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Windows;

/// <summary>
/// When a window must close at the latest, so that waiting costs no trip its deadline and no amendment its chance.
/// Where nothing presses, that is <see cref="DateTimeOffset.MaxValue"/>.
/// </summary>
internal sealed class EarlyClose(DispatchRules rules)
{
    /// <summary>The trips that have a deadline, and whose departure a window could delay. Only these need a route at intake.</summary>
    public List<Trip> TripsAtRisk(Batch batch, DateTimeOffset now)
    {
        DateTimeOffset safeFrom = now.AddSeconds(rules.Window.MaxSeconds) + LeadTime(network: null);
        return
        [
            .. batch.Trips
                .Select(booking => booking.Trip)
                .Where(trip => trip.LatestArrival is not null && (trip.EarliestDeparture ?? now) < safeFrom),
        ];
    }

    public DateTimeOffset ForDeadlines(List<Trip> atRisk, RoadNetwork network, DateTimeOffset now, CancellationToken cancellation)
    {
        if (atRisk.Count == 0)
            return DateTimeOffset.MaxValue;

        PlanningOptions alone = rules.Options with { Algorithm = Algorithm.Solo, Threads = 1 };
        List<Trip> withoutVehicles = atRisk.ConvertAll(trip => trip with { VehicleId = null });
        var problem = new PlanningProblem(network, withoutVehicles, alone) { NotBefore = now + rules.Notice };
        Plan plan = Planner.Plan(problem, control: null, cancellation);

        Dictionary<string, DateTimeOffset?> deadlines = atRisk.ToDictionary(trip => trip.Id, trip => trip.LatestArrival);
        DateTimeOffset? lastDeparture = plan.Trips.Min(trip => deadlines[trip.Id] - trip.SoloDuration);
        return (lastDeparture - LeadTime(network)) ?? DateTimeOffset.MaxValue;
    }

    /// <summary>An amendment must be planned before the trip leaves on its old assignment.</summary>
    public async Task<DateTimeOffset> ForAmendmentsAsync(IPoolStore pool, string[] tripIds)
    {
        DateTimeOffset? firstDeparture = tripIds.Length == 0 ? null : await pool.FirstDepartureAsync(tripIds);
        return (firstDeparture - LeadTime(network: null)) ?? DateTimeOffset.MaxValue;
    }

    /// <summary>From a window's close to the first departure that its plan can have, if the window is full.</summary>
    private TimeSpan LeadTime(RoadNetwork? network) =>
        rules.Notice + rules.Allowance(rules.Window.MaxTrips, network) + DispatchRules.LeastAllowance;
}
