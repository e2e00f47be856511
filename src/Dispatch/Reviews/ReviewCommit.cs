using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Reviews;

/// <summary>
/// Takes those parts of a review's plan that gain more than they disturb. A trip passes to the new plan if it gets another route or other
/// times, or if it must share savings with one that does. One that only gets other partners stays in its plan, and the rest hear nothing.
/// </summary>
internal sealed class ReviewCommit(TripBook book, SolvedWindow solved, DispatchRules rules, DateTimeOffset now)
{
    private readonly WindowDraft draft = solved.Draft;
    private readonly Rescheduling rescheduling = new(book, rules, now);
    private readonly Dictionary<string, PlannedTrip> planned = solved.Run?.Plan.Trips.ToDictionary(trip => trip.Id) ?? [];
    private readonly HashSet<string> unsettled = [];

    /// <summary>The reviewed trips that have not changed during the solve.</summary>
    private readonly Dictionary<string, Assignment> standing = [];

    /// <summary>The other trips that the plan joins, and that have not changed either.</summary>
    private readonly HashSet<string> hosts = [];

    private Repair Repair => rescheduling.Repair;

    /// <summary>False if the solve has been overtaken, and must be done again.</summary>
    public async Task<bool> TryApplyAsync()
    {
        if (solved.Run is not { Plan: var plan })
            return true;

        DateTimeOffset firstAllowedDeparture = now + rules.Notice + DispatchRules.StoringTime(planned.Count);
        IEnumerable<PlannedTrip> oldAndNew = draft.Moved.Values.Select(trip => trip.Trip).Concat(planned.Values);
        if (oldAndNew.Any(trip => trip.Departure < firstAllowedDeparture))
            return false;

        await LoadAsync(plan);
        List<Proposal> proposals = new PlanDifference(standing, hosts, plan, solved.Network.Roads, CostModel.Of(rules.Options))
            .Proposals()
            .FindAll(proposal => proposal.Gain > Math.Max(1, proposal.Moved.Count) * draft.Disturbance);
        List<string> moved = [.. proposals.SelectMany(proposal => proposal.Moved)];
        if (await VehicleLegs.ClashAsync(book, draft, planned, moved))
            return false;

        EndPlatoons([.. proposals.SelectMany(proposal => proposal.Ended)]);
        moved.ForEach(tripId => PassToNewPlan(tripId, planned[tripId]));
        FormPlatoons([.. proposals.SelectMany(proposal => proposal.Formed)]);
        await SettleAsync();
        await rescheduling.FinishAsync();
        return true;
    }

    private async Task LoadAsync(Plan plan)
    {
        string[] tripIds = [.. draft.Moved.Keys, .. plan.JoinedTrips];
        await book.LoadAsync(tripIds);
        await book.LoadPartnersAsync(tripIds);
        foreach (Assignment seen in draft.Moved.Values)
        {
            if (book.IsAsSeen(seen) && book.AssignmentOf(seen.TripId) is { Replanning: false } current)
                standing.Add(seen.TripId, current);
        }

        IEnumerable<Assignment> loaded = draft.Published.Where(seen => book.IsLoaded(seen.TripId));
        hosts.UnionWith(loaded.Where(book.CanStillBeJoined).Select(seen => seen.TripId));
    }

    private void EndPlatoons(List<Platoon> ended)
    {
        var staying = new HashSet<Platoon>(standing.Values.SelectMany(trip => trip.Platoons), PlatoonStretches.Comparer);
        staying.ExceptWith(ended);
        foreach (string tripId in ReviewedMembersOf(ended))
            Repair.Roster.LeaveWhere(tripId, platoon => !staying.Contains(platoon));

        // The solver has seen to the reviewed trips. Repair is for the others who lose a partner.
        unsettled.UnionWith(Repair.Roster.Unsettled);
        Repair.Roster.Unsettled.ExceptWith(standing.Keys);
    }

    private void FormPlatoons(List<Platoon> formed)
    {
        foreach (Platoon platoon in formed)
            Repair.Roster.Form(platoon, standing.ContainsKey, hosts.Contains, rules.Options.SizeLimit);
        unsettled.UnionWith(ReviewedMembersOf(formed));
    }

    private IEnumerable<string> ReviewedMembersOf(List<Platoon> platoons) =>
        platoons.SelectMany(platoon => platoon.Members).Select(member => member.TripId).Where(standing.ContainsKey).Distinct();

    /// <summary>Those of its old plan who shared savings with it get new shares too.</summary>
    private void PassToNewPlan(string tripId, PlannedTrip trip)
    {
        Assignment old = book.AssignmentOf(tripId)!;
        unsettled.Add(tripId);
        unsettled.UnionWith(old.Partners().Where(partner => book.AssignmentOf(partner)?.PlanId == old.PlanId));
        book.Put(old with
        {
            PlanId = solved.Run!.PlanId,
            NetworkId = solved.Network.Id,
            Terms = PlanTerms.Of(rules.Options),
            Request = book.RequestOf(old),
            Trip = trip,
            Past = null,
            Easing = trip.Delays.Count == 0 ? [] : old.Easing,
        });
    }

    /// <summary>
    /// Money stays within a plan. So trips that would pay more than alone pass to the new one, with the partners whom they pay for.
    /// </summary>
    private async Task SettleAsync()
    {
        while (true)
        {
            List<Assignment> trips = [.. unsettled.Order(StringComparer.Ordinal).Select(book.AssignmentOf).OfType<Assignment>()];
            List<Settlement> settlements = await Settlements.OfAsync(book, trips, now);
            List<string> losing =
            [
                .. settlements.SelectMany(settlement => settlement.Accounts)
                    .Where(account => account.IsAtALoss)
                    .SelectMany(account => account.Bills, (_, bill) => bill.Stake.TripId),
            ];
            List<string> passing =
            [
                .. losing.Concat(losing.SelectMany(tripId => book.AssignmentOf(tripId)!.Partners()))
                    .Distinct()
                    .Where(tripId => standing.ContainsKey(tripId) && book.AssignmentOf(tripId)!.PlanId != solved.Run!.PlanId),
            ];
            if (passing.Count == 0)
            {
                Apply(settlements);
                Repair.Roster.Unsettled.UnionWith(losing);

                // One that is left alone may have kept its times only because its vehicle was not known to be free sooner.
                Repair.Roster.Unsettled.UnionWith(trips.Where(trip => trip.Platoons.Count == 0).Select(trip => trip.TripId));
                return;
            }

            foreach (string tripId in passing)
                PassToNewPlan(tripId, standing[tripId].DrivesLike(planned[tripId]) ? planned[tripId] : standing[tripId].Trip);
        }
    }

    private void Apply(List<Settlement> settlements)
    {
        foreach (Bill bill in settlements.SelectMany(settlement => settlement.Bills))
        {
            Assignment trip = book.AssignmentOf(bill.Stake.TripId)!;
            book.Put(trip with { Trip = bill.ApplyTo(trip.Trip) });
        }
    }
}
