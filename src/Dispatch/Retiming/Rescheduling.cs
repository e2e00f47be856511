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

    private readonly NextLegs nextLegs = new(book, now, toldBy: now + rules.Notice);

    public Repair Repair { get; } = new(book, now, rules.MovableAfter(now));

    /// <summary>What a loaded trip would do if it heard nothing more.</summary>
    public TripTimes TimesOf(Assignment trip) => offPlan.GetValueOrDefault(trip.TripId) ?? book.TimesOf(trip);

    public void MarkOffPlan(TripTimes times) => offPlan[times.Trip.TripId] = times;

    public async Task FinishAsync()
    {
        do
        {
            while (offPlan.Count > 0)
            {
                List<TripTimes> round = [.. offPlan.Values];
                offPlan.Clear();
                foreach (IGrouping<int, TripTimes> onNetwork in round.GroupBy(times => times.Trip.NetworkId))
                    await RetimeAsync([.. onNetwork]);
                (await nextLegs.FindOffPlanAsync()).ForEach(MarkOffPlan);
            }

            await Repair.FinishAsync();
            (await nextLegs.FindOffPlanAsync()).ForEach(MarkOffPlan);
        }
        while (offPlan.Count > 0);
    }

    private async Task RetimeAsync(List<TripTimes> trips)
    {
        OrderedDictionary<string, Vehicle> vehicles = await FindVehiclesAsync(trips);
        IEnumerable<string> partners = trips.SelectMany(each => each.Trip.Platoons
            .Where(platoon => platoon.End > now || platoon.EdgesOn(each.Trip.TripId).End.Value >= each.FixedUntil)
            .SelectMany(platoon => platoon.Members, (_, member) => member.TripId));
        int sizeLimit = rules.Options.Algorithm == Algorithm.Solo ? 1 : rules.Options.SizeLimit;
        var traffic = new Traffic(vehicles.Values);

        Dictionary<Vehicle, TripTimes> moved = await new Retimer(book, traffic, sizeLimit, now, toldBy: now + rules.Notice).RunAsync(
            trips.ToDictionary(each => vehicles[each.Trip.TripId]),
            [.. partners.Distinct().Where(vehicles.ContainsKey).Select(tripId => vehicles[tripId])]);
        await new Reseating(book, Repair.Roster, traffic, sizeLimit).ApplyAsync(moved);
    }

    /// <summary>The trips that could meet these, in order of id. One that waits to be planned again has no times to rely on.</summary>
    private async Task<OrderedDictionary<string, Vehicle>> FindVehiclesAsync(List<TripTimes> trips)
    {
        DateTimeOffset until = trips.Max(each => Times.Later(each.Schedule.Arrival, each.Trip.Arrival));
        IEnumerable<Vehicle> others = (await book.FindCurrentAsync(now, leavingBy: until + TimeSpan.FromDays(1), vehicleIds: []))
            .Where(trip => trip.NetworkId == trips[0].Trip.NetworkId && !trip.Replanning)
            .Select(trip => new Vehicle(trip, book.ScheduleOf(trip)));
        IEnumerable<Vehicle> all = trips.Select(each => new Vehicle(each.Trip, each.Schedule))
            .UnionBy(others, vehicle => vehicle.TripId)
            .OrderBy(vehicle => vehicle.TripId, StringComparer.Ordinal);
        return new(all.Select(vehicle => KeyValuePair.Create(vehicle.TripId, vehicle)));
    }
}
