using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Admission;

/// <summary>Finds the lawful way within a deadline that costs least in road and time. One thread owns it.</summary>
internal sealed class SoloWays(LinkGraph links, Landmarks landmarks, bool[] isStop)
{
    private readonly Graph graph = links.Graph;
    private readonly SoloRouter router = new(links, landmarks);

    public StopGaps Gaps { get; } = new(links.Graph, isStop);

    private OpenRoads Roads => field ??= new OpenRoads(links, isStop);

    /// <summary>The cheapest route, in time and lawful or not; null if there is none.</summary>
    public int[]? DirectRoute(int origin, int destination) => router.Cheapest(origin, destination);

    /// <summary>The best way. If none is in time it is the fastest, and if none is lawful it is the least unlawful.</summary>
    /// <param name="direct">The <see cref="DirectRoute"/>.</param>
    /// <param name="duty">The trip.</param>
    /// <param name="deadline">In Unix milliseconds.</param>
    public Way Find(int[] direct, Duty duty, long deadline)
    {
        Start start = duty.Start;
        DriverClock clock = start.Standing.Clock;
        bool isInTime = direct.Length == 0 || start.Earliest + graph.DurationOf(direct) <= deadline;
        if (!isInTime && !start.Standing.HasLimits)
            direct = router.CheapestWithin(graph.Tail[direct[0]], graph.Head[direct[^1]], deadline - start.Earliest);

        var atOnce = new Way(direct, graph.DurationOf(direct));
        if (IsLawfulAtOnce(start, atOnce.Driving) && (isInTime || !start.Standing.HasLimits))
            return atOnce;

        // Without this, a search that cannot succeed would try every combination of waits on the whole network.
        OpenRoads roads = Roads.Between(graph.Tail[direct[0]], graph.Head[direct[^1]]);
        int[]? drivable = DrivableRoute(direct, duty);
        bool mayBeLawful = drivable is not null && roads.DrivingFrom(roads.Origin) <= clock.DrivingLeftThisWeek;
        if (mayBeLawful && new TimingSearch(roads, start, deadline).Run() is { } cheapest)
            return duty.Terms.TimeMargin == 0 ? cheapest : duty.Alone(LineOf(cheapest.Links, duty), start).WithMostMargin(cheapest);
        return duty.Alone(LineOf(drivable ?? direct, duty), start).Best(deadline) with { Links = drivable ?? direct };
    }

    /// <summary>Whether some driving needs no wait, and spends none of the driver's allowances.</summary>
    public static bool IsLawfulAtOnce(Start start, long driving)
    {
        Progress arrival = start.Standing.WaitUntil(start.Earliest).Drive(driving);
        return arrival.IsLawful && arrival.Clock.AllowancesLeft == start.Standing.Clock.AllowancesLeft;
    }

    /// <summary>Some route with stops close enough for a driver; null if there is none.</summary>
    public int[]? DrivableRoute(int[] direct, Duty duty) => Gaps.RouteWithin(LongestStint(duty), direct);

    /// <summary>The most that any driver under the trip's rules may drive without a stop.</summary>
    public static long LongestStint(Duty duty) => DriverClock.Of(duty.Terms.DriverRules, default).DrivingLeft;

    public Stint[] StintsOf(Way way, Duty duty) => way.Waits.Length == 0
        ? [new Stint(duty.Earliest + way.OriginWait - duty.Start.Standing.Time, way.Driving)]
        : LineOf(way.Links, duty).StintsOf(way, duty.Start);

    private Line LineOf(int[] route, Duty duty) => Line.Along(graph, route, isStop, duty.Prices);
}
