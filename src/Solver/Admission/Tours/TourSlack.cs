using VppWorker.Solver.Model;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>How a leg would drive if it had its tour's slack to itself, and what it would save so.</summary>
internal sealed record Wish(Schedule Schedule, double Saving);

/// <summary>Gives a tour's legs their time windows. The search knows nothing of tours, and keeps each trip within its window.</summary>
internal static class TourSlack
{
    /// <summary>Each leg may use all the slack that the tour has. The windows overlap, so a plan may or may not be drivable.</summary>
    public static IEnumerable<Journey> AllForEach(Tour tour)
    {
        long lastArrival = long.MaxValue;
        for (int index = tour.Legs.Count - 1; index >= 0; index--)
        {
            TimedLeg timed = tour.Legs[index];
            long lastDeparture = timed.Departure;
            if (timed.Journey is { } journey)
            {
                Journey narrowed = ArrivingBy(journey, lastArrival);
                lastDeparture = narrowed.LatestAfter(journey.Solo.Driving) - journey.Solo.Elapsed;
                yield return narrowed;
            }

            lastArrival = index > 0 ? tour.Legs[index - 1].Arrival + (lastDeparture - timed.Ready) : long.MaxValue;
        }
    }

    /// <summary>No leg has any slack. Driven alone within these windows, the tour is sure to be lawful.</summary>
    public static IEnumerable<Journey> None(Tour tour) =>
        tour.Legs.Where(timed => timed.Journey is not null).Select(timed => ArrivingBy(timed.Journey!, timed.Arrival));

    /// <summary>Windows that do not overlap. The wishes that save most are granted first, for as long as all legs stay in time.</summary>
    public static IEnumerable<Journey> Shared(Tour tour, IReadOnlyDictionary<string, Wish> wishes, LegTiming timing)
    {
        IReadOnlyList<TimedLeg> legs = tour.Legs;
        Dictionary<int, Schedule> granted = [];
        IEnumerable<int> wishing = Enumerable.Range(0, legs.Count).Where(index => wishes.ContainsKey(tour.Legs[index].Leg.Id));
        foreach (int index in wishing.OrderByDescending(index => wishes[tour.Legs[index].Leg.Id].Saving))
        {
            granted.Add(index, wishes[legs[index].Leg.Id].Schedule);
            if (Retime(tour, legs, granted, index, timing) is { } retimed)
                legs = retimed;
            else
                granted.Remove(index);
        }

        for (int index = 0; index < legs.Count; index++)
        {
            if (legs[index].Journey is { } journey)
            {
                bool isLast = index == legs.Count - 1;
                yield return isLast ? journey : ArrivingBy(journey, legs[index].Arrival + IdleBefore(legs[index + 1]));
            }
        }
    }

    /// <summary>The tour with one more wish granted; null if that costs a leg its deadline, or its own granted wish.</summary>
    private static List<TimedLeg>? Retime(
        Tour tour, IReadOnlyList<TimedLeg> legs, Dictionary<int, Schedule> granted, int from, LegTiming timing)
    {
        List<TimedLeg> retimed = [.. legs];
        for (int index = from; index < legs.Count; index++)
        {
            TimedLeg? previous = index == 0 ? null : retimed[index - 1];
            TimedLeg timed = tour.Soonest(index, previous, timing);
            if (granted.TryGetValue(index, out Schedule? wished))
            {
                if (!timed.Journey!.Allows(wished))
                    return null;

                // The window must also hold the way alone, to which the leg may go back.
                if (wished.LeavingTimes[^1] >= timed.Arrival)
                    timed = LegTiming.AsDriven(timed.Leg, previous, timed.Journey, wished);
            }

            if (!tour.Allows(timed) || timed.Journey?.Latest > tour.Legs[index].Journey?.Latest)
                return null;
            retimed[index] = timed;
        }

        return Tour.AsksMoreOfTheDriver(retimed[^1], tour.Legs[^1]) ? null : retimed;
    }

    /// <summary>
    /// How much later the vehicle could be ready for a leg. Waiting that counts as its driver's break or rest is not idle.
    /// </summary>
    private static long IdleBefore(TimedLeg next)
    {
        long leaves = next.Journey?.Earliest ?? next.Departure;
        long needed = next.Duty.Start.Standing.FirstLeavingAsGoodAs(next.Departure);
        return Math.Max(0, Math.Min(leaves - next.Ready, next.Departure - needed));
    }

    /// <summary>
    /// The margin before its own deadline is kept, but none before the next leg. Arriving as it would alone stays allowed.
    /// </summary>
    public static Journey ArrivingBy(Journey journey, long arrival) => arrival >= journey.LatestAfter(journey.Solo.Driving)
        ? journey
        : journey with { Latest = Math.Max(arrival, journey.Earliest + journey.Solo.Elapsed), DeadlineMargin = 0 };
}
