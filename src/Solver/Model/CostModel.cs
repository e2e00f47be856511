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

    public static CostModel Of(PlanningOptions options)
    {
        const double UnitsPerKm = 1000;
        const double SecondsPerHour = 3600;
        double fuel = options.CostPerKm ?? 1;
        return new CostModel(
            options.Eta,
            options.LeaderEta,
            UnitsPerKm * options.CostPerHour / SecondsPerHour / fuel,
            UnitsPerKm * options.CostPerHourAtOrigin / SecondsPerHour / fuel);
    }

    /// <summary>What so many leaders and followers save together on a road.</summary>
    public Cost Saving(Lineup lineup, Cost road) =>
        (lineup.Followers * (FollowerSaving * road)) + (lineup.Leaders * (LeaderSaving * road));

    public Cost TimeOnTheWay(TimeSpan time) => new(PerSecond * time.TotalMilliseconds);

    public Cost TimeAtOrigin(TimeSpan time) => new(PerSecondAtOrigin * time.TotalMilliseconds);

    /// <summary>The price of all of a trip's time, from its earliest departure to its arrival.</summary>
    public Cost TimeOf(DateTimeOffset earliest, DateTimeOffset departure, DateTimeOffset arrival) =>
        TimeAtOrigin(departure - earliest) + TimeOnTheWay(arrival - departure);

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
