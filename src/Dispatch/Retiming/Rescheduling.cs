using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Ends each change of a pool. It chooses new times around the trips that are off their plans, repairs what that or anything else has
/// left, and passes each change of a leg on to its vehicle's next one, which may then be off its plan in turn.
/// </summary>
internal sealed class Rescheduling(TripBook book, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>The trips that are yet to be planned around. Until then the book has them as they were.</summary>
    private readonly SortedDictionary<string, TripTimes> offPlan = new(StringComparer.Ordinal);

    /// <summary>The trips whose times are to be looked at, though they get a revision only if that changes something.</summary>
    private readonly SortedSet<string> inDoubt = new(StringComparer.Ordinal);

    /// <summary>The trips that have been put in doubt for another's sake. That happens to each once, so a change comes to an end.</summary>
    private readonly HashSet<string> drawnIn = [];
    private readonly NextLegs nextLegs = new(book, now, toldBy: now + rules.Notice);

    public Repair Repair { get; } = new(book, now, rules.MovableAfter(now));

    /// <summary>What a loaded trip would do if it heard nothing more.</summary>
    /// <remarks>Its platoons are the book's, since a partner may have left them after it was marked.</remarks>
    public TripTimes TimesOf(Assignment trip) => offPlan.TryGetValue(trip.TripId, out TripTimes? times)
        ? times with { Trip = times.Trip with { Platoons = trip.Platoons } }
        : book.TimesOf(trip);

    public void MarkOffPlan(TripTimes times) => offPlan[times.Trip.TripId] = times;

    public void MarkInDoubt(string tripId) => inDoubt.Add(tripId);

    /// <summary>The forecasts of some loaded trips and of all their partners.</summary>
    public async Task<JointForecast> ForecastAsync(IReadOnlyCollection<string> tripIds)
    {
        await book.LoadPartnersAsync(tripIds);
        IEnumerable<string> all = tripIds.Union(tripIds.SelectMany(tripId => book.AssignmentOf(tripId)?.Partners() ?? []));
        List<TripTimes> trips = [.. all.Select(book.AssignmentOf).OfType<Assignment>().Select(TimesOf)];
        return await JointForecast.OfAsync(book, trips, now, toldBy: now + rules.Notice);
    }

    public async Task FinishAsync()
    {
        do
        {
            while (offPlan.Count + inDoubt.Count > 0)
            {
                IEnumerable<Assignment> round = offPlan.Keys.Union(inDoubt).Select(tripId => book.AssignmentOf(tripId)!);
                await RetimeAsync([.. round.GroupBy(trip => trip.NetworkId).First()]);
                if (offPlan.Count == 0)
                    (await nextLegs.FindOffPlanAsync()).ForEach(MarkOffPlan);
            }

            await Repair.FinishAsync();
            (await nextLegs.FindOffPlanAsync()).ForEach(MarkOffPlan);
        }
        while (offPlan.Count > 0);
    }

    /// <summary>For some trips on one version of the network, their partners ahead, and those whom they pass near.</summary>
    private async Task RetimeAsync(List<Assignment> trips)
    {
        int networkId = trips[0].NetworkId;
        List<string> concerned = [.. trips.Select(trip => trip.TripId).Order(StringComparer.Ordinal)];
        List<string> near = [.. concerned.Union(await FindNearAsync(concerned, networkId))];
        await book.LoadAsync(near);
        JointForecast forecast = await ForecastAsync(near);
        Dictionary<string, Vehicle> vehicles =
            forecast.Trips.Values.ToDictionary(trip => trip.TripId, trip => new Vehicle(trip, forecast, networkId));
        List<Vehicle> toTell = [.. concerned.Where(offPlan.Remove).Select(tripId => vehicles[tripId])];
        inDoubt.ExceptWith(concerned);

        int sizeLimit = rules.Options.Algorithm == Algorithm.Solo ? 1 : rules.Options.SizeLimit;
        var traffic = new Traffic(vehicles.Values, forecast);
        var reseating = new Reseating(book, Repair.Roster, forecast, vehicles, traffic, sizeLimit);
        toTell.ForEach(vehicle => vehicle.IsTouched = true);
        foreach (Vehicle vehicle in reseating.Parting(concerned.Select(tripId => vehicles[tripId])))
            (vehicle.IsTouched, vehicle.IsParting) = (true, true);

        var retimer = new Retimer(forecast, traffic, sizeLimit, now, toldBy: now + rules.Notice);
        ILookup<string?, Assignment> legs = await book.FindLegsAsync(near.Select(tripId => vehicles[tripId].Trip.Trip.VehicleId), now);
        foreach (Vehicle vehicle in near.Select(tripId => vehicles[tripId]).Where(vehicle => vehicle.Trip.NetworkId == networkId))
        {
            bool hasNextLeg = legs[vehicle.Trip.Trip.VehicleId]
                .Any(leg => leg.TripId != vehicle.TripId && leg.Departure >= vehicle.Trip.Departure);
            retimer.Add(vehicle, concerned.BinarySearch(vehicle.TripId, StringComparer.Ordinal) >= 0, hasNextLeg);
        }

        Dictionary<Vehicle, TripTimes> moved = retimer.Run();
        foreach (Vehicle vehicle in toTell)
            moved.TryAdd(vehicle, vehicle.Forecast.Times);
        List<Vehicle> regrouped = reseating.Apply(moved, concerned.Select(tripId => vehicles[tripId]));

        // Whoever has lost a partner and was not looked at may now wait for nobody.
        inDoubt.UnionWith(regrouped.Select(vehicle => vehicle.TripId).Except(near).Where(drawnIn.Add));
    }

    /// <summary>One that waits to be planned again has no times to rely on.</summary>
    private async Task<IEnumerable<string>> FindNearAsync(List<string> tripIds, int networkId)
    {
        JointForecast forecast = await ForecastAsync(tripIds);
        List<Forecast> trips = [.. tripIds.Select(tripId => forecast.Trips[tripId]).Where(trip => trip.Driven < trip.EdgeCount)];
        if (trips.Count == 0)
            return [];

        IEnumerable<string> partners = trips.SelectMany(trip => trip.Trip.Platoons
            .Where(platoon => platoon.End > now || platoon.EdgesOn(trip.TripId).End.Value >= Math.Max(trip.Driven, trip.Told.FixedUntil))
            .SelectMany(platoon => forecast.MembersOf(platoon, edge: 0), (_, member) => member.Trip.TripId));
        DateTimeOffset until = trips.Max(trip => trip.Schedule.Arrival);
        IEnumerable<Assignment> pool = (await book.FindCurrentAsync(now, leavingBy: until + TimeSpan.FromHours(1), vehicleIds: []))
            .Where(trip => trip.NetworkId == networkId && trip is { Replanning: false, HasArrived: false, Role: not Role.Neither });
        List<string> passers = Passers.Of(
            trips.FindAll(trip => !trip.IsUnsure), pool.Select(trip => (trip, book.ScheduleOf(trip))), forecast);
        return [.. partners, .. passers];
    }
}
