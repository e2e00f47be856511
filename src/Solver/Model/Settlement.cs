using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>
/// Who pays what, among trips of one plan. Trips that platoons tie together form an <see cref="Account"/>. No money passes to or from a
/// trip outside the settlement: a newcomer keeps what it saves behind an earlier trip, and that one keeps what it saves by leading.
/// </summary>
internal sealed class Settlement
{
    private readonly CostModel costs;
    private readonly Bill[] bills;
    private readonly Dictionary<string, int> indexOf = new(StringComparer.Ordinal);
    private readonly Dictionary<Platoon, Stretch> stretches = new(ReferenceEqualityComparer.Instance);
    private readonly DisjointSets tied;

    public Settlement(CostModel costs, IReadOnlyList<Stake> stakes)
    {
        this.costs = costs;
        bills = [.. stakes.Select(stake => new Bill(stake))];
        tied = new DisjointSets(bills.Length);
        foreach (Stake stake in stakes)
            indexOf.Add(stake.TripId, indexOf.Count);
        foreach (Bill bill in bills)
            Price(bill);

        Accounts = [.. tied.Sets().Select(trips => new Account([.. trips.Select(trip => bills[trip])]))];
        foreach (Account account in Accounts)
            account.Split();
    }

    /// <summary>In the order of the stakes.</summary>
    public IReadOnlyList<Bill> Bills => bills;

    public IReadOnlyList<Account> Accounts { get; }

    public Bill this[string tripId] => bills[indexOf[tripId]];

    private void Price(Bill bill)
    {
        Stake stake = bill.Stake;
        bill.Cost = stake.Schedule.RoadCost + stake.TimeCost;
        bill.FairShare = bill.Cost;
        foreach (Platoon platoon in stake.Platoons)
        {
            Stretch stretch = StretchOf(platoon, stake);
            bool leads = platoon.Members[0].TripId == stake.TripId;
            bill.Cost -= costs.Saving(leads ? Lineup.Leader : Lineup.Follower, stretch.Road);
            bill.FairShare -= stretch.SavingEach;
            bill.AddedSaving += (platoon.Members.Count == 2 ? costs.PairSaving : costs.FollowerSaving) * stretch.Road;
            bill.Followed += leads ? default : stretch.Length;
            bill.FollowsOutsider |= stretch.IsLedByOutsider;
        }
    }

    /// <summary>Measures a platoon once for all its members, and ties them together.</summary>
    private Stretch StretchOf(Platoon platoon, Stake member)
    {
        if (stretches.TryGetValue(platoon, out Stretch? known))
            return known;

        int insiders = 0;
        foreach (PlatoonMember other in platoon.Members)
        {
            if (!indexOf.TryGetValue(other.TripId, out int index))
                continue;
            tied.Unite(index, indexOf[member.TripId]);
            insiders++;
        }

        int leaders = indexOf.ContainsKey(platoon.Members[0].TripId) ? 1 : 0;
        Range edges = platoon.EdgesOn(member.TripId);
        Cost road = member.Schedule.RoadCostOf(edges);
        Cost savingEach = costs.Saving(new Lineup(leaders, insiders - leaders), road) / insiders;
        var stretch = new Stretch(road, member.Schedule.LengthOf(edges), savingEach, IsLedByOutsider: leaders == 0);
        stretches.Add(platoon, stretch);
        return stretch;
    }

    private sealed record Stretch(Cost Road, Distance Length, Cost SavingEach, bool IsLedByOutsider);
}
