using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Chooses departures and waits again around some vehicles that are off their plans. Routes stay. It goes outwards in waves: first
/// those vehicles, their partners and whoever is now near them, then whoever is affected by what those changed.
/// </summary>
/// <param name="book">The trips. Nothing is changed in it.</param>
/// <param name="traffic">The vehicles that could be met.</param>
/// <param name="sizeLimit">The most vehicles in a platoon.</param>
/// <param name="now">The time.</param>
/// <param name="toldBy">When a driver has heard of a change that is made now.</param>
internal sealed class Retimer(TripBook book, Traffic traffic, int sizeLimit, DateTimeOffset now, DateTimeOffset toldBy)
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

    /// <summary>What times cost that use more of a deadline or of a driver's hours than they may. Any others gain on them.</summary>
    private const double NotAllowed = 1e18;

    /// <summary>All whose times were looked at, each with those that it had.</summary>
    private readonly Dictionary<Vehicle, TripTimes> drawnIn = [];

    /// <summary>Those of them whose times can be chosen.</summary>
    private readonly Dictionary<Vehicle, Choice> choices = [];

    /// <summary>Returns the vehicles that were off their plans or have other times now, with those times.</summary>
    /// <param name="offPlan">The vehicles that are off their plans, each with what it would do if it heard nothing more.</param>
    /// <param name="partners">Those who were to drive with them.</param>
    public async Task<Dictionary<Vehicle, TripTimes>> RunAsync(IReadOnlyDictionary<Vehicle, TripTimes> offPlan, List<Vehicle> partners)
    {
        List<Vehicle> wave = [.. offPlan.Keys.OrderBy(vehicle => vehicle.TripId, StringComparer.Ordinal)];
        await DrawInAsync(wave, offPlan);
        foreach (Vehicle vehicle in wave.Concat(partners))
            vehicle.IsTouched = true;

        wave = [.. wave.Union(partners).Union(wave.SelectMany(StrangersNear))];
        for (int number = 1; number <= MostWaves && wave.Count > 0; number++)
        {
            await DrawInAsync(wave, offPlan);
            await DrawInAsync([.. wave.SelectMany(PartnersOf)], offPlan);
            wave = Improve(wave.FindAll(choices.ContainsKey), looksForStrangers: number < WavesOfStrangers);
        }

        return drawnIn.Where(each => offPlan.ContainsKey(each.Key) || !each.Key.Schedule.HasSameTimesAs(each.Key.Standing))
            .ToDictionary(each => each.Key, each => each.Value with
            {
                Schedule = each.Key.Schedule,
                Easing = each.Key.Ahead?.EasingOf(choices[each.Key].Way) ?? each.Value.Easing,
            });
    }

    private List<Vehicle> PartnersOf(Vehicle vehicle) => traffic.Around(vehicle, within: 0);

    private IEnumerable<Vehicle> StrangersNear(Vehicle vehicle) => traffic.Around(vehicle, Nearby).Take(MostStrangers);

    private async Task DrawInAsync(List<Vehicle> vehicles, IReadOnlyDictionary<Vehicle, TripTimes> offPlan)
    {
        List<Vehicle> added = [.. vehicles.Distinct().Where(vehicle => !drawnIn.ContainsKey(vehicle))];
        traffic.Watch(added);
        await book.LoadAsync(added.Select(vehicle => vehicle.TripId));
        ILookup<string?, Assignment> legs = await book.FindLegsAsync(added.Select(vehicle => vehicle.Trip.Trip.VehicleId), now);
        foreach (Vehicle vehicle in added)
        {
            TripTimes times = offPlan.GetValueOrDefault(vehicle) ?? book.TimesOf(vehicle.Trip);
            drawnIn.Add(vehicle, times);

            // A vehicle that is held up at its origin can always be told to stay.
            bool isHeldUp = offPlan.ContainsKey(vehicle) && times.Schedule.Departure >= now && times.FixedUntil == 0;
            DateTimeOffset told = isHeldUp ? Times.Earlier(toldBy, times.Schedule.Departure) : toldBy;
            vehicle.Ahead = RouteAhead.Of(times.Duty, times.Schedule, times.Easing, times.FixedUntil, Units.CeilingMilliseconds(told));
            if (vehicle.Ahead is not { } ahead)
                continue;

            if (legs[vehicle.Trip.Trip.VehicleId].Any(leg => leg.TripId != vehicle.TripId && leg.Departure >= vehicle.Trip.Departure))
                ahead.LastArrival = times.Schedule.LeavingTimes[^1];
            choices.Add(vehicle, new Choice(ahead, new Company(vehicle, traffic, sizeLimit)) { Way = ahead.Standing });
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
            List<Vehicle> party = [vehicle, .. PartnersOf(vehicle).Where(choices.ContainsKey).Take(MostInParty)];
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
        double gain = 0;
        foreach (Vehicle vehicle in party)
        {
            traffic.Lift(vehicle);
            Choice choice = choices[vehicle];
            gain += choice.Ahead.CostOf(choice.Way, choice.Company) ?? NotAllowed;
        }

        List<Move> moves = [];
        foreach (Vehicle vehicle in party)
        {
            Choice choice = choices[vehicle];
            (Way best, long cost) = choice.Ahead.Best(choice.Way, choice.Company);
            gain -= cost;
            if (!best.HasSameTimesAs(choice.Way))
                moves.Add(new Move(vehicle, best, vehicle.Schedule, choice.Ahead.ScheduleOf(best)));
            traffic.Put(vehicle, moves.LastOrDefault()?.Vehicle == vehicle ? moves[^1].New : vehicle.Schedule);
        }

        moves.ForEach(move => Reschedule(move.Vehicle, move.Old));
        if (gain <= moves.Sum(Disturbance))
            return [];

        List<Change> changes = moves.ConvertAll(move => new Change(move.Vehicle, PartnersOf(move.Vehicle)));
        foreach (Move move in moves)
        {
            Reschedule(move.Vehicle, move.New);
            choices[move.Vehicle].Way = move.Way;
        }

        return changes;
    }

    private void Reschedule(Vehicle vehicle, Schedule schedule)
    {
        traffic.Lift(vehicle);
        traffic.Put(vehicle, schedule);
    }

    /// <summary>A driver who gets a revision anyway is always spared a wait that no longer pays.</summary>
    private static double Disturbance(Move move)
    {
        if (move.Vehicle.IsTouched && move.New.Arrival < move.Old.Arrival)
            return 0;
        double roadPrice = move.Old.RoadCost.Thousandths / Math.Max(1, move.Old.DrivingTimeOf(..).TotalMilliseconds);
        return WorthTelling * CostModel.Of(move.Vehicle.Trip.Terms).FollowerSaving * roadPrice;
    }

    private sealed record Choice(RouteAhead Ahead, Company Company)
    {
        public required Way Way { get; set; }
    }

    private sealed record Move(Vehicle Vehicle, Way Way, Schedule Old, Schedule New);

    private sealed record Change(Vehicle Vehicle, List<Vehicle> FormerPartners);
}
