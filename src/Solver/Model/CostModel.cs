using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Model;

/// <summary>What places in a platoon save, and what time costs. Nothing else knows either.</summary>
/// <param name="Eta">The share of a road's cost that a follower pays.</param>
/// <param name="LeaderEta">The share that a leader with a follower pays.</param>
/// <param name="PerSecond">What a second between departure and arrival costs. It is also the thousandths that a millisecond costs.</param>
/// <param name="PerSecondAtOrigin">What a second of leaving later than the earliest departure costs.</param>
internal sealed record CostModel(double Eta, double LeaderEta = 1, double PerSecond = 0, double PerSecondAtOrigin = 0)
{
    /// <summary>The share of a road's cost that a follower saves.</summary>
    public double FollowerSaving => 1 - Eta;

    /// <summary>The share of a road's cost that a leader with a follower saves. It is never more than a follower's.</summary>
    public double LeaderSaving => 1 - LeaderEta;

    /// <summary>The share of a road's cost that two vehicles save by driving it together.</summary>
    public double PairSaving => FollowerSaving + LeaderSaving;

    public bool PricesTime => PerSecond > 0 || PerSecondAtOrigin > 0;

    public static CostModel Of(PlanningOptions options) => Of(PlanTerms.Of(options));

    public static CostModel Of(PlanTerms terms)
    {
        const double UnitsPerKm = 1000;
        const double SecondsPerHour = 3600;
        double fuel = terms.CostPerKm ?? 1;
        return new CostModel(
            terms.Eta,
            terms.LeaderEta,
            UnitsPerKm * terms.CostPerHour / SecondsPerHour / fuel,
            UnitsPerKm * terms.CostPerHourAtOrigin / SecondsPerHour / fuel);
    }

    /// <summary>
    /// The prices for a search. Where waiting is free it still costs a token, and twice that on the way. That is too little to outweigh
    /// a saving, and has trips wait as little as they can, and at the origin rather than at a stop.
    /// </summary>
    /// <param name="roadCostPerSecond">About what the roads cost that are driven in a second.</param>
    public CostModel WithTokenPrices(double roadCostPerSecond)
    {
        double token = 2e-5 * roadCostPerSecond;
        return this with { PerSecond = Math.Max(PerSecond, 2 * token), PerSecondAtOrigin = Math.Max(PerSecondAtOrigin, token) };
    }

    /// <summary>What so many leaders and followers save together on a road.</summary>
    public Cost Saving(Lineup lineup, Cost road) =>
        (lineup.Followers * (FollowerSaving * road)) + (lineup.Leaders * (LeaderSaving * road));

    /// <summary>What so many milliseconds cost, in whole thousandths.</summary>
    public long PriceOf(long time, bool hasLeft) => (long)Math.Round((hasLeft ? PerSecond : PerSecondAtOrigin) * time);

    public Cost TimeAtOrigin(TimeSpan time) => new(PerSecondAtOrigin * time.TotalMilliseconds);

    /// <summary>The price of all of a trip's time, from its earliest departure to its arrival, in Unix milliseconds.</summary>
    public Cost TimeOf(long earliest, long departure, long arrival) =>
        new((PerSecondAtOrigin * (departure - earliest)) + (PerSecond * (arrival - departure)));

    /// <summary>
    /// The lineup that saves most for the vehicles that enter a road together, and of equals the one with the fewest leaders.
    /// For example, six vehicles in platoons of up to five make one leader and four followers, or two and four if leaders save too.
    /// </summary>
    /// <param name="vehicles">The vehicles, by role.</param>
    /// <param name="freeSeats">Seats behind other vehicles, which lead whatever these do.</param>
    /// <param name="sizeLimit">The most vehicles in a platoon.</param>
    public Lineup BestLineup(RoleCounts vehicles, int freeSeats, int sizeLimit)
    {
        var road = new Cost(1);
        Lineup best = WithLeaders(0);

        // Each further leader adds no more than the one before, so the first that adds nothing ends the search.
        while (sizeLimit > 1 && best.Leaders < vehicles.Either + vehicles.LeadOnly)
        {
            Lineup next = WithLeaders(best.Leaders + 1);
            if (next.Followers < next.Leaders || Saving(next - best, road) <= Cost.Zero)
                break;
            best = next;
        }

        return best;

        // Those who can only lead do so first, since they are no loss to the followers.
        Lineup WithLeaders(int leaders)
        {
            int willing = vehicles.Either + vehicles.FollowOnly - Math.Max(0, leaders - vehicles.LeadOnly);
            long seats = freeSeats + ((long)leaders * (sizeLimit - 1));
            return new Lineup(leaders, (int)Math.Min(willing, seats));
        }
    }
}

/// <summary>Of some vehicles on one road, how many lead a platoon and how many follow. The rest drive alone.</summary>
internal readonly record struct Lineup(int Leaders, int Followers)
{
    public static Lineup Leader => new(Leaders: 1, Followers: 0);

    public static Lineup Follower => new(Leaders: 0, Followers: 1);

    public bool IsEmpty => Leaders == 0 && Followers == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lineup operator -(Lineup a, Lineup b) => new(a.Leaders - b.Leaders, a.Followers - b.Followers);
}
