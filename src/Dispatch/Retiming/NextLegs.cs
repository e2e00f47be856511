using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>Keeps each leg's timeline going on from that of the leg before it, whatever has changed in a book.</summary>
internal sealed class NextLegs(TripBook book, DateTimeOffset now, DateTimeOffset toldBy)
{
    /// <summary>By trip, the assignment that its vehicle's later legs go by.</summary>
    private readonly Dictionary<string, Assignment?> passedOn = [];

    /// <summary>Legs go by the departures that they were planned with. A delay may put one past the next before that has moved.</summary>
    private readonly Dictionary<(string TripId, Guid PlanId), DateTimeOffset> plannedDepartures = [];

    private readonly Dictionary<RoadNetwork, EmptyRuns> emptyRuns = [];

    /// <summary>For each vehicle with a change since the last call, the first leg that now has another approach.</summary>
    public async Task<List<TripTimes>> FindOffPlanAsync()
    {
        ILookup<string?, Change> changes = TakeChanges().ToLookup(change => change.Leg.Trip.VehicleId);
        ILookup<string?, Assignment> legs =
            await book.FindLegsAsync(changes.Select(vehicle => vehicle.Key), from: now - DispatchRules.BearingOfALeg);
        List<TripTimes> found = [];
        foreach (IGrouping<string?, Assignment> vehicle in legs.OrderBy(vehicle => vehicle.Key, StringComparer.Ordinal))
        {
            if (await FindOffPlanAsync([.. vehicle.OrderBy(PlaceOf).ThenBy(leg => leg.Arrival)], [.. changes[vehicle.Key]]) is { } leg)
                found.Add(leg);
        }

        return found;
    }

    private List<Change> TakeChanges()
    {
        List<Change> changes = [];
        foreach ((TripState trip, Assignment? loaded) in book.Edits)
        {
            Assignment? before = passedOn.GetValueOrDefault(trip.TripId, loaded);
            Assignment? after = trip.Assignment;
            if (ReferenceEquals(before?.Trip.Timeline, after?.Trip.Timeline))
                continue;
            passedOn[trip.TripId] = after;

            // A leg that is cancelled on its way still binds the next one.
            bool isPlannedAnew = before?.PlanId != after?.PlanId;
            if (before is { Trip.VehicleId: not null } && (after is not null || trip.Departure is null))
                changes.Add(new Change(before, PlaceOf(before), IsNew: false));
            if (after is { Trip.VehicleId: not null } && isPlannedAnew)
                changes.Add(new Change(after, PlaceOf(after), IsNew: true));
        }

        return changes;
    }

    private DateTimeOffset PlaceOf(Assignment leg)
    {
        plannedDepartures.TryAdd((leg.TripId, leg.PlanId), leg.Departure);
        return plannedDepartures[(leg.TripId, leg.PlanId)];
    }

    private async Task<TripTimes?> FindOffPlanAsync(List<Assignment> legs, List<Change> changes)
    {
        Timeline? timeline = null;
        DateTimeOffset since = DateTimeOffset.MinValue;
        foreach (Assignment leg in legs)
        {
            // What a leg states of its driver holds from its earliest departure, which may lie before any number of other legs.
            bool statesDriver = leg.Request is not { Driver: null, Allowances: null };
            bool Bears(Change change) => change.Leg.TripId == leg.TripId
                ? change.IsNew
                : change.Place <= PlaceOf(leg) && (statesDriver || change.Place >= since);

            Duty duty = leg.Duty;
            bool mayChange = leg.Past is not { HasLeft: true } && changes.Exists(Bears);
            if (mayChange && await ApproachAsync(leg, duty, timeline) is var approach && !approach.IsSameAs(duty.Approach))
            {
                await book.LoadAsync([leg.TripId]);
                TripTimes times = book.TimesOf(book.AssignmentOf(leg.TripId)!);
                return times.Under(times.Duty.After(approach, notBefore: Units.CeilingMilliseconds(Times.Earlier(leg.ReadyAt, toldBy))));
            }

            timeline = duty.Continue(timeline, leg.Trip.Timeline);
            since = PlaceOf(leg);
        }

        return null;
    }

    private async Task<Approach> ApproachAsync(Assignment leg, Duty duty, Timeline? before)
    {
        if (before is null)
            return duty.After(approach: null, duty.Earliest).Approach;

        RoadNetwork network = await book.LoadNetworkAsync(leg);
        emptyRuns.TryAdd(network, new EmptyRuns(network));
        return emptyRuns[network].To(duty, leg.Destination, before);
    }

    /// <summary>A leg that has been planned anew, or one as it was before it changed.</summary>
    private sealed record Change(Assignment Leg, DateTimeOffset Place, bool IsNew);
}
