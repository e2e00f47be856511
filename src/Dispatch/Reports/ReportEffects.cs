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
    private readonly OffPlanTrips offPlanTrips = new(book, rules.Options.TimeMargin);

    private double Margin => rules.Options.TimeMargin;

    private NextLegs NextLegs => field ??= new NextLegs(book, offPlanTrips, now);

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
            offPlanTrips.Hold(trip with { Request = trip.Request with { CanLead = false, CanFollow = false } }, readyAt);
        }

        await FinishAsync();
    }

    /// <summary>For trips that now arrive later than these assignments of theirs said: holds up their vehicles' next legs.</summary>
    public async Task HoldLegsAfterAsync(List<Assignment> before)
    {
        await NextLegs.FollowAsync(before);
        await FinishAsync();
    }

    /// <summary>For trips that were just planned: carries their drivers' hours on to the published legs that follow them.</summary>
    public async Task CarryHoursOnAsync(IReadOnlyCollection<string> tripIds)
    {
        await NextLegs.CarryClocksAsync(tripIds, upToDate: [.. tripIds]);
        await FinishAsync();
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

        Assignment trip = offPlanTrips.Find(report.TripId)?.Trip ?? published;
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
        offPlanTrips.Put(new Deviation(Deviations.Sighted(trip, schedule, seen, now, Margin), seen.Index));
        return ReportOutcome.OffPlan;
    }

    private ReportOutcome TakeFromOrigin(Assignment trip, DateTimeOffset readyAt, DateTimeOffset? saidBefore)
    {
        if (readyAt >= trip.Departure + Report.Tolerance)
        {
            offPlanTrips.Hold(trip, readyAt);
            return ReportOutcome.OffPlan;
        }

        // A vehicle that was held, and is ready sooner than it said, may leave sooner.
        DateTimeOffset soonest = Times.Later(Times.Later(readyAt, trip.Request.EarliestDeparture ?? readyAt), now + rules.Notice);
        if (saidBefore is null || saidBefore < trip.ReadyAt || soonest > trip.ReadyAt - Report.Tolerance || trip.ReachedIndex > 0)
            return ReportOutcome.OnTime;

        offPlanTrips.Put(new Deviation(trip.ReadyFrom(Times.UpToMillisecond(soonest)), FixedUntil: 0));
        return ReportOutcome.OffPlan;
    }

    private ReportOutcome Refuse(BatchStamp batch, Refusal refusal)
    {
        book.Reject(batch, refusal);
        return ReportOutcome.Refused;
    }

    /// <summary>Plans around the deviations. A trip that is then too late for its vehicle's next one holds that up in its turn.</summary>
    private async Task FinishAsync()
    {
        if (offPlanTrips.IsEmpty)
            return;

        var repair = new Repair(book, now, rules.MovableAfter(now));
        while (offPlanTrips.TakeAll() is { Count: > 0 } round)
        {
            List<Assignment> before = [];
            foreach (IGrouping<int, Deviation> onNetwork in round.GroupBy(deviation => deviation.Trip.NetworkId))
                before.AddRange(await RetimeAsync([.. onNetwork], repair.Roster));
            await NextLegs.FollowAsync(before);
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
}

internal enum ReportOutcome
{
    OnTime,
    OffPlan,
    Refused,
}
