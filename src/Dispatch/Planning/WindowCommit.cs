using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Intake;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Reports;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Dispatch.Reviews;
using VppWorker.Dispatch.Routes;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>
/// Fits a solved window into the pool as it is now. Trips that were cancelled or amended during the solve are left out and their partners
/// repaired, as if that had happened just after it. So no stream of changes can hold a window up, and its plan is stored as solved.
/// </summary>
internal sealed class WindowCommit(TripBook book, SolvedWindow solved, DispatchRules rules, DateTimeOffset now)
{
    private readonly WindowDraft draft = solved.Draft;
    private readonly Rescheduling rescheduling = new(book, rules, now);
    private readonly Dictionary<string, PlannedTrip> planned = solved.Run?.Plan.Trips.ToDictionary(trip => trip.Id) ?? [];

    /// <summary>The trips that say they have not left, and whose amendments fail, each with the first time at which it could.</summary>
    private readonly List<(string TripId, DateTimeOffset ReadyAt)> stranded = [];

    /// <summary>True when a trip that was to move to a new network changed during the solve, and so is still on the old one.</summary>
    private bool hasLeftTripsBehind;

    private Repair Repair => rescheduling.Repair;

    /// <summary>Null when the solve has been overtaken, by the clock or by another window, and must be done again.</summary>
    public async Task<PoolChanges?> ApplyAsync()
    {
        book.AddNetwork(solved.Network);
        bool isReview = solved.Content.Task.Kind == WindowKind.Review;
        if (!await (isReview ? new ReviewCommit(book, solved, rules, now).TryApplyAsync() : TryApplyAsync()))
            return null;

        PoolChanges changes = book.Close();
        if (draft.Rest is { } rest)
            changes.NextTasks.Add(rest);
        if (hasLeftTripsBehind && draft.Rest != WindowTask.NewNetwork)
            changes.NextTasks.Add(WindowTask.NewNetwork);
        return changes;
    }

    private async Task<bool> TryApplyAsync()
    {
        DateTimeOffset firstAllowedDeparture = now + rules.Notice + DispatchRules.StoringTime(planned.Count);
        if (planned.Values.Any(trip => trip.Departure < firstAllowedDeparture))
            return false;

        await book.LoadAsync([.. draft.Assigned, .. draft.Marked.Select(trip => trip.TripId), .. solved.Run?.Plan.JoinedTrips ?? []]);
        Dictionary<string, TripVersion> standing = await Versions.AdmitAsync(book, solved.Content.Versions, now);
        if (standing.Values.Any(version => draft.Versions.GetValueOrDefault(version.TripId) != version) || !TryAnswerRepeats(standing))
            return false;

        // A trip that has left or arrived during the solve must be drafted again.
        List<TripVersion> underWay = [.. standing.Values.Where(IsAmendmentUnderWay)];
        HashSet<string> solvedFor = [.. draft.Trips.Select(trip => trip.Id)];
        IEnumerable<TripVersion> drafted = standing.Values.Where(version => !solved.Excluded.Versions.ContainsKey(version));
        if (drafted.Any(version => solvedFor.Contains(version.TripId) == IsAmendmentUnderWay(version)))
            return false;
        underWay.ForEach(version => standing.Remove(version.TripId));

        Dictionary<string, TripVersion> taken = await TakeVersionsAsync(standing);
        Dictionary<string, Trip> requests = draft.Trips.ToDictionary(trip => trip.Id);
        if (draft.Moved.Values.Any(trip => trip.Departure < now + rules.Notice))
            return false;
        hasLeftTripsBehind = solved.Content.Task.Kind == WindowKind.NewNetwork && !draft.Moved.Values.All(book.IsAsSeen);
        foreach (Assignment moved in draft.Moved.Values.Where(book.IsAsSeen))
            taken.Add(moved.TripId, new TripVersion(book.AssignmentOf(moved.TripId)!.Batch, requests[moved.TripId]));
        await Repair.WithdrawAsync(taken.Keys, DateTimeOffset.MinValue);
        await Repair.ReleaseAsync();
        foreach (Assignment replan in draft.Replans.Values.Where(trip => IsStillMarked(trip) && trip.Departure >= now + rules.Notice))
        {
            // A report may have changed what the trip can do. This plan is then of no use to it.
            Assignment current = book.AssignmentOf(replan.TripId)!;
            if (book.RequestOf(current) == replan.Request)
                taken.Add(replan.TripId, new TripVersion(current.Batch, requests[replan.TripId]));
        }

        if (await VehicleLegs.ClashAsync(book, draft, planned, taken.Keys))
            return false;

        if (solved.Run is { } run)
            await AddPlanAsync(run, taken);
        foreach (Assignment kept in draft.Marked.Where(trip => IsStillMarked(trip) && !IsWorthAnotherTry(trip)))
            book.Put(book.AssignmentOf(kept.TripId)! with { Replanning = false });
        foreach ((string tripId, DateTimeOffset readyAt) in stranded)
            new ReportEffects(book, rescheduling, rules, now).Strand(book.AssignmentOf(tripId)!, readyAt);
        foreach (TripVersion version in underWay)
            await AmendAsync(version);

        await rescheduling.FinishAsync();
        if (solved.Content.Task.Kind == WindowKind.NewNetwork)
        {
            await TellThoseWithoutAWayAsync();
            await new Diversions(book, rescheduling, solved.Network, rules, now).ApplyAsync(leavingBefore: draft.NotBefore);
            await rescheduling.FinishAsync();
        }

        return true;
    }

    /// <summary>
    /// A trip that was sent again unchanged gets its assignment again, under the new batch. False if that has changed since.
    /// </summary>
    private bool TryAnswerRepeats(Dictionary<string, TripVersion> standing)
    {
        foreach (string tripId in draft.Repeats)
        {
            if (!standing.Remove(tripId, out TripVersion? version))
                continue;
            if (book.AssignmentOf(tripId) is not { } assignment || !assignment.IsRepeatedBy(version, now))
                return false;

            // A repeat is no amendment, so what the vehicle has said about its start still holds.
            if (book[tripId] is { ReadyAt: not null, LastReport: { } report } state)
                book.Put(state with { LastReport = report with { SentAt = Times.Later(report.SentAt, version.Batch.Order.SentAt) } });
            book.Put(assignment with { Batch = version.Batch });
        }

        return true;
    }

    /// <summary>A trip that has no way on the new network keeps its assignment, but its sender must know.</summary>
    private async Task TellThoseWithoutAWayAsync()
    {
        await book.LoadAsync(solved.Excluded.Replans.Keys);
        foreach (Refusal refusal in solved.Excluded.Replans.Values)
        {
            if (book.AssignmentOf(refusal.TripId) is { } trip && trip.IsAtOriginUntil(draft.NotBefore)
                && !NetworkChange.Holds(trip, book.NetworkOf(trip), solved.Network.Roads))
            {
                book.Reject(trip.Batch, refusal.OnNewNetwork());
            }
        }
    }

    /// <summary>The versions that get their assignments. The others are rejected.</summary>
    private async Task<Dictionary<string, TripVersion>> TakeVersionsAsync(Dictionary<string, TripVersion> standing)
    {
        Dictionary<string, Refusal> rejected = solved.Run?.Plan.Rejected.ToDictionary(trip => trip.Id, Refusal.Of) ?? [];
        ILookup<string, BatchStamp> waiting = await book.FindWaitingAsync([.. standing.Keys]);
        Dictionary<string, TripVersion> taken = [];
        foreach ((string tripId, TripVersion version) in standing)
        {
            TripState trip = book[tripId]!;
            book.Put(trip with { PassedOver = false });
            Refusal? refusal = solved.Excluded.Versions.GetValueOrDefault(version) ?? rejected.GetValueOrDefault(tripId);
            if (refusal is not null)
            {
                book.Reinstate(tripId);
                book.Reject(version.Batch, refusal);
                if (version.NotDeparted && trip.Assignment?.Departure <= now)
                    stranded.Add((tripId, draft.EarliestDepartureOf(version.Trip)));
                continue;
            }

            // A first assignment that is already out of date is held back, but not twice running: the trip might never get one.
            BatchStamp? later = waiting[tripId].FirstOrDefault(other => other.Order.IsAfter(version.Batch.Order));
            if (later is not null && trip is { Assignment: null, PassedOver: false })
            {
                book.Put(trip with { PassedOver = true });
                book.Reject(version.Batch, Refusal.SupersededByVersion(tripId, later.Order));
                continue;
            }

            taken.Add(tripId, version);
        }

        return taken;
    }

    private bool IsAmendmentUnderWay(TripVersion version) => book.AssignmentOf(version.TripId)?.IsAmendedUnderWayBy(version, now) == true;

    private async Task AmendAsync(TripVersion version)
    {
        if (await new Amendments(book, rescheduling, rules, now).ApplyAsync(version) is not { } refusal)
            return;
        book.Reinstate(version.TripId);
        book.Reject(version.Batch, refusal);
    }

    private bool IsStillMarked(Assignment seen) =>
        book.AssignmentOf(seen.TripId) is { Replanning: true } current && current.PlanId == seen.PlanId;

    /// <summary>A marked trip that reported during the solve stays marked for the next window, while there is time to plan it.</summary>
    private bool IsWorthAnotherTry(Assignment seen) =>
        !book.IsAsSeen(seen) && book.AssignmentOf(seen.TripId)!.IsAtOriginUntil(rules.MovableAfter(now));

    private async Task AddPlanAsync(SolverRun run, Dictionary<string, TripVersion> taken)
    {
        var terms = PlanTerms.Of(rules.Options);
        foreach (TripVersion version in taken.Values)
        {
            PlannedTrip trip = planned[version.TripId];
            Repair.Roster.Unsettled.Remove(trip.Id);
            book.Put(new Assignment
            {
                PlanId = run.PlanId,
                NetworkId = solved.Network.Id,
                Terms = terms,
                Batch = version.Batch,
                Request = TripRequests.ToKeep(version.Trip, trip, draft.NotBefore, rules.Options.MaxDelay),
                Trip = trip,
            });
            if (draft.Versions.ContainsKey(trip.Id))
                book.Put(book[trip.Id]! with { ReviewAt = ReviewsAhead.TimeFor(trip, rules, now) });
        }

        HashSet<string> joined = [.. run.Plan.JoinedTrips];
        HashSet<string> published =
            [.. draft.Published.Where(seen => joined.Contains(seen.TripId) && book.CanStillBeJoined(seen)).Select(seen => seen.TripId)];
        await book.LoadPartnersAsync(published);
        foreach (Platoon platoon in run.Plan.Platoons)
            Repair.Roster.Form(platoon, taken.ContainsKey, published.Contains, rules.Options.SizeLimit);
    }
}
