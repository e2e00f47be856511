using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Reviews;

/// <summary>Finds how a review's plan differs from what stands, and cuts that into proposals.</summary>
/// <param name="standing">The reviewed trips as they stand, by id.</param>
/// <param name="hosts">The other trips that the plan joins, as far as they still drive as it took them to.</param>
/// <param name="plan">The review's plan.</param>
/// <param name="network">The network that it was planned on. The reviewed trips hold on it.</param>
/// <param name="costs">What both are priced by.</param>
internal sealed class PlanDifference(
    IReadOnlyDictionary<string, Assignment> standing, IReadOnlySet<string> hosts, Plan plan, RoadNetwork network, CostModel costs)
{
    /// <summary>A platoon stays if the plan has the same vehicles on the same stretch, in whatever order.</summary>
    private static readonly EqualityComparer<Platoon> SameCompany = EqualityComparer<Platoon>.Create(
        (a, b) => a!.Start == b!.Start && a.End == b.End && a.Nodes.SequenceEqual(b.Nodes) && a.Members.ToHashSet().SetEquals(b.Members),
        platoon => HashCode.Combine(platoon.Start, platoon.Nodes[0], platoon.Nodes.Count, platoon.Members.Count));

    /// <summary>Changes belong together where they share a trip or a vehicle.</summary>
    public List<Proposal> Proposals()
    {
        List<PlannedTrip> moved =
            [.. plan.Trips.Where(trip => standing.TryGetValue(trip.Id, out Assignment? old) && !old.DrivesLike(trip))];
        List<Platoon> before = [.. standing.Values.SelectMany(trip => trip.Platoons).Distinct(PlatoonStretches.Comparer)];
        List<Platoon> after = [.. plan.Platoons.Where(platoon => platoon.Members.Any(member => standing.ContainsKey(member.TripId)))];
        Dictionary<string, PlannedTrip> movedById = moved.ToDictionary(trip => trip.Id);
        List<Platoon> staying = [.. before.Intersect(after, SameCompany).Where(platoon => KeepsItsWaits(platoon, movedById))];
        List<Platoon> ended = [.. before.Except(staying, SameCompany)];
        List<Platoon> formed = [.. after.Except(staying, SameCompany)];

        List<string[]> ties =
        [
            .. ended.Concat(formed).Select(platoon => platoon.Members.Select(member => member.TripId).ToArray()),
            .. moved.Select(trip => new[] { trip.Id }),
            .. moved.Where(trip => trip.VehicleId is not null)
                .GroupBy(trip => trip.VehicleId, trip => trip.Id)
                .Select(legs => legs.ToArray()),
        ];
        Dictionary<string, Proposal> proposalOf = ProposalsByTrip(ties);
        foreach (PlannedTrip trip in moved)
        {
            proposalOf[trip.Id].Moved.Add(trip.Id);
            proposalOf[trip.Id].Gain += CostAlone(standing[trip.Id].Trip) - CostAlone(trip);
        }

        foreach (Platoon platoon in ended)
        {
            Proposal proposal = proposalOf[platoon.Members[0].TripId];
            proposal.Ended.Add(platoon);
            proposal.Gain -= SavingThroughReviewed(platoon, isThere: _ => true);
        }

        foreach (Platoon platoon in formed)
        {
            Proposal proposal = proposalOf[platoon.Members[0].TripId];
            proposal.Formed.Add(platoon);
            proposal.Gain += SavingThroughReviewed(platoon, hosts.Contains);
        }

        return [.. proposalOf.Values.Distinct()];
    }

    private static Dictionary<string, Proposal> ProposalsByTrip(List<string[]> ties)
    {
        string[] tripIds = [.. ties.SelectMany(tie => tie).Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, int> indexOf = tripIds.Index().ToDictionary(each => each.Item, each => each.Index);
        var tied = new DisjointSets(tripIds.Length);
        foreach (string[] tie in ties)
        {
            foreach (string tripId in tie)
                tied.Unite(indexOf[tie[0]], indexOf[tripId]);
        }

        Dictionary<string, Proposal> proposalOf = [];
        foreach (List<int> trips in tied.Sets())
        {
            var proposal = new Proposal();
            trips.ForEach(trip => proposalOf.Add(tripIds[trip], proposal));
        }

        return proposalOf;
    }

    /// <summary>A platoon that starts and ends as before may still take its breaks elsewhere.</summary>
    private bool KeepsItsWaits(Platoon platoon, Dictionary<string, PlannedTrip> moved)
    {
        return platoon.Members.All(member =>
            !moved.TryGetValue(member.TripId, out PlannedTrip? trip) || Within(trip).SequenceEqual(Within(standing[trip.Id].Trip)));

        IEnumerable<(int, TimeSpan)> Within(PlannedTrip trip) => trip.Waits
            .Where(wait => platoon.Start < wait.Start && wait.Start < platoon.End)
            .Select(wait => (wait.RouteIndex, wait.Duration));
    }

    /// <summary>Its road and time. Only differences count, so the wait at the origin may run from any fixed time.</summary>
    private Cost CostAlone(PlannedTrip trip)
    {
        Schedule schedule = Schedule.Of(network, trip);
        long since = standing[trip.Id].Departure.ToUnixTimeMilliseconds();
        return schedule.RoadCost + costs.TimeOf(since, schedule.LeavingTimes[0], schedule.LeavingTimes[^1]);
    }

    /// <summary>What the platoon saves, less what its other members would without the reviewed ones.</summary>
    private Cost SavingThroughReviewed(Platoon platoon, Func<string, bool> isThere)
    {
        var road = new Cost(network.Graph.CostOf(network.EdgesAlong(platoon.Nodes)));
        int reviewed = platoon.Members.Count(member => standing.ContainsKey(member.TripId));
        int others = platoon.Members.Count(member => !standing.ContainsKey(member.TripId) && isThere(member.TripId));
        return SavingOf(reviewed + others) - SavingOf(others);

        Cost SavingOf(int vehicles) => vehicles < 2 ? Cost.Zero : costs.Saving(new Lineup(Leaders: 1, Followers: vehicles - 1), road);
    }
}
