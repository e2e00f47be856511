using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Timing;

/// <summary>A course of one route. Its link i leads from junction i to the next. Only time costs anything on it.</summary>
internal sealed class Line : ICourse
{
    private readonly Arc[] arcs;
    private readonly bool[] isStop;
    private readonly Reserve[] reserve;
    private readonly long[] drivingFrom;
    private readonly long[] costFrom;

    /// <param name="driving">For each link, its duration.</param>
    /// <param name="isStop">For each link, whether it begins at a stop.</param>
    /// <param name="prices">What the driving costs.</param>
    /// <param name="reachMargin">The next stop is in safe reach if the driving there may take this share longer.</param>
    public Line(long[] driving, bool[] isStop, CostModel prices, double reachMargin = 0)
    {
        this.isStop = isStop;
        arcs = new Arc[driving.Length];
        reserve = new Reserve[driving.Length];
        drivingFrom = new long[driving.Length + 1];
        costFrom = new long[driving.Length + 1];
        for (int link = driving.Length - 1; link >= 0; link--)
        {
            arcs[link] = new Arc(Head: link + 1, Edge: link, Cost: 0);
            drivingFrom[link] = drivingFrom[link + 1] + driving[link];
            costFrom[link] = costFrom[link + 1] + prices.PriceOf(driving[link], hasLeft: true);
        }

        for (int junction = 1, lastStop = 0; junction <= driving.Length && reachMargin > 0; junction++)
        {
            if (junction < driving.Length && !isStop[junction])
                continue;
            reserve[junction - 1] = Reserve.For(drivingFrom[lastStop] - drivingFrom[junction], reachMargin);
            lastStop = junction;
        }
    }

    public int Origin => 0;

    public int Destination => arcs.Length;

    public static Line Along(Graph graph, int[] route, bool[] isStop, CostModel prices) => new(
        Array.ConvertAll(route, link => graph.Duration[link]), Array.ConvertAll(route, link => isStop[graph.Tail[link]]), prices);

    public ReadOnlySpan<Arc> ArcsFrom(int junction) => arcs.AsSpan(junction, 1);

    public (long Cost, long Driving, Reserve Reserve) Link(int link) => (0, drivingFrom[link] - drivingFrom[link + 1], reserve[link]);

    public bool IsStop(int junction) => junction < isStop.Length && isStop[junction];

    public long DrivingFrom(int junction) => drivingFrom[junction];

    public long CostFrom(int junction) => costFrom[junction];

    /// <summary>A way along this line, in as few stints as tell its waits and reserves.</summary>
    public Stint[] StintsOf(Way way, Start start)
    {
        List<Stint> stints = [new Stint(start.Earliest + way.OriginWait - start.Standing.Time, Driving: 0)];
        for (int link = 0; link < arcs.Length; link++)
        {
            if (link > 0 && (way.WaitAt(link) > 0 || reserve[link - 1] != default))
                stints.Add(new Stint(way.WaitAt(link), Driving: 0));
            long driving = stints[^1].Driving + Link(link).Driving + way.EasingOn(link);
            stints[^1] = stints[^1] with { Driving = driving, Reserve = reserve[link] };
        }

        return [.. stints];
    }
}
