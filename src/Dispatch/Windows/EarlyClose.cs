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

    /// <summary>Each trip must still be able to leave in time for its way alone, breaks and rests included.</summary>
    public DateTimeOffset ForDeadlines(List<Trip> atRisk, RoadNetwork network, DateTimeOffset now, CancellationToken cancellation)
    {
        if (atRisk.Count == 0)
            return DateTimeOffset.MaxValue;

        Dictionary<string, Trip> requests = atRisk.ToDictionary(trip => trip.Id);
        Plan soonest = PlanAlone(atRisk, network, now + rules.Notice, cancellation);
        if (soonest.Trips.Min(trip => requests[trip.Id].LatestArrival - trip.SoloDuration) is not { } lastDeparture)
            return DateTimeOffset.MaxValue;

        // A shift runs on while the window is open, so the same way may need a rest by the time it closes.
        DateTimeOffset closeBy = lastDeparture - LeadTime(network);
        List<Trip> onDuty = [.. soonest.Trips.Select(trip => requests[trip.Id]).Where(IsOnDuty)];
        if (onDuty.Count == 0 || closeBy <= now)
            return closeBy;

        DateTimeOffset closing = Times.Earlier(closeBy, now.AddSeconds(rules.Window.MaxSeconds));
        Plan atClosing = PlanAlone(onDuty, network, closing + LeadTime(network), cancellation);
        return atClosing.Rejected.Count > 0 ? now : closeBy;
    }

    /// <summary>An amendment must be planned before the trip leaves on its old assignment.</summary>
    public async Task<DateTimeOffset> ForAmendmentsAsync(IPoolStore pool, string[] tripIds)
    {
        DateTimeOffset? firstDeparture = tripIds.Length == 0 ? null : await pool.FirstDepartureAsync(tripIds);
        return (firstDeparture - LeadTime(network: null)) ?? DateTimeOffset.MaxValue;
    }

    private bool IsOnDuty(Trip trip) => rules.Options.DriverRules != DriverRules.None && trip.Driver?.OnDuty > TimeSpan.Zero;

    private Plan PlanAlone(List<Trip> trips, RoadNetwork network, DateTimeOffset notBefore, CancellationToken cancellation)
    {
        PlanningOptions alone = rules.Options with { Algorithm = Algorithm.Solo, Threads = 1 };
        List<Trip> withoutVehicles = trips.ConvertAll(trip => trip with { VehicleId = null });
        return Planner.Plan(new PlanningProblem(network, withoutVehicles, alone) { NotBefore = notBefore }, control: null, cancellation);
    }

    /// <summary>From a window's close to the first departure that its plan can have, if the window is full.</summary>
    private TimeSpan LeadTime(RoadNetwork? network) =>
        rules.Notice + rules.Allowance(rules.Window.MaxTrips, network) + DispatchRules.LeastAllowance;
}
