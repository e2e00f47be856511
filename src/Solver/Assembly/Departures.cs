using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Assembly;

/// <summary>Moves each account as a whole, so that its trips leave as early as they can or, in a busy pool, are held for later ones.</summary>
internal static class Departures
{
    /// <summary>
    /// Where this many new trips could join published ones, the next window's will likely join these if they wait a little.
    /// </summary>
    private const int JoinersOfABusyPool = 20;

    /// <summary>For each trip, how much later it leaves than it was to; negative for earlier.</summary>
    public static TimeSpan[] Shifts(PlanningOptions options, CostModel costs, IReadOnlyList<Journey> journeys, Settlement settlement)
    {
        var shifts = new TimeSpan[journeys.Count];
        if (options.RouteOnly)
            return shifts;

        // A hold that has a price would make a trip pay more than it would alone.
        bool isBusy = settlement.Bills.Count(bill => bill.FollowsOutsider) >= JoinersOfABusyPool;
        long hold = isBusy && costs.PerSecondAtOrigin == 0 ? (long)options.MaxHold.TotalMilliseconds : 0;
        Dictionary<Bill, int> indexOf = settlement.Bills.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (Account account in settlement.Accounts.Where(account => !account.Bills.Any(bill => bill.FollowsOutsider)))
        {
            long shift = ShiftOf([.. account.Bills.Select(bill => (journeys[indexOf[bill]], bill.Stake.Schedule))], hold);
            foreach (Bill bill in account.Bills)
                shifts[indexOf[bill]] = TimeSpan.FromMilliseconds(shift);
        }

        return shifts;
    }

    /// <summary>To the earliest time plus the hold, or as near to that as the deadlines and the drivers' hours allow.</summary>
    private static long ShiftOf((Journey Journey, Schedule Schedule)[] trips, long hold)
    {
        // Only new trips are held. Those that are planned again have been, and may be on the road.
        if (trips.Any(trip => trip.Journey.Placed.Trip.Replanning is not null))
            hold = 0;
        long idle = trips.Min(trip => trip.Schedule.LeavingTimes[0] - trip.Journey.Earliest);
        long spare = trips.Min(trip => trip.Schedule.Edges.Length == 0 ? -idle : TimeToSpare(trip.Journey, trip.Schedule));
        long shift = Math.Min(hold - idle, spare);
        if (IsLawful(shift))
            return shift;

        // Some wait at an origin is a break or a rest, and must stay one.
        shift = Math.Min(hold - trips.Min(trip => TimeBeyondLastBreak(trip.Journey, trip.Schedule)), spare);
        return IsLawful(shift) ? shift : 0;

        bool IsLawful(long by) =>
            trips.All(trip => trip.Journey.Driver?.MayDrive(trip.Schedule.LaterBy(TimeSpan.FromMilliseconds(by))) ?? true);
    }

    private static long TimeToSpare(Journey journey, Schedule schedule) =>
        journey.LatestAfter(Units.ToMilliseconds(schedule.DrivingTimeOf(..))) - schedule.LeavingTimes[^1];

    /// <summary>How much shorter the wait at the origin could be and still count for as much.</summary>
    private static long TimeBeyondLastBreak(Journey journey, Schedule schedule)
    {
        long departure = schedule.LeavingTimes[0];
        return departure - (journey.Driver?.FirstDepartureAsGoodAs(departure, journey.Earliest) ?? journey.Earliest);
    }
}
