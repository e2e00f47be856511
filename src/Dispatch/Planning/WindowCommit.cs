using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Reports;
using VppWorker.Dispatch.Requests;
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
    private readonly Repair repair = new(book, now, rules.MovableAfter(now));
    private readonly Dictionary<string, PlannedTrip> planned = solved.Run?.Plan.Trips.ToDictionary(trip => trip.Id) ?? [];

    /// <summary>The trips that say they have not left, and whose amendments fail, each with the first time at which it could.</summary>
    private readonly List<(string TripId, DateTimeOffset ReadyAt)> stranded = [];

    /// <summary>Null when the solve has been overtaken by the clock, and must be done again.</summary>
    public async Task<PoolChanges?> ApplyAsync()
    {
        DateTimeOffset firstAllowedDeparture = now + rules.Notice + DispatchRules.StoringTime(planned.Count);
        if (planned.Values.Any(trip => trip.Departure < firstAllowedDeparture))
            return null;

        book.AddNetwork(solved.Network);
        await book.LoadAsync([.. draft.Replans.Keys, .. draft.Marked.Select(trip => trip.TripId), .. solved.Run?.Plan.JoinedTrips ?? []]);
        Dictionary<string, TripVersion> standing = await Versions.AdmitAsync(book, solved.Content.Versions, now);
        if (standing.Values.Any(version => draft.Versions.GetValueOrDefault(version.TripId) != version))
            return null;

        Dictionary<string, TripVersion> taken = await TakeVersionsAsync(standing);
        await repair.WithdrawAsync(taken.Keys, DateTimeOffset.MinValue);
        await repair.ReleaseAsync();
        foreach (Assignment replan in draft.Replans.Values.Where(trip => IsStillMarked(trip) && trip.Departure >= now + rules.Notice))
            taken.Add(replan.TripId, new TripVersion(replan.Batch, replan.Request));
        if (DoubleBooksAVehicle(taken))
            return null;

        if (solved.Run is { } run)
            await AddPlanAsync(run, taken);
        foreach (Assignment kept in draft.Marked.Where(IsStillMarked))
            book.Put(book.AssignmentOf(kept.TripId)! with { Replanning = false });
        await repair.FinishAsync();
        await new ReportEffects(book, rules, now).StrandAsync(stranded);
        return book.Close();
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

    private bool IsStillMarked(Assignment seen) =>
        book.AssignmentOf(seen.TripId) is { Replanning: true } current && current.PlanId == seen.PlanId
        && current.Request.Replanning?.NotBefore == seen.Request.Replanning?.NotBefore;

    /// <summary>A trip that has left during the solve keeps its assignment, and its vehicle, which the solver took to be free.</summary>
    private bool DoubleBooksAVehicle(Dictionary<string, TripVersion> taken)
    {
        IEnumerable<Assignment> keptWithVehicles = draft.Assigned
            .Where(tripId => !taken.ContainsKey(tripId))
            .Select(book.AssignmentOf)
            .OfType<Assignment>()
            .Where(kept => kept.Trip.VehicleId is not null);
        return keptWithVehicles.Any(kept => taken.Keys.Any(tripId => NeedsTheVehicleOf(planned[tripId], kept)));

        static bool NeedsTheVehicleOf(PlannedTrip trip, Assignment kept) =>
            trip.VehicleId == kept.Trip.VehicleId && trip.Departure < kept.Arrival && kept.Departure < trip.Arrival;
    }

    private async Task AddPlanAsync(SolverRun run, Dictionary<string, TripVersion> taken)
    {
        var terms = PlanTerms.Of(rules.Options);
        foreach (TripVersion version in taken.Values)
        {
            PlannedTrip trip = planned[version.TripId];
            repair.Roster.Unsettled.Remove(trip.Id);
            book.Put(new Assignment
            {
                PlanId = run.PlanId,
                NetworkId = solved.Network.Id,
                Terms = terms,
                Batch = version.Batch,
                Request = WithTimesFixed(version.Trip, trip),
                Trip = trip,
            });
        }

        HashSet<string> joined = [.. run.Plan.JoinedTrips];
        HashSet<string> published =
            [.. draft.Published.Where(seen => joined.Contains(seen.TripId) && DrivesAsSeen(seen)).Select(seen => seen.TripId)];
        await book.LoadPartnersAsync(published);
        foreach (Platoon platoon in run.Plan.Platoons)
            repair.Roster.Form(platoon, taken.ContainsKey, published.Contains, rules.Options.SizeLimit);
    }

    /// <summary>Since the solve began, a published trip may have been cancelled or released, or have been given other times.</summary>
    private bool DrivesAsSeen(Assignment seen) =>
        book.AssignmentOf(seen.TripId) is { Replanning: false } current
        && current.PlanId == seen.PlanId
        && current.Role == seen.Role
        && book.ScheduleOf(current).HasSameTimesAs(book.ScheduleOf(seen));

    /// <summary>The request with the times that the solver took for it, which a later plan must not count from its own time.</summary>
    private Trip WithTimesFixed(Trip request, PlannedTrip trip)
    {
        if (request is { EarliestDeparture: null, Driver: not null })
            request = request with { EarliestDeparture = draft.NotBefore };
        if (request.LatestArrival is not null)
            return request;

        DateTimeOffset implied = draft.EarliestDepartureOf(request) + trip.SoloDuration + rules.Options.MaxDelay;
        return request with
        {
            LatestArrival = Times.Later(implied, trip.Arrival.GetValueOrDefault()),
            Replanning = new Replanning { DeadlineIsImplied = true },
        };
    }
}
