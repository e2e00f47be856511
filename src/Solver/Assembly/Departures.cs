using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Assembly;

/// <summary>How much later a trip leaves than it was to, negative for earlier, and how much of its wait is then a hold.</summary>
internal readonly record struct DepartureShift(TimeSpan Later, TimeSpan Held);

/// <summary>
/// Moves each account as a whole, so that its trips leave as early as they can or, in a busy pool, are held for later ones.
/// </summary>
internal static class Departures
{
    /// <summary>
    /// Where this many new trips could join published ones, the next window's will likely join these if they wait a little.
    /// </summary>
    private const int JoinersOfABusyPool = 20;

    /// <summary>What a hold adds to the saving of a busy pool, as a share of it: the least that was measured.</summary>
    private const double YieldOfAHold = 0.007;

    /// <summary>For each trip.</summary>
    public static DepartureShift[] Shifts(PlanningOptions options, CostModel costs, IReadOnlyList<Journey> journeys, Settlement settlement)
    {
        var shifts = new DepartureShift[journeys.Count];
        if (options.RouteOnly)
            return shifts;

        bool isBusy = settlement.Bills.Count(bill => bill.FollowsOutsider) >= JoinersOfABusyPool;
        long hold = isBusy ? (long)options.MaxHold.TotalMilliseconds : 0;
        double savingRate = isBusy ? Cost.Sum(settlement.Accounts, account => account.Saving) / SoloCostOf(settlement.Bills) : 0;
        Dictionary<Bill, int> indexOf = [];
        foreach (Bill bill in settlement.Bills)
            indexOf.Add(bill, indexOf.Count);
        foreach (Account account in settlement.Accounts.Where(account => !account.Bills.Any(bill => bill.FollowsOutsider)))
        {
            Member[] trips = [.. account.Bills.Select(bill => new Member(journeys[indexOf[bill]], bill.Stake.Schedule))];
            TimeSpan soonest = TimeSpan.FromMilliseconds(ShiftOf(trips, hold: 0));
            TimeSpan later = hold == 0 ? soonest : TimeSpan.FromMilliseconds(ShiftOf(trips, hold));
            var shift = new DepartureShift(later, Held: later - soonest);
            if (later <= soonest || !PaysForItself(shift, account))
                shift = new DepartureShift(soonest, Held: TimeSpan.Zero);
            foreach (Bill bill in account.Bills)
                shifts[indexOf[bill]] = shift;
        }

        return shifts;

        // Later trips must be expected to gain more than the hold costs, and those who are held must still gain by their platoons.
        bool PaysForItself(DepartureShift shift, Account account)
        {
            Cost price = account.Bills.Count * costs.TimeAtOrigin(shift.Held);
            Cost savingLeft = account.Saving - (account.Bills.Count * costs.TimeAtOrigin(shift.Later));
            Cost expectedGain = YieldOfAHold * savingRate * SoloCostOf(account.Bills);
            return price == Cost.Zero || (price < expectedGain && savingLeft > Cost.FromFigure(options.MinSaving));
        }
    }

    private static Cost SoloCostOf(IEnumerable<Bill> bills) => Cost.Sum(bills, bill => bill.Stake.SoloCost);

    /// <summary>To the earliest time plus the hold, or as near to that as the deadlines and the drivers' hours allow.</summary>
    private static long ShiftOf(Member[] trips, long hold)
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

        bool IsLawful(long by) => by == 0 || trips.All(trip => trip.Journey.Allows(trip.Schedule.LaterBy(TimeSpan.FromMilliseconds(by))));
    }

    private static long TimeToSpare(Journey journey, Schedule schedule) =>
        journey.LatestAfter(Units.ToMilliseconds(schedule.DrivingTimeOf(..))) - schedule.LeavingTimes[^1];

    /// <summary>How much shorter the wait at the origin could be and still count for as much.</summary>
    private static long TimeBeyondLastBreak(Journey journey, Schedule schedule)
    {
        long departure = schedule.LeavingTimes[0];
        return departure - Math.Max(journey.Earliest, journey.Room.Start.FirstLeavingAsGoodAs(departure));
    }

    private sealed record Member(Journey Journey, Schedule Schedule);
}
