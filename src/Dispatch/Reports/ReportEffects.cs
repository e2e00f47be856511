using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Reports;

/// <summary>Answers reports from the road. They take effect at once, in the transaction that stores their batch.</summary>
internal sealed class ReportEffects(TripBook book, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>The trips that are off their plans, by id. The book has them as they were until <see cref="FinishAsync"/>.</summary>
    private readonly Dictionary<string, Deviation> deviations = [];

    private readonly Turnarounds turnarounds = new(book);

    private double Margin => rules.Options.TimeMargin;

    public async Task ApplyAsync(BatchStamp batch, IReadOnlyList<Report> reports)
    {
        await book.LoadAsync(reports.Select(report => report.TripId));
        foreach (Report report in reports.OrderBy(report => report.At))
            book.Count(Take(batch, report));
        await FinishAsync();
    }

    /// <summary>
    /// For loaded trips that have not left although they were due to, and that could not be planned anew. Each keeps its route from the
    /// time given, and drives alone: nobody knows whether it will keep to that.
    /// </summary>
    public async Task StrandAsync(IEnumerable<(string TripId, DateTimeOffset ReadyAt)> trips)
    {
        foreach ((string tripId, DateTimeOffset readyAt) in trips)
        {
            Assignment trip = book.AssignmentOf(tripId)!;
            Hold(trip with { Request = trip.Request with { CanLead = false, CanFollow = false } }, readyAt);
        }

        await FinishAsync();
    }

    /// <summary>For trips that now arrive later than these assignments of theirs said: holds up their vehicles' next legs.</summary>
    public async Task HoldLegsAfterAsync(List<Assignment> before)
    {
        await HoldNextLegsAsync(before);
        await CarryClocksAsync(before.Select(trip => trip.TripId), upToDate: []);
        await FinishAsync();
    }

    /// <summary>For trips that were just planned: carries their drivers' hours on to the published legs that follow them.</summary>
    public async Task CarryHoursOnAsync(IReadOnlyCollection<string> tripIds)
    {
        await CarryClocksAsync(tripIds, upToDate: [.. tripIds]);
        await FinishAsync();
    }

    /// <summary>Gives the legs after these trips the hours that they now start with, and holds those that are then unlawful.</summary>
    private async Task CarryClocksAsync(IEnumerable<string> tripIds, HashSet<string> upToDate)
    {
        List<Assignment> trips = [.. tripIds.Select(book.AssignmentOf).OfType<Assignment>().Where(trip => trip.Driver is not null)];
        ILookup<string?, Assignment> legs = await book.FindLegsAsync(trips, now);
        foreach (Assignment trip in trips.Where(trip => trip.Trip.VehicleId is not null).OrderBy(trip => trip.Departure))
        {
            string before = trip.TripId;
            IEnumerable<Assignment> later = legs[trip.Trip.VehicleId].Where(leg => leg.Departure > trip.Departure);
            foreach (Assignment next in later.OrderBy(leg => leg.Departure))
            {
                if (upToDate.Contains(next.TripId) || deviations.ContainsKey(before))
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
        Assignment next = deviations.GetValueOrDefault(nextId)?.Trip ?? book.AssignmentOf(nextId)!;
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
            Hold(next, breakWillDo ? afterBreak : since.AddMilliseconds(driver.Limits.Rest));
        }
        else if (deviations.TryGetValue(nextId, out Deviation? held))
        {
            deviations[nextId] = held with { Trip = next };
        }
        else
        {
            book.Put(next);
        }

        return true;
    }

    private ReportOutcome Take(BatchStamp batch, Report report)
    {
        if (book[report.TripId] is not { Assignment: { } published } state)
            return Refuse(batch, Refusal.UnknownTrip(report.TripId, isCancelled: book[report.TripId] is { Cancelled: true }));

        DateTimeOffset sentAt = batch.Order.SentAt;
        if (sentAt < published.Batch.Order.SentAt)
            return Refuse(batch, Refusal.SupersededByVersion(report.TripId, published.Batch.Order));
        if (sentAt < state.LastReport?.SentAt)
            return Refuse(batch, Refusal.SupersededByReport(report.TripId, new VersionOrder(state.LastReport.SentAt, now)));

        Assignment trip = deviations.GetValueOrDefault(report.TripId)?.Trip ?? published;
        Schedule schedule = book.ScheduleOf(trip);
        if (Sighting.Of(report, schedule, rules.Options.MaxSnapDistance) is not { } seen)
            return Refuse(batch, Refusal.OffRoute(report));
        if ((seen.At - schedule.ReachesNode(seen.Index)).Duration() > Report.MostDeviation)
            return Refuse(batch, Refusal.FarFromPlan(report, schedule.ReachesNode(seen.Index)));

        book.Put(state with { LastReport = new LastReport(sentAt, seen.Index == 0 ? seen.At : state.ReadyAt) });
        if (seen.Index == 0)
            return TakeFromOrigin(trip, seen.At, saidBefore: state.ReadyAt);
        if (Deviations.IsOnTime(trip, schedule, seen, now))
            return ReportOutcome.OnTime;

        if (state.LastReport is { } last && last.SentAt < sentAt && Deviations.WasWaitingAt(schedule, seen.Index, last.SentAt))
            trip = trip with { ReachedIndex = Math.Max(trip.ReachedIndex, seen.Index) };
        deviations[trip.TripId] = new Deviation(Deviations.Sighted(trip, schedule, seen, now, Margin), seen.Index);
        return ReportOutcome.OffPlan;
    }

    private ReportOutcome TakeFromOrigin(Assignment trip, DateTimeOffset readyAt, DateTimeOffset? saidBefore)
    {
        if (readyAt >= trip.Departure + Report.Tolerance)
        {
            Hold(trip, readyAt);
            return ReportOutcome.OffPlan;
        }

        // A vehicle that was held, and is ready sooner than it said, may leave sooner.
        DateTimeOffset soonest = Times.Later(Times.Later(readyAt, trip.Request.EarliestDeparture ?? readyAt), now + rules.Notice);
        if (saidBefore is null || saidBefore < trip.ReadyAt || soonest > trip.ReadyAt - Report.Tolerance || trip.ReachedIndex > 0)
            return ReportOutcome.OnTime;

        deviations[trip.TripId] = new Deviation(trip.ReadyFrom(Times.UpToMillisecond(soonest)), FixedUntil: 0);
        return ReportOutcome.OffPlan;
    }

    private void Hold(Assignment trip, DateTimeOffset readyAt) => deviations[trip.TripId] =
        new Deviation(Deviations.Held(trip, book.ScheduleOf(trip), Times.UpToMillisecond(readyAt), Margin), FixedUntil: 0);

    private ReportOutcome Refuse(BatchStamp batch, Refusal refusal)
    {
        book.Reject(batch, refusal);
        return ReportOutcome.Refused;
    }

    /// <summary>Plans around the deviations. A trip that is then too late for its vehicle's next one holds that up in its turn.</summary>
    private async Task FinishAsync()
    {
        if (deviations.Count == 0)
            return;

        var repair = new Repair(book, now, rules.MovableAfter(now));
        while (deviations.Count > 0)
        {
            List<Deviation> round = [.. deviations.Values.OrderBy(deviation => deviation.Trip.TripId, StringComparer.Ordinal)];
            deviations.Clear();
            List<Assignment> before = [];
            foreach (IGrouping<int, Deviation> onNetwork in round.GroupBy(deviation => deviation.Trip.NetworkId))
                before.AddRange(await RetimeAsync([.. onNetwork], repair.Roster));
            await HoldNextLegsAsync(before);
            await CarryClocksAsync(before.Select(trip => trip.TripId), upToDate: []);
        }

        await repair.FinishAsync();
    }

    /// <summary>Returns the assignments that it has replaced.</summary>
    private async Task<List<Assignment>> RetimeAsync(List<Deviation> offPlan, PlatoonRoster roster)
    {
        OrderedDictionary<string, Vehicle> vehicles = await FindVehiclesAsync(offPlan);
        Dictionary<Vehicle, int> reported = offPlan.ToDictionary(each => vehicles[each.Trip.TripId], each => each.FixedUntil);
        IEnumerable<string> partners = offPlan.SelectMany(each => each.Trip.Platoons
            .Where(platoon => platoon.End > now || platoon.EdgesOn(each.Trip.TripId).End.Value >= each.FixedUntil)
            .SelectMany(platoon => platoon.Members, (_, member) => member.TripId));

        PlanningOptions options = rules.Options.Algorithm == Algorithm.Solo ? rules.Options with { MaxPlatoonSize = 1 } : rules.Options;
        var traffic = new Traffic(vehicles.Values);
        var retimer = new Retimer(book, traffic, options, now, toldBy: now + rules.Notice);
        await retimer.RunAsync(reported, [.. partners.Distinct().Where(vehicles.ContainsKey).Select(tripId => vehicles[tripId])]);

        List<Vehicle> retimed = [.. retimer.DrawnIn.Where(vehicle => !vehicle.Schedule.HasSameTimesAs(vehicle.Standing))];
        foreach (Vehicle vehicle in retimed)
            vehicle.Trip = vehicle.Trip.Rescheduled(vehicle.Schedule, vehicle.Leeway!.EasingIn(vehicle.Schedule), Margin);

        foreach (Vehicle vehicle in reported.Keys.Where(vehicle => reported[vehicle] > 0))
            vehicle.Trip = vehicle.Trip.WithForcedWaits(vehicle.Schedule, options);

        List<Vehicle> moved = [.. retimed.Union(reported.Keys).OrderBy(vehicle => vehicle.TripId, StringComparer.Ordinal)];
        List<Assignment> replaced = moved.ConvertAll(vehicle => book.AssignmentOf(vehicle.TripId)!);
        await new Reseating(book, roster, traffic, options).ApplyAsync(moved);
        return replaced;
    }

    /// <summary>The trips that could meet these, in order of id. One that waits to be planned again has no times to rely on.</summary>
    private async Task<OrderedDictionary<string, Vehicle>> FindVehiclesAsync(List<Deviation> offPlan)
    {
        DateTimeOffset until = offPlan.Max(each => Times.Later(each.Trip.Arrival, book.AssignmentOf(each.Trip.TripId)!.Arrival));
        IEnumerable<Assignment> others = (await book.FindCurrentAsync(now, leavingBy: until + TimeSpan.FromDays(1), vehicleIds: []))
            .Where(trip => trip.NetworkId == offPlan[0].Trip.NetworkId && !trip.Replanning);
        IEnumerable<Assignment> trips = offPlan.Select(each => each.Trip with { Replanning = false })
            .UnionBy(others, trip => trip.TripId)
            .OrderBy(trip => trip.TripId, StringComparer.Ordinal);
        return new(trips.Select(trip => KeyValuePair.Create(trip.TripId, new Vehicle(trip, book.ScheduleOf(trip)))));
    }

    private async Task HoldNextLegsAsync(List<Assignment> before)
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
                Hold(next, readyAt);
        }

        DateTimeOffset DepartureBefore(Assignment leg) => asItWas.GetValueOrDefault(leg.TripId, leg).Departure;
    }

    private TimeSpan Turnaround(Assignment leg, Assignment next, TimeSpan planned) => turnarounds.Between(leg, next) is { } ready
        ? Times.Least(DateTimeOffset.FromUnixTimeMilliseconds(ready.Time) - leg.Arrival, planned)
        : planned;

    /// <summary>A trip with what it has reported, and the index of its route up to which that fixes its times.</summary>
    private sealed record Deviation(Assignment Trip, int FixedUntil);
}

internal enum ReportOutcome
{
    OnTime,
    OffPlan,
    Refused,
}
