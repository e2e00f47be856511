using VppWorker.Dispatch.Forecasts;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>The traffic on the route ahead of one vehicle, which is itself lifted out of it.</summary>
internal sealed class Company : ICompany
{
    /// <summary>A vehicle begins to ease off for a meeting no more than so many milliseconds of driving before it.</summary>
    private const long LongestEasing = 2 * 3_600_000;

    /// <summary>On short edges, meetings by easing off are tried no nearer to each other than so many milliseconds.</summary>
    private const long BetweenMeetings = 90_000;

    /// <summary>On a feed, a search counts on nobody who passes more than so many milliseconds from the vehicle's own times.</summary>
    private const long Around = 20 * 60_000;

    /// <summary>A feed calls for many more searches, so each keeps fewer ways.</summary>
    private const int WideBeam = 48, NarrowBeam = 12;

    /// <summary>
    /// Air resistance falls with speed, so easing off wins back in fuel about this share of what its time costs. Times are chosen by that
    /// on a feed. The books charge the whole time, since they know only the network's costs.
    /// </summary>
    private const double FuelWonByEasing = 0.9;

    /// <summary>What is planned beyond the horizon may never be driven, and counts for this share.</summary>
    private const double ChanceBeyondHorizon = 0.7;

    /// <summary>The most times to meet others at that are tried after one wait.</summary>
    private const int MostMeetings = 48;

    private readonly Vehicle vehicle;
    private readonly JointForecast forecast;
    private readonly RouteAhead ahead;
    private readonly Traffic traffic;
    private readonly int sizeLimit;
    private readonly CostModel costs;
    private readonly int[] edges;
    private readonly long[] mostSavingFrom;

    /// <summary>The links from this one on lie beyond the horizon. There it only keeps what it has.</summary>
    private readonly int horizon;

    /// <summary>For each junction, by how much the vehicle can ease off on all the links before it.</summary>
    private readonly long[] mostEasingUntil;

    /// <summary>For each junction, the next one after it at which to try to meet someone by easing off.</summary>
    private readonly int[] nextMeeting;
    private readonly long priceOfNewStop;

    public Company(Vehicle vehicle, JointForecast forecast, Traffic traffic, int sizeLimit, long priceOfNewStop)
    {
        this.forecast = forecast;
        this.priceOfNewStop = priceOfNewStop;
        this.vehicle = vehicle;
        this.traffic = traffic;
        this.sizeLimit = sizeLimit;
        ahead = vehicle.Ahead!;
        costs = CostModel.Of(vehicle.Trip.Terms);
        edges = vehicle.Standing.Edges[ahead.First..];
        LeastRun = Units.ToMilliseconds(vehicle.Trip.Terms.MinPlatoonTime);
        horizon = Enumerable.Range(0, edges.Length).Count(link => link == 0 || StandingEntry(link) <= forecast.Horizon);
        mostSavingFrom = new long[edges.Length + 1];
        for (int link = edges.Length - 1; link >= 0; link--)
            mostSavingFrom[link] = mostSavingFrom[link + 1] + MostSavingOn(link);

        mostEasingUntil = new long[edges.Length + 1];
        nextMeeting = new int[edges.Length];
        for (int link = 0; link < edges.Length; link++)
            mostEasingUntil[link + 1] = mostEasingUntil[link] + ahead.MostEasingOn(link);
        for (int link = edges.Length - 1, next = edges.Length; link >= 0; link--)
        {
            nextMeeting[link] = next;
            if (DrivingBetween(link, next) >= BetweenMeetings)
                next = link;
        }
    }

    public int Beam => forecast.IsExact ? WideBeam : NarrowBeam;

    public double EasingRebate => forecast.IsExact ? 0 : FuelWonByEasing;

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

    /// <summary>The most that it could add to its savings, on the links before the horizon where it is alone.</summary>
    public long MostToGain() => Enumerable.Range(0, horizon)
        .Where(link => traffic.TogetherWith(Passage.Of(vehicle, vehicle.Schedule, ahead.First + link)).Count < 2)
        .Sum(link => mostSavingFrom[link] - mostSavingFrom[link + 1]);

    public long MostSavingFrom(int junction) => mostSavingFrom[junction];

    public long LatestArrivalAfterLosingTime(int junction) => ahead.LatestArrivalAfterLosingTime(junction);

    public long LeastWaitAt(int junction) => IsStandingAt(junction) ? 0 : Units.ToMilliseconds(vehicle.Trip.Terms.MinStopTime);

    public long PriceOfWaitingAt(int junction) => IsStandingAt(junction) || IsToldToStopAt(junction) ? 0
        : junction < horizon ? priceOfNewStop : 3 * priceOfNewStop;

    public long SavingOn(int link, long entry, long exit)
    {
        RoleCounts others = default;
        Passage own = PassageOn(link, entry, exit);
        foreach (Passage other in traffic.Around(own))
        {
            if (traffic.AreTogether(own, other))
                others = others.Plus(other.Vehicle.Role);
        }

        if (others.Total == 0 || !vehicle.MayJoinOn(ahead.First + link))
            return 0;
        Lineup with = costs.BestLineup(others.Plus(vehicle.Role), freeSeats: 0, sizeLimit);
        Lineup without = costs.BestLineup(others, freeSeats: 0, sizeLimit);
        return (long)(ChanceOn(link) * costs.Saving(with - without, RoadCostOf(link)).Thousandths);
    }

    /// <summary>It looks as far as the next stop. Waiting is cheaper at the origin, so from there it looks all the way.</summary>
    public IEnumerable<long> MeetingTimes(int junction, long after, long until)
    {
        if (junction >= horizon)
            return IsToldToStopAt(junction) && StandingEntry(junction) is var told && told > after && told <= until ? [told] : [];

        List<long> times = [];
        bool isAtOrigin = ahead.First + junction == 0;
        for (int link = junction; link < edges.Length && (link == junction || isAtOrigin || !ahead.Line.IsStop(link)); link++)
        {
            long driving = DrivingBetween(junction, link);
            foreach (Passage other in traffic.Entering(edges[link], after + driving + 1, until + driving))
                times.Add(other.Entry - driving);
        }

        return times.Count < 2 ? times : times.Distinct().Order().Take(MostMeetings);
    }

    /// <summary>
    /// To stay with a vehicle that enters the edge with it, or to meet one farther on. It eases off as late as it can, since a delay of its
    /// own may yet do that for it.
    /// </summary>
    public IEnumerable<long> EasedExits(int link, long entry, long usualExit)
    {
        long most = mostEasingUntil[link + 1] - mostEasingUntil[link];
        if (most == 0)
            return [];

        List<long>? exits = null;
        if (link >= horizon && ahead.Standing.EasingOn(link) > 0)
            Add(vehicle.Standing.ReachingTime(ahead.First + link + 1));
        Passage own = PassageOn(link, entry, usualExit);
        foreach (Passage other in traffic.Around(own))
        {
            if (traffic.AreTogether(own with { Exit = other.Exit }, other))
                Add(other.Exit);
        }
        for (int at = nextMeeting[link]; at < horizon && DrivingBetween(link + 1, at) <= LongestEasing; at = nextMeeting[at])
        {
            long slowest = DrivingBetween(link + 1, at) + mostEasingUntil[at] - mostEasingUntil[link + 1];
            foreach (Passage other in traffic.Entering(edges[at], usualExit + slowest + 1, usualExit + slowest + most))
                Add(other.Entry - slowest);
        }

        return exits ?? [];

        void Add(long exit)
        {
            if (exit > usualExit && exit <= usualExit + most && exits?.Contains(exit) != true)
                (exits ??= []).Add(exit);
        }
    }

    private double ChanceOn(int link) => link < horizon ? 1 : ChanceBeyondHorizon;

    private long StandingEntry(int link) => vehicle.Standing.LeavingTimes[ahead.First + link];

    private long MostSavingOn(int link)
    {
        bool mayMeet = vehicle.MayJoinOn(ahead.First + link);
        if (mayMeet && !forecast.IsExact)
            mayMeet = traffic.Entering(edges[link], StandingEntry(link) - Around, StandingEntry(link) + Around).Length > 1;
        return mayMeet ? (long)Math.Ceiling(ChanceOn(link) * costs.PairSaving * RoadCostOf(link).Thousandths) : 0;
    }

    /// <summary>The vehicle may have entered its first link before the line begins.</summary>
    private Passage PassageOn(int link, long entry, long exit) =>
        new(vehicle, ahead.First + link, link == 0 && !ahead.Start.MayWait ? StandingEntry(0) : entry, exit);

    private bool IsStandingAt(int junction) =>
        junction == 0 && (ahead.First == 0 || ahead.Start.Earliest > ahead.Start.Standing.Time);

    private bool IsToldToStopAt(int junction) => vehicle.Forecast.Told.Schedule.HasWaitAt(ahead.First + junction);

    private long DrivingBetween(int from, int to) => ahead.Line.DrivingFrom(from) - ahead.Line.DrivingFrom(to);

    private Cost RoadCostOf(int link) => new(vehicle.Standing.Network.Graph.Cost[edges[link]]);
}
