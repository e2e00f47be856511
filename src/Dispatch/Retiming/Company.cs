using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>The traffic on the route ahead of one vehicle, which is itself lifted out of it.</summary>
internal sealed class Company : ICompany
{
    /// <summary>A vehicle may take so many milliseconds longer on an edge, to let a partner close up.</summary>
    public const long MostEasing = 60_000;

    /// <summary>The most times to meet others at that are tried after one wait.</summary>
    private const int MostMeetings = 48;

    private readonly Vehicle vehicle;
    private readonly RouteAhead ahead;
    private readonly Traffic traffic;
    private readonly int sizeLimit;
    private readonly CostModel costs;
    private readonly int[] edges;
    private readonly long[] mostSavingFrom;

    public Company(Vehicle vehicle, Traffic traffic, int sizeLimit)
    {
        this.vehicle = vehicle;
        this.traffic = traffic;
        this.sizeLimit = sizeLimit;
        ahead = vehicle.Ahead!;
        costs = CostModel.Of(vehicle.Trip.Terms);
        edges = vehicle.Standing.Edges[ahead.First..];
        LeastRun = Units.ToMilliseconds(vehicle.Trip.Terms.MinPlatoonTime);
        mostSavingFrom = new long[edges.Length + 1];
        for (int link = edges.Length - 1; link >= 0; link--)
            mostSavingFrom[link] = mostSavingFrom[link + 1] + (long)Math.Ceiling(costs.PairSaving * RoadCostOf(link).Thousandths);
    }

    public long LeastRun { get; }

    public bool IsInRun
    {
        get
        {
            int index = ahead.Start.MayWait ? ahead.First - 1 : ahead.First;
            return LeastRun > 0 && index >= 0
                && traffic.TogetherWith(Passage.Of(vehicle, vehicle.Standing, index)).Exists(other => other.Vehicle != vehicle);
        }
    }

    public long MostSavingFrom(int junction) => mostSavingFrom[junction];

    public long LatestArrivalAfterLosingTime(int junction) => ahead.LatestArrivalAfterLosingTime(junction);

    public long SavingOn(int link, long entry, long exit)
    {
        RoleCounts others = default;
        foreach (Passage other in traffic.Entering(edges[link], entry, entry))
        {
            if (other.Exit == exit)
                others = others.Plus(other.Vehicle.Role);
        }

        if (others.Total == 0 || !vehicle.MayJoinOn(ahead.First + link))
            return 0;
        Lineup with = costs.BestLineup(others.Plus(vehicle.Role), freeSeats: 0, sizeLimit);
        Lineup without = costs.BestLineup(others, freeSeats: 0, sizeLimit);
        return (long)costs.Saving(with - without, RoadCostOf(link)).Thousandths;
    }

    /// <summary>It looks as far as the next stop. Waiting is cheaper at the origin, so from there it looks all the way.</summary>
    public IEnumerable<long> MeetingTimes(int junction, long after, long until)
    {
        List<long> times = [];
        bool isAtOrigin = ahead.First + junction == 0;
        for (int link = junction; link < edges.Length && (link == junction || isAtOrigin || !ahead.Line.IsStop(link)); link++)
        {
            long driving = ahead.Line.DrivingFrom(junction) - ahead.Line.DrivingFrom(link);
            foreach (Passage other in traffic.Entering(edges[link], after + driving + 1, until + driving))
                times.Add(other.Entry - driving);
        }

        return times.Count < 2 ? times : times.Distinct().Order().Take(MostMeetings);
    }

    /// <summary>To stay with a vehicle that enters the edge with it, or to meet one on the next edge where it cannot wait.</summary>
    public IEnumerable<long> EasedExits(int link, long entry, long usualExit)
    {
        if (link + 1 == edges.Length)
            return [];

        List<long>? exits = null;
        foreach (Passage other in traffic.Entering(edges[link], entry, entry))
            Add(other.Exit);
        foreach (Passage other in ahead.Line.IsStop(link + 1) ? [] : traffic.Entering(edges[link + 1], usualExit, usualExit + MostEasing))
            Add(other.Entry);
        return exits?.Distinct() ?? [];

        void Add(long exit)
        {
            if (exit > usualExit && exit <= usualExit + MostEasing)
                (exits ??= []).Add(exit);
        }
    }

    private Cost RoadCostOf(int link) => new(vehicle.Standing.Network.Graph.Cost[edges[link]]);
}
