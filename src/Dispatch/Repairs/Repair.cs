using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Repairs;

/// <summary>Withdraws trips from a pool's plan and makes what remains a valid plan again.</summary>
/// <param name="book">The trips.</param>
/// <param name="now">The time.</param>
/// <param name="movableAfter">A trip that leaves by then keeps its route and departure.</param>
internal sealed class Repair(TripBook book, DateTimeOffset now, DateTimeOffset movableAfter)
{
    public PlatoonRoster Roster { get; } = new(new BookRoster(book));

    /// <summary>
    /// Takes these trips' assignments away. What they have driven in platoons by <paramref name="drivenUntil"/> stays with their partners.
    /// </summary>
    public async Task WithdrawAsync(IEnumerable<string> tripIds, DateTimeOffset drivenUntil)
    {
        List<Assignment> trips = AssignmentsOf(tripIds);
        await book.LoadPartnersAsync(trips.Select(trip => trip.TripId));
        foreach (Assignment trip in trips)
        {
            Roster.Leave(trip.TripId, drivenUntil);
            book.Remove(trip);
            Roster.Unsettled.Remove(trip.TripId);
        }
    }

    /// <summary>Marks for replanning whoever has lost the reason to wait or detour. Their leaving may cost others theirs.</summary>
    public async Task ReleaseAsync()
    {
        while (true)
        {
            await EndShortRunsAsync();
            Roster.MergeNeighbours();
            List<string> released = await FindWithoutReasonAsync();
            if (released.Count == 0)
                return;

            await book.LoadPartnersAsync(released);
            foreach (string tripId in released)
            {
                Roster.LeaveFrom(tripId, routeIndex: 0);
                book.Put(book.AssignmentOf(tripId)! with { Replanning = true });
            }

            // Also one that was alone already gets its waits and its share looked at.
            Roster.Unsettled.UnionWith(released);
        }
    }

    /// <summary>The last step: releases, cuts the waits that are left without a purpose, and makes the shares add up.</summary>
    public async Task FinishAsync()
    {
        await ReleaseAsync();
        foreach (Assignment trip in InOrder(Roster.Unsettled))
            CutLastWaits(trip);

        IEnumerable<string> savingAsLeaders = Roster.NewLeaders.Where(tripId => book.AssignmentOf(tripId)?.Terms.LeaderEta < 1);
        List<Settlement> settlements = await Settlements.OfAsync(book, InOrder(Roster.Unsettled.Union(savingAsLeaders)), now);
        foreach (Bill bill in settlements.SelectMany(settlement => settlement.Bills))
        {
            Assignment trip = AssignmentOf(bill);
            book.Put(trip with { Trip = bill.ApplyTo(trip.Trip) });
        }
    }

    /// <summary>What a trip spends in road and time to be in its platoons.</summary>
    private static Cost OutlayOf(Assignment trip) => Cost.FromFigure(trip.Trip.DetourCost) + Cost.FromFigure(trip.Trip.TimeCost);

    private void CutLastWaits(Assignment trip)
    {
        int aloneFrom = Math.Max(trip.Platoons.AloneFrom(trip.TripId), trip.ReachedIndex);
        if (!trip.Trip.Waits.Any(wait => wait.RouteIndex >= aloneFrom && trip.Trip.SpareOf(wait) > TimeSpan.Zero))
            return;

        TripTimes times = book.TimesOf(trip);
        Schedule cut = RouteAhead.AloneFrom(aloneFrom, times.Duty, times.Schedule, times.Easing, Units.CeilingMilliseconds(movableAfter));
        if (!cut.HasSameTimesAs(times.Schedule))
            book.Put((times with { Schedule = cut }).ToAssignment());
    }

    /// <summary>Ends the runs in platoons that have become too short, unless they have begun. That may shorten others.</summary>
    private async Task EndShortRunsAsync()
    {
        bool hasEndedAny = true;
        while (hasEndedAny)
        {
            hasEndedAny = false;
            List<Assignment> trips = InOrder(Roster.Unsettled.Union(Roster.NewLeaders))
                .FindAll(trip => trip.Terms.MinPlatoonTime > TimeSpan.Zero);
            await book.LoadPartnersAsync(trips.Select(trip => trip.TripId));
            foreach (Assignment trip in trips)
            {
                // After a change of settings the laxer rule holds, or repair would undo each plan that joins an older trip.
                TimeSpan least = AssignmentsOf(trip.Partners()).Append(trip).Min(member => member.Terms.MinPlatoonTime);
                hasEndedAny |= Roster.LeaveShortRuns(trip.TripId, least, isFixed: platoon => platoon.Start <= now);
            }
        }
    }

    private async Task<List<string>> FindWithoutReasonAsync()
    {
        List<Assignment> unsettled = InOrder(Roster.Unsettled);
        List<string> found = FindUnprofitable(await Settlements.OfAsync(book, unsettled, now));

        var commonWait = new CommonWait(book, IsMovable);
        HashSet<string> waiting = [];
        foreach (Assignment trip in unsettled.Where(IsMovable))
        {
            if (trip.Platoons.Count == 0 && (trip.Delay > TimeSpan.Zero || trip.Trip.SoloNodes is not null))
                waiting.Add(trip.TripId);
            if (!waiting.Contains(trip.TripId))
                waiting.UnionWith(await commonWait.FindAsync(trip));
        }

        return [.. found.Union(waiting)];
    }

    /// <summary>
    /// The unsettled trips whose outlay is more than they save their platoons. If there are none, it is all with an outlay in the
    /// accounts that cost more than their trips would alone.
    /// </summary>
    private List<string> FindUnprofitable(List<Settlement> settlements)
    {
        List<Assignment> found =
        [
            .. settlements.SelectMany(settlement => settlement.Bills)
                .Where(bill => Roster.Unsettled.Contains(bill.Stake.TripId) && OutlayOf(AssignmentOf(bill)) > bill.AddedSaving)
                .Select(AssignmentOf)
                .Where(IsMovable),
        ];
        if (found.Count == 0)
        {
            found.AddRange(settlements.SelectMany(settlement => settlement.Accounts)
                .Where(account => account.IsAtALoss)
                .SelectMany(account => account.Bills)
                .Select(AssignmentOf)
                .Where(trip => IsMovable(trip) && OutlayOf(trip) > Cost.Zero));
        }

        return found.ConvertAll(trip => trip.TripId);
    }

    private bool IsMovable(Assignment trip) => !trip.Replanning && trip.Departure > movableAfter && trip.IsAtOriginUntil(movableAfter);

    private Assignment AssignmentOf(Bill bill) => book.AssignmentOf(bill.Stake.TripId)!;

    /// <summary>Leaves out the trips that have none.</summary>
    private List<Assignment> AssignmentsOf(IEnumerable<string> tripIds) => [.. tripIds.Select(book.AssignmentOf).OfType<Assignment>()];

    private List<Assignment> InOrder(IEnumerable<string> tripIds) => AssignmentsOf(tripIds.Order(StringComparer.Ordinal));
}
