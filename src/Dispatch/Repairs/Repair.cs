using VppWorker.Dispatch.Pools;

namespace VppWorker.Dispatch.Repairs;

/// <summary>Withdraws trips from a pool's plan and makes what remains a valid plan again.</summary>
/// <param name="book">The trips.</param>
/// <param name="movableAfter">A trip that leaves by then keeps its route and departure.</param>
internal sealed class Repair(TripBook book, DateTimeOffset movableAfter)
{
    /// <summary>Trips that all wait for nothing are planned again if they wait longer than this for each partner to be disturbed.</summary>
    private const double WaitSecondsPerPartner = 1;

    public PlatoonEditor Platoons { get; } = new(book);

    private List<Assignment> Unsettled =>
        [.. Platoons.Unsettled.Order(StringComparer.Ordinal).Select(book.AssignmentOf).OfType<Assignment>()];

    /// <summary>
    /// Takes these trips' assignments away. What they have driven in platoons by <paramref name="drivenUntil"/> stays with their partners.
    /// </summary>
    public async Task WithdrawAsync(IEnumerable<string> tripIds, DateTimeOffset drivenUntil)
    {
        List<Assignment> trips = [.. tripIds.Select(book.AssignmentOf).OfType<Assignment>()];
        await book.LoadPartnersAsync(trips.Select(trip => trip.TripId));
        foreach (Assignment trip in trips)
        {
            Platoons.Leave(trip, drivenUntil);
            book.Remove(trip);
            Platoons.Unsettled.Remove(trip.TripId);
        }
    }

    /// <summary>
    /// Marks for replanning whoever has lost the reason to wait or detour. Their leaving may cost others theirs, and so on.
    /// </summary>
    public async Task ReleaseAsync()
    {
        while (true)
        {
            Platoons.MergeNeighbours();
            await book.LoadPlansAsync(Unsettled.Select(trip => trip.PlanId));
            Unsettled.ForEach(trip => book.Put(Account.Recosted(trip, book.NetworkOf(trip))));

            List<string> released = await WithoutReasonAsync();
            if (released.Count == 0)
                return;
            await book.LoadPartnersAsync(released);
            foreach (string tripId in released)
            {
                Platoons.Leave(book.AssignmentOf(tripId)!, DateTimeOffset.MinValue);
                book.Put(book.AssignmentOf(tripId)! with { Replanning = true });
            }
        }
    }

    /// <summary>The last step: releases, then makes the shares add up.</summary>
    public async Task FinishAsync(DateTimeOffset now)
    {
        await ReleaseAsync();
        foreach (Account account in Account.Of(book, Unsettled))
            account.Settle(Platoons.Unsettled, now);
    }

    private async Task<List<string>> WithoutReasonAsync()
    {
        List<Assignment> unsettled = Unsettled;
        List<Assignment> found = [.. unsettled.Where(trip => IsMovable(trip) && DetourOutweighsSaving(trip))];
        if (found.Count == 0)
        {
            IEnumerable<Assignment> losing = Account.Of(book, unsettled).Where(account => account.IsAtALoss)
                .SelectMany(account => account.Trips);
            found.AddRange(losing.Where(trip => IsMovable(trip) && trip.Trip.DetourCost > 0));
        }

        HashSet<string> examined = [];
        foreach (Assignment trip in unsettled.Where(trip => !examined.Contains(trip.TripId)))
            found.AddRange(await WaitingForNothingAsync(trip, examined));
        return [.. found.Select(trip => trip.TripId).Distinct()];
    }

    private bool IsMovable(Assignment trip) => !trip.Replanning && trip.Departure > movableAfter;

    /// <summary>Wherever a trip drives in a platoon, leading or following, it adds one follower's saving.</summary>
    private bool DetourOutweighsSaving(Assignment trip) =>
        trip.Trip.DetourCost > (1 - trip.Eta) * trip.Platoons.Sum(platoon => book.NetworkOf(trip).CostOf(platoon.Nodes));

    /// <summary>
    /// Everyone whom platoons tie to the trip, if they could all leave sooner; nobody if one of them is what the others wait for.
    /// </summary>
    private async Task<List<Assignment>> WaitingForNothingAsync(Assignment first, HashSet<string> examined)
    {
        List<Assignment> tied = [];
        HashSet<string> reached = [first.TripId];
        double leastWait = double.MaxValue;
        for (List<Assignment> ring = [first]; ring.Count > 0;)
        {
            tied.AddRange(ring);
            examined.UnionWith(ring.Select(trip => trip.TripId));
            leastWait = Math.Min(leastWait, ring.Min(trip => IsMovable(trip) ? trip.Trip.Wait.TotalSeconds : 0));
            if (leastWait <= WaitSecondsPerPartner * (tied.Count - 1))
                return [];

            await book.LoadPartnersAsync(ring.Select(trip => trip.TripId));
            IEnumerable<string> partners = ring.SelectMany(trip => trip.Platoons).SelectMany(platoon => platoon.Members)
                .Select(member => member.TripId);
            ring = [.. partners.Where(reached.Add).Select(book.AssignmentOf).OfType<Assignment>()];
        }

        return tied;
    }
}
