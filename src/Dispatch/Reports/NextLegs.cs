using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Reports;

/// <summary>Passes a change of one leg on to its vehicle's later ones. A leg that must leave later joins the trips off plan.</summary>
internal sealed class NextLegs(TripBook book, OffPlanTrips offPlanTrips, DateTimeOffset now)
{
    private readonly Turnarounds turnarounds = new(book);

    /// <summary>For trips whose times are no longer those of these assignments.</summary>
    public async Task FollowAsync(List<Assignment> before)
    {
        await HoldAsync(before);
        await CarryClocksAsync(before.Select(trip => trip.TripId), upToDate: []);
    }

    /// <summary>Gives the legs after these trips the hours that they now start with, and holds those that are then unlawful.</summary>
    public async Task CarryClocksAsync(IEnumerable<string> tripIds, HashSet<string> upToDate)
    {
        List<Assignment> trips = [.. tripIds.Select(book.AssignmentOf).OfType<Assignment>().Where(trip => trip.Driver is not null)];
        ILookup<string?, Assignment> legs = await book.FindLegsAsync(trips, now);
        foreach (Assignment trip in trips.Where(trip => trip.Trip.VehicleId is not null).OrderBy(trip => trip.Departure))
        {
            string before = trip.TripId;
            IEnumerable<Assignment> later = legs[trip.Trip.VehicleId].Where(leg => leg.Departure > trip.Departure);
            foreach (Assignment next in later.OrderBy(leg => leg.Departure))
            {
                if (upToDate.Contains(next.TripId) || offPlanTrips.Find(before) is not null)
                    break;
                await book.LoadAsync([next.TripId]);
                if (!TryCarryClock(book.AssignmentOf(before)!, next.TripId))
                    break;
                before = next.TripId;
            }
        }
    }

    /// <summary>False if the next leg stays as it is.</summary>
    private bool TryCarryClock(Assignment leg, string nextId)
    {
        Assignment next = offPlanTrips.Find(nextId)?.Trip ?? book.AssignmentOf(nextId)!;
        if (next is not { Request.Driver: null, Driver: { } before } || !next.IsAtOriginUntil(now))
            return false;
        if (turnarounds.Between(leg, next) is not { } ready)
            return false;

        DateTimeOffset since = Times.Earlier(DateTimeOffset.FromUnixTimeMilliseconds(ready.Time), next.Departure);
        Driver driver = before with { Clock = ready.Clock, Since = since };
        long departure = next.Departure.ToUnixTimeMilliseconds();
        if (driver.LeavingAt(departure) == before.LeavingAt(departure))
            return false;

        next = next with { Trip = next.Trip with { CarriedClock = new ClockReading(driver.Clock, since) } };
        Schedule schedule = book.ScheduleOf(next);
        if (!driver.MayDrive(schedule))
        {
            DateTimeOffset afterBreak = Times.Later(since.AddMilliseconds(driver.Limits.Break), next.Departure);
            bool breakWillDo = driver.MayDrive(schedule.LaterBy(afterBreak - next.Departure));
            offPlanTrips.Hold(next, breakWillDo ? afterBreak : since.AddMilliseconds(driver.Limits.Rest));
        }
        else if (offPlanTrips.Find(nextId) is { } held)
        {
            offPlanTrips.Put(held with { Trip = next });
        }
        else
        {
            book.Put(next);
        }

        return true;
    }

    private async Task HoldAsync(List<Assignment> before)
    {
        List<Assignment> delayed = before.FindAll(old => book.AssignmentOf(old.TripId)!.Arrival > old.Arrival);
        if (delayed.Count == 0)
            return;

        ILookup<string?, Assignment> legs = await book.FindLegsAsync(delayed, from: delayed.Min(old => old.Arrival));
        Dictionary<string, Assignment> asItWas = before.ToDictionary(old => old.TripId);
        foreach (Assignment old in delayed)
        {
            Assignment? next = legs[old.Trip.VehicleId]
                .Where(leg => leg.TripId != old.TripId && DepartureBefore(leg) >= old.Arrival && DepartureBefore(leg) > old.Departure)
                .MinBy(DepartureBefore);
            if (next is not { ReachedIndex: 0 })
                continue;

            await book.LoadAsync([next.TripId]);
            Assignment late = book.AssignmentOf(old.TripId)!;
            DateTimeOffset readyAt = late.Arrival + Turnaround(late, next, DepartureBefore(next) - old.Arrival);
            if (readyAt > next.Departure)
                offPlanTrips.Hold(next, readyAt);
        }

        DateTimeOffset DepartureBefore(Assignment leg) => asItWas.GetValueOrDefault(leg.TripId, leg).Departure;
    }

    private TimeSpan Turnaround(Assignment leg, Assignment next, TimeSpan planned) => turnarounds.Between(leg, next) is { } ready
        ? Times.Least(DateTimeOffset.FromUnixTimeMilliseconds(ready.Time) - leg.Arrival, planned)
        : planned;
}
