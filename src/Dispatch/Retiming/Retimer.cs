using VppWorker.Dispatch.Planning;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Chooses departures and waits again around some vehicles that are off their plans. Routes stay. It goes outwards in waves: first
/// those vehicles, their partners and whoever is now near them, then whoever is affected by what those changed.
/// </summary>
/// <param name="book">The trips. Nothing is changed in it.</param>
/// <param name="traffic">The vehicles that could be met.</param>
/// <param name="options">The options in force.</param>
/// <param name="now">The time.</param>
/// <param name="toldBy">When a driver has heard of a change that is made now.</param>
internal sealed class Retimer(TripBook book, Traffic traffic, PlanningOptions options, DateTimeOffset now, DateTimeOffset toldBy)
{
    private const int MostWaves = 8;

    /// <summary>Only so many waves look for new partners. Later ones only see to those who have lost one.</summary>
    private const int WavesOfStrangers = 2;

    /// <summary>A vehicle whose times change is a possible partner for those who pass within so many milliseconds of it.</summary>
    private const long Nearby = 30 * 60_000;

    private const int MostStrangers = 30;

    /// <summary>The most partners whose times are chosen together with a vehicle's.</summary>
    private const int MostInParty = 4;

    /// <summary>A driver is given other times only for as much as following saves in so many milliseconds.</summary>
    private const double WorthTelling = 120_000;

    private readonly double followerSaving = CostModel.Of(options).FollowerSaving;
    private readonly Dictionary<Vehicle, TimingCost> costs = [];
    private readonly HashSet<Vehicle> drawnIn = [];

    /// <summary>All whose times were looked at.</summary>
    public IReadOnlyCollection<Vehicle> DrawnIn => drawnIn;

    /// <param name="reported">
    /// The vehicles that are off their plans, each with the index of its route up to which it stays as it is.
    /// </param>
    /// <param name="partners">Those who were to drive with them.</param>
    public async Task RunAsync(IReadOnlyDictionary<Vehicle, int> reported, List<Vehicle> partners)
    {
        List<Vehicle> wave = [.. reported.Keys.OrderBy(vehicle => vehicle.TripId, StringComparer.Ordinal)];
        await DrawInAsync(wave, reported);
        foreach (Vehicle vehicle in wave.Concat(partners))
            vehicle.IsTouched = true;

        wave = [.. wave.Union(partners).Union(wave.SelectMany(StrangersNear))];
        for (int number = 1; number <= MostWaves && wave.Count > 0; number++)
        {
            await DrawInAsync(wave, reported);
            await DrawInAsync([.. wave.SelectMany(PartnersOf)], reported);
            wave = Improve(wave.FindAll(costs.ContainsKey), looksForStrangers: number < WavesOfStrangers);
        }
    }

    private List<Vehicle> PartnersOf(Vehicle vehicle) => traffic.Around(vehicle, within: 0);

    private IEnumerable<Vehicle> StrangersNear(Vehicle vehicle) => traffic.Around(vehicle, Nearby).Take(MostStrangers);

    private async Task DrawInAsync(List<Vehicle> vehicles, IReadOnlyDictionary<Vehicle, int> reported)
    {
        List<Vehicle> added = vehicles.FindAll(drawnIn.Add);
        traffic.Watch(added);
        await book.LoadAsync(added.Select(vehicle => vehicle.TripId));

        // A leg that has arrived still binds the next one, by its loading, its empty run and its driver's rest.
        DateTimeOffset since = now - VehicleLegs.Bearing;
        ILookup<string?, Assignment> legs = await book.FindLegsAsync(added.Select(vehicle => vehicle.Trip), since);
        foreach (Vehicle vehicle in added)
        {
            if (book[vehicle.TripId]!.ReadyAt is { } readyAt && readyAt > vehicle.Trip.ReadyAt)
                vehicle.Trip = vehicle.Trip.ReadyFrom(readyAt);
            int fixedUntil = reported.GetValueOrDefault(vehicle, vehicle.Trip.ReachedIndex);
            List<Assignment> otherLegs = [.. legs[vehicle.Trip.Trip.VehicleId].Where(leg => leg.TripId != vehicle.TripId)];
            vehicle.Leeway = Leeway.Of(vehicle, fixedUntil, toldBy, otherLegs);
            if (vehicle.Leeway is not null)
                costs.Add(vehicle, new TimingCost(vehicle, traffic, options));
        }
    }

    /// <summary>Returns the next wave.</summary>
    private List<Vehicle> Improve(List<Vehicle> wave, bool looksForStrangers)
    {
        List<Vehicle> next = [];
        foreach (Vehicle vehicle in wave)
            Try([vehicle]);

        // Alone, none of a platoon would wait for a newcomer or give up a wait, since it would lose the others.
        HashSet<Vehicle> triedInParty = [];
        foreach (Vehicle vehicle in wave.Where(vehicle => !triedInParty.Contains(vehicle)))
        {
            List<Vehicle> party = [vehicle, .. PartnersOf(vehicle).Where(costs.ContainsKey).Take(MostInParty)];
            if (party.Count == 1)
                continue;
            triedInParty.UnionWith(party.Where(member => !member.IsTouched));
            Try(party);
            Try([.. Enumerable.Reverse(party)]);
        }

        return [.. next.Distinct()];

        void Try(List<Vehicle> party)
        {
            foreach (Change change in Replace(party))
            {
                foreach (Vehicle left in change.FormerPartners.Except(PartnersOf(change.Vehicle)).Append(change.Vehicle))
                {
                    left.IsTouched = true;
                    next.Add(left);
                }

                if (looksForStrangers)
                    next.AddRange(StrangersNear(change.Vehicle));
            }
        }
    }

    /// <summary>Takes some vehicles off the road and puts each back at its best times. If that gains too little, it is undone.</summary>
    private List<Change> Replace(List<Vehicle> party)
    {
        List<Schedule> before = party.ConvertAll(vehicle => vehicle.Schedule);
        double gain = 0;
        foreach (Vehicle vehicle in party)
        {
            traffic.Lift(vehicle);
            gain += costs[vehicle].Of(vehicle.Schedule);
        }

        foreach (Vehicle vehicle in party)
        {
            (Schedule best, double cost) = new WaitSearch(vehicle, traffic, costs[vehicle]).Run();
            traffic.Put(vehicle, best.HasSameTimesAs(vehicle.Schedule) ? vehicle.Schedule : best);
            gain -= cost;
        }

        List<Move> moves =
        [
            .. party.Zip(before, (vehicle, old) => new Move(vehicle, old, vehicle.Schedule))
                .Where(move => !ReferenceEquals(move.Old, move.New)),
        ];
        moves.ForEach(move => Reschedule(move.Vehicle, move.Old));
        if (gain <= moves.Sum(Disturbance))
            return [];

        List<Change> changes = moves.ConvertAll(move => new Change(move.Vehicle, PartnersOf(move.Vehicle)));
        moves.ForEach(move => Reschedule(move.Vehicle, move.New));
        return changes;
    }

    private void Reschedule(Vehicle vehicle, Schedule schedule)
    {
        traffic.Lift(vehicle);
        traffic.Put(vehicle, schedule);
    }

    /// <summary>A driver who gets a revision anyway is always spared a wait that no longer pays.</summary>
    private double Disturbance(Move move) => move.Vehicle.IsTouched && move.New.Arrival < move.Old.Arrival
        ? 0
        : WorthTelling * followerSaving * costs[move.Vehicle].RoadPrice;

    private sealed record Move(Vehicle Vehicle, Schedule Old, Schedule New);

    private sealed record Change(Vehicle Vehicle, List<Vehicle> FormerPartners);
}
