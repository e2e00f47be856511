using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Admission;

/// <summary>How a vehicle would drive alone, and under which limits. Without driver rules there are none.</summary>
internal sealed record SoloWay(Way Way, Driver? Driver);

/// <summary>Finds the lawful way within a deadline that costs least in road and time. One thread owns it.</summary>
internal sealed class SoloWays(PlanningOptions options, LinkGraph links, Landmarks landmarks, bool[] isStop)
{
    /// <summary>The shares of the margin that a driver's limits try to keep, in turn.</summary>
    private static readonly double[] SharesOfMargin = [1, 0.75, 0.5, 0.25, 0];

    /// <summary>Prices under which the cheapest way is the one that arrives first.</summary>
    private static readonly CostModel TimeAsCost = new(Eta: 1, PerSecond: 1, PerSecondAtOrigin: 1);

    private readonly Graph graph = links.Graph;
    private readonly CostModel costs = CostModel.Of(options);
    private readonly SoloRouter router = new(links, landmarks);

    public StopGaps Gaps { get; } = new(links.Graph, isStop);

    private LawfulRouter Cheapest => field ??= new LawfulRouter(graph, graph.ByDuration, isStop, costs);

    private LawfulRouter Fastest => field ??= new LawfulRouter(graph.ByDuration, graph.ByDuration, isStop, TimeAsCost);

    /// <summary>The cheapest route, in time and lawful or not; null if there is none.</summary>
    public int[]? DirectRoute(int origin, int destination) => router.Cheapest(origin, destination);

    /// <summary>The best way within a time. If there is none, the fastest, which is late; and null if none is lawful at all.</summary>
    /// <param name="direct">The <see cref="DirectRoute"/>.</param>
    /// <param name="driver">The driver, under the law's own limits.</param>
    /// <param name="start">How the vehicle stands at its origin.</param>
    /// <param name="maxElapsed">The time from the earliest departure until the deadline.</param>
    public SoloWay? Find(int[] direct, Driver? driver, Start start, long maxElapsed)
    {
        var atOnce = new Way(direct, graph.DurationOf(direct));
        if (direct.Length == 0 || (driver is null && atOnce.Driving <= maxElapsed))
            return new SoloWay(atOnce, driver);
        if (driver is null)
        {
            int[] route = router.CheapestWithin(graph.Tail[direct[0]], graph.Head[direct[^1]], maxElapsed);
            return new SoloWay(new Way(route, graph.DurationOf(route)), Driver: null);
        }

        foreach (double margin in SharesOfMargin.Select(share => share * options.TimeMargin).Distinct())
        {
            Driver careful = driver.WithMargin(margin, TimeSpan.FromMilliseconds(atOnce.Driving));
            bool needsNoWait = atOnce.Driving <= Math.Min(maxElapsed, careful.LeavingAt(start.Earliest).DrivingLeft(careful.Limits));
            if ((needsNoWait ? atOnce : Search(Cheapest, costs, direct, careful, start, maxElapsed)) is { } way)
                return new SoloWay(way, careful);
        }

        return Search(Fastest, TimeAsCost, direct, driver, start, Units.Infinite) is { } fastest ? new SoloWay(fastest, driver) : null;
    }

    /// <summary>
    /// The way for a vehicle that is under way and has no lawful one. Its driver is taken to have just enough time left to reach the next
    /// stop on the direct route. If that does not help either, no limits are kept.
    /// </summary>
    public SoloWay FindOverTheLimit(int[] direct, Driver driver, Start start, long maxElapsed)
    {
        int lastToStop = Array.FindIndex(direct, link => isStop[graph.Head[link]]);
        long toStop = graph.DurationOf(lastToStop < 0 ? direct : direct.AsSpan(..(lastToStop + 1)));
        Driver excused = driver with { Clock = driver.Clock.WithDrivingLeft(toStop, driver.Limits) };
        return Find(direct, excused, start, maxElapsed) ?? Find(direct, driver: null, start, maxElapsed)!;
    }

    private Way? Search(LawfulRouter search, CostModel prices, int[] direct, Driver driver, Start start, long maxElapsed)
    {
        // Without this, a search that cannot succeed would try every combination of waits on the whole network.
        if (Gaps.RouteWithin(driver.Limits.BetweenBreaks, direct) is not { } drivable)
            return null;
        Way? way = search.Find(graph.Tail[direct[0]], graph.Head[direct[^1]], driver, start, maxElapsed);
        return search.GaveUp ? LawfulRouter.Along(graph, drivable, isStop, prices, driver, start, maxElapsed) : way;
    }
}
