using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Chooses departures, waits and easing again for some vehicles. Routes stay. It goes in waves: first all of them, then whoever is affected
/// by what those changed.
/// </summary>
/// <param name="forecast">What they do if they hear nothing.</param>
/// <param name="traffic">The vehicles that could be met.</param>
/// <param name="sizeLimit">The most vehicles in a platoon.</param>
/// <param name="now">The time.</param>
/// <param name="toldBy">When a driver has heard of a change that is made now.</param>
internal sealed class Retimer(JointForecast forecast, Traffic traffic, int sizeLimit, DateTimeOffset now, DateTimeOffset toldBy)
{
    private const int MostWaves = 8;

    /// <summary>On a feed, whoever is left over is looked at when its next position shows cause.</summary>
    private const int MostWavesOnFeed = 2;

    /// <summary>The most partners whose times are chosen together with a vehicle's.</summary>
    private const int MostInParty = 4;

    /// <summary>A driver is given other times only for as much as following saves in so many milliseconds.</summary>
    private const double WorthTelling = 120_000;

    /// <summary>The same on a feed. Times are less sure there, and so is what a change gains.</summary>
    private const double WorthTellingAgain = 400_000;

    /// <summary>On a feed, a driver is sent to another stop only for this much more.</summary>
    private const double WorthAnotherStop = 900_000;

    /// <summary>What times cost that use more of a deadline or of a driver's hours than they may. Any others gain on them.</summary>
    private const double NotAllowed = 1e18;

    /// <summary>Those whose times can be chosen, in the order in which they are tried.</summary>
    private readonly OrderedDictionary<Vehicle, Choice> choices = [];

    /// <summary>Lets a vehicle's times be chosen, if its driver can still be told in time.</summary>
    /// <param name="vehicle">The vehicle.</param>
    /// <param name="isConcerned">False for one that is only near. If its feed shows something amiss, that is seen to in its turn.</param>
    /// <param name="hasNextLeg">Whether its vehicle is needed after it.</param>
    public void Add(Vehicle vehicle, bool isConcerned, bool hasNextLeg)
    {
        bool mustChange = isConcerned && vehicle.Forecast.Track is not null && vehicle.Forecast.MustChange();
        if ((vehicle.Forecast.IsUnsure && !mustChange) || (!isConcerned && vehicle.Standing.LeavingTimes[0] > forecast.Horizon))
            return;

        TripTimes times = vehicle.Forecast.Times;

        // A vehicle that is held up at its origin can always be told to stay.
        bool isHeldUp = isConcerned && times.Schedule.Departure >= now && times.FixedUntil == 0;
        DateTimeOffset told = isHeldUp ? Times.Earlier(toldBy, times.Schedule.Departure) : toldBy;
        vehicle.Ahead = RouteAhead.Of(times.Duty, times.Schedule, times.Easing, times.FixedUntil, Units.CeilingMilliseconds(told));
        if (vehicle.Ahead is not { } ahead)
            return;
        if (hasNextLeg)
            ahead.LastArrival = times.Schedule.LeavingTimes[^1];

        ahead.MayStand = !forecast.IsExact && !mustChange && !(isConcerned && !vehicle.Forecast.IsMeasured);
        var company = new Company(vehicle, forecast, traffic, sizeLimit, forecast.IsExact ? 0 : (long)SavedIn(WorthAnotherStop, vehicle));
        choices.Add(vehicle, new Choice(ahead, company) { Way = ahead.Standing, IsConcerned = isConcerned });
    }

    /// <summary>Returns the vehicles that have other times now, with those times.</summary>
    public Dictionary<Vehicle, TripTimes> Run()
    {
        List<Vehicle> wave = [.. choices.Keys];
        for (int number = 1; number <= (forecast.IsExact ? MostWaves : MostWavesOnFeed) && wave.Count > 0; number++)
            wave = Improve(wave.FindAll(choices.ContainsKey));

        return choices.Where(each => !each.Key.Schedule.HasSameTimesAs(each.Key.Standing)).ToDictionary(
            each => each.Key,
            each => each.Key.Forecast.Times with { Schedule = each.Key.Schedule, Easing = each.Value.Ahead.EasingOf(each.Value.Way) });
    }

    /// <summary>What a vehicle saves by following for so many milliseconds.</summary>
    private static double SavedIn(double time, Vehicle vehicle)
    {
        double roadPrice = vehicle.Standing.RoadCost.Thousandths / Math.Max(1, vehicle.Standing.DrivingTimeOf(..).TotalMilliseconds);
        return time * CostModel.Of(vehicle.Trip.Terms).FollowerSaving * roadPrice;
    }

    private double PriceOfTelling(Vehicle vehicle) => SavedIn(forecast.IsExact ? WorthTelling : WorthTellingAgain, vehicle);

    /// <summary>On a feed most vehicles are near one that is concerned each minute, and few of them have anything to gain.</summary>
    private bool IsWorthATry(Vehicle vehicle) =>
        vehicle.IsParting || !choices[vehicle].Ahead.MayStand || choices[vehicle].IsConcerned
        || choices[vehicle].Company.MostToGain() > 2 * PriceOfTelling(vehicle);

    private List<Vehicle> PartnersOf(Vehicle vehicle) => traffic.PartnersOf(vehicle);

    /// <summary>Returns the next wave.</summary>
    private List<Vehicle> Improve(List<Vehicle> wave)
    {
        List<Vehicle> next = [];
        wave = wave.FindAll(vehicle => forecast.IsExact || IsWorthATry(vehicle));
        foreach (Vehicle vehicle in wave)
            Try([vehicle]);

        // Alone, none of a platoon would wait for a newcomer or give up a wait, since it would lose the others.
        HashSet<Vehicle> triedInParty = [];
        foreach (Vehicle vehicle in wave.Where(vehicle => !triedInParty.Contains(vehicle) && (forecast.IsExact || vehicle.IsParting)))
        {
            List<Vehicle> party = [vehicle, .. PartnersOf(vehicle).Where(choices.ContainsKey).Take(MostInParty)];
            if (party.Count == 1)
                continue;
            triedInParty.UnionWith(party.Where(member => !member.IsTouched || !forecast.IsExact));
            Try(party);
            if (forecast.IsExact)
                Try([.. Enumerable.Reverse(party)]);
        }

        return [.. next.Distinct()];

        void Try(List<Vehicle> party)
        {
            foreach (Vehicle affected in Replace(party))
            {
                affected.IsTouched = true;
                next.Add(affected);
            }
        }
    }

    /// <summary>
    /// Takes some vehicles off the road and puts each back at its best times. Returns those who then have other times or partners. If it
    /// gains too little to trouble them, it is undone.
    /// </summary>
    private List<Vehicle> Replace(List<Vehicle> party)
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

        List<List<Vehicle>> partners = moves.ConvertAll(move => PartnersOf(move.Vehicle));
        moves.ForEach(move => Reschedule(move.Vehicle, move.Old));
        IEnumerable<Vehicle> regrouped = moves.Zip(partners).SelectMany(each => Differing(each.Second, PartnersOf(each.First.Vehicle)));
        List<Vehicle> others = [.. regrouped.Except(moves.Select(move => move.Vehicle))];
        if (gain <= moves.Sum(Disturbance) + others.Where(other => !other.IsTouched && !forecast.IsExact).Sum(PriceOfTelling))
            return [];

        foreach (Move move in moves)
        {
            Reschedule(move.Vehicle, move.New);
            choices[move.Vehicle].Way = move.Way;
        }

        return [.. moves.Select(move => move.Vehicle), .. others];

        static IEnumerable<Vehicle> Differing(List<Vehicle> a, List<Vehicle> b) => a.Except(b).Concat(b.Except(a));
    }

    private void Reschedule(Vehicle vehicle, Schedule schedule)
    {
        traffic.Lift(vehicle);
        traffic.Put(vehicle, schedule);
    }

    /// <summary>A driver who gets a revision anyway is always spared a wait that no longer pays.</summary>
    private double Disturbance(Move move) =>
        !move.Vehicle.IsTouched ? PriceOfTelling(move.Vehicle)
        : move.New.Arrival < move.Old.Arrival && (forecast.IsExact || move.New.Waits.Count < move.Old.Waits.Count) ? 0
        : SavedIn(WorthTelling, move.Vehicle);

    private sealed record Choice(RouteAhead Ahead, Company Company)
    {
        public required Way Way { get; set; }

        public required bool IsConcerned { get; init; }
    }

    private sealed record Move(Vehicle Vehicle, Way Way, Schedule Old, Schedule New);
}
