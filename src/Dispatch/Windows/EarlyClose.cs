using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Windows;

/// <summary>Finds the trips that waiting could cost their deadline, or an amendment its chance, and when their window must close.</summary>
internal sealed class EarlyClose(DispatchRules rules)
{
    /// <summary>How long a window may have to wait for those ahead of it in line. A trip that cannot afford that is urgent.</summary>
    private static readonly TimeSpan WaitInLine = TimeSpan.FromMinutes(5);

    /// <summary>The trips that have a deadline, and whose departure a window could delay. Only these need a route at intake.</summary>
    public List<Trip> TripsAtRisk(Batch batch, DateTimeOffset now)
    {
        DateTimeOffset safeFrom = LastPlanned(now) + LeadTime(network: null);
        return
        [
            .. batch.Trips
                .Select(booking => booking.Trip)
                .Where(trip => trip.LatestArrival is not null && (trip.EarliestDeparture ?? now) < safeFrom),
        ];
    }

    /// <summary>Each trip must still be able to leave in time for its way alone, breaks and rests included.</summary>
    public Urgency ForDeadlines(List<Trip> atRisk, RoadNetwork network, DateTimeOffset now, CancellationToken cancellation)
    {
        if (atRisk.Count == 0)
            return Urgency.None;

        Dictionary<string, Trip> requests = atRisk.ToDictionary(trip => trip.Id);
        Plan soonest = PlanAlone(atRisk, network, now + rules.Notice, cancellation);
        Dictionary<string, DateTimeOffset> closeBy = soonest.Trips.ToDictionary(
            trip => trip.Id, trip => requests[trip.Id].LatestArrival.GetValueOrDefault() - trip.SoloDuration - LeadTime(network));
        if (closeBy.Count == 0)
            return Urgency.None;

        // A shift runs on while the window is open, so the same way may need a rest by the time it closes.
        DateTimeOffset closing = Times.Earlier(closeBy.Values.Min(), now.AddSeconds(rules.Window.MaxSeconds));
        List<Trip> onDuty = [.. soonest.Trips.Select(trip => requests[trip.Id]).Where(IsOnDuty)];
        if (onDuty.Count > 0 && closing > now)
        {
            foreach (RejectedTrip trip in PlanAlone(onDuty, network, closing + LeadTime(network), cancellation).Rejected)
                closeBy[trip.Id] = now;
        }

        return new Urgency(closeBy.Keys.Where(tripId => closeBy[tripId] < LastPlanned(now)).ToHashSet(), closeBy.Values.Min());
    }

    /// <summary>No deadline presses a trip that has none, but its vehicle may be standing ready. That counts in a small batch.</summary>
    public Urgency ForWaitingVehicles(Batch batch, DateTimeOffset now)
    {
        if (batch.Trips.Count > Urgency.FewTrips)
            return Urgency.None;

        DateTimeOffset firstDeparture = now + LeadTime(network: null);
        HashSet<string> ready =
        [
            .. batch.Trips.Select(booking => booking.Trip)
                .Where(trip => trip.LatestArrival is null && (trip.EarliestDeparture ?? now) < firstDeparture)
                .Select(trip => trip.Id),
        ];
        return ready.Count == 0 ? Urgency.None : new Urgency(ready, DateTimeOffset.MaxValue);
    }

    /// <summary>An amendment must be planned before the trip leaves on its old assignment.</summary>
    public async Task<Dictionary<string, DateTimeOffset>> FindAmendedAsync(IPoolStore pool, string[] tripIds, DateTimeOffset now)
    {
        DateTimeOffset safeFrom = LastPlanned(now) + LeadTime(network: null);
        if (tripIds.Length == 0 || !(await pool.FirstDepartureAsync(tripIds) < safeFrom))
            return [];

        List<TripState> known = await pool.FindTripsAsync(tripIds);
        return known.Where(trip => trip.Assignment?.Departure < safeFrom)
            .ToDictionary(trip => trip.TripId, trip => trip.Assignment!.Departure - LeadTime(network: null));
    }

    /// <param name="batch">The batch.</param>
    /// <param name="amended">What <see cref="FindAmendedAsync"/> found, for this batch and perhaps others.</param>
    public static Urgency ForAmendments(Batch batch, Dictionary<string, DateTimeOffset> amended)
    {
        HashSet<string> tripIds = [.. batch.TripIds().Where(amended.ContainsKey)];
        return tripIds.Count == 0 ? Urgency.None : new Urgency(tripIds, tripIds.Min(tripId => amended[tripId]));
    }

    /// <summary>When a window that opens now has its turn at the latest, short of an overload.</summary>
    private DateTimeOffset LastPlanned(DateTimeOffset now) => now.AddSeconds(rules.Window.MaxSeconds) + WaitInLine;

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
