using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>
/// Finds the cheapest lawful way for a vehicle that drives alone: its route with its breaks and rests, and of equals the one that arrives
/// first. It is an A* search whose labels carry the driver's clock. The only waits worth trying are the shortest that count for
/// something. One thread owns it.
/// </summary>
/// <param name="graph">The links. Their costs include the price of the time to drive them.</param>
/// <param name="byDuration">The same links, with durations in place of costs.</param>
/// <param name="isStop">For each junction, whether a vehicle may wait there.</param>
/// <param name="costs">The prices of waiting.</param>
internal sealed class LawfulRouter(Graph graph, Graph byDuration, bool[] isStop, CostModel costs)
{
    /// <summary>Bounds the time and memory of one search.</summary>
    private const int MaxLabels = 1_000_000;

    private const int NoLabel = -1;

    private readonly PathSearch costTo = new(graph.Reversed);
    private readonly PathSearch timeTo = new(byDuration.Reversed);
    private readonly List<Label> labels = [];
    private readonly PriorityQueue<int, (long Cost, long Elapsed, long DrivingLeft)> queue = new();

    /// <summary>For each junction that has any, its last settled label. Each names the one settled there before it.</summary>
    private readonly Dictionary<int, int> lastSettled = [];
    private int destination = -1;

    /// <summary>Whether the last search ended for lack of room, so that a way may exist although it found none.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>The best lawful times on one route; null if it has none within the time allowed.</summary>
    public static Way? Along(Graph graph, int[] route, bool[] isStop, CostModel costs, Driver driver, Start start, long maxElapsed)
    {
        // The route as a graph of its own, whose junction i is where its link i begins.
        int[] tail = [.. Enumerable.Range(0, route.Length)];
        int[] head = [.. Enumerable.Range(1, route.Length)];
        long[] cost = Array.ConvertAll(route, link => graph.Cost[link]);
        long[] duration = Array.ConvertAll(route, link => graph.Duration[link]);
        bool[] closed = new bool[route.Length];
        var router = new LawfulRouter(
            new Graph(route.Length + 1, tail, head, cost, duration, closed),
            new Graph(route.Length + 1, tail, head, duration, duration, closed),
            [.. route.Select(link => isStop[graph.Tail[link]]), false],
            costs);
        return router.Find(0, route.Length, driver, start, maxElapsed) is { } way ? way with { Links = route } : null;
    }

    /// <summary>Null if no lawful way arrives within the time allowed, counted from the earliest departure.</summary>
    public Way? Find(int origin, int to, Driver driver, Start start, long maxElapsed)
    {
        Begin(to);
        GaveUp = false;
        long? departure = start.Earliest;
        while (departure is { } time)
        {
            long wait = time - start.Earliest;
            long cost = start.IsUnderWay ? CostOfWaiting(wait) : CostOfLeavingLater(wait);
            Drive(new Label(origin, cost, wait, driver.LeavingAt(time)) { Parent = NoLabel }, wait, driver.Limits, maxElapsed);
            departure = start.MayWait ? driver.NextDepartureThatCounts(time) : null;
        }

        while (queue.TryDequeue(out int index, out _))
        {
            Label label = labels[index];
            if (label.Junction == destination)
                return WayTo(index);
            GaveUp = labels.Count > MaxLabels;
            if (GaveUp)
                return null;
            if (TrySettle(index))
                Expand(label with { Parent = index }, driver.Limits, maxElapsed);
        }

        return null;
    }

    private long CostOfWaiting(long time) => (long)Math.Round(costs.TimeOnTheWay(TimeSpan.FromMilliseconds(time)).Thousandths);

    private long CostOfLeavingLater(long time) => (long)Math.Round(costs.TimeAtOrigin(TimeSpan.FromMilliseconds(time)).Thousandths);

    private void Begin(int to)
    {
        labels.Clear();
        queue.Clear();
        lastSettled.Clear();
        if (to == destination)
            return;
        destination = to;
        costTo.Start(to);
        timeTo.Start(to);
    }

    /// <summary>False if a label that was settled at the same junction is no dearer, no later and no more tired.</summary>
    private bool TrySettle(int index)
    {
        Label label = labels[index];
        int last = lastSettled.GetValueOrDefault(label.Junction, NoLabel);
        for (int other = last; other != NoLabel; other = labels[other].SettledBefore)
        {
            Label rival = labels[other];
            if (rival.Cost <= label.Cost && rival.Elapsed <= label.Elapsed && rival.Clock.IsAsFreshAs(label.Clock))
                return false;
        }

        labels[index] = label with { SettledBefore = last };
        lastSettled[label.Junction] = index;
        return true;
    }

    private void Expand(Label label, DrivingLimits limits, long maxElapsed)
    {
        Drive(label, wait: 0, limits, maxElapsed);
        long? next = isStop[label.Junction] ? label.Clock.NextWaitThatCounts(0, limits) : null;
        while (next is { } wait)
        {
            Label waited = label with
            {
                Cost = label.Cost + CostOfWaiting(wait),
                Elapsed = label.Elapsed + wait,
                Clock = label.Clock.AfterWait(wait, limits),
            };
            Drive(waited, wait, limits, maxElapsed);
            next = label.Clock.NextWaitThatCounts(wait, limits);
        }
    }

    /// <summary>Queues each link that the driver may drive from a label, whose parent is already the label to come back to.</summary>
    private void Drive(Label from, long wait, DrivingLimits limits, long maxElapsed)
    {
        foreach (Arc arc in graph.ArcsFrom(from.Junction))
        {
            long duration = graph.Duration[arc.Edge];
            DriverClock clock = from.Clock.AfterDriving(duration);
            long drivingLeft = clock.IsLawful(limits) ? timeTo.GrowTo(arc.Head) : Units.Infinite;
            if (drivingLeft == Units.Infinite)
                continue;

            var label = new Label(arc.Head, from.Cost + arc.Cost, from.Elapsed + duration, clock)
            {
                Parent = from.Parent,
                Link = arc.Edge,
                WaitBefore = wait,
            };
            long waitingLeft = clock.LeastWaitingFor(drivingLeft, limits);
            long leastElapsed = label.Elapsed + drivingLeft + waitingLeft;
            if (leastElapsed > maxElapsed)
                continue;
            long leastCost = label.Cost + costTo.GrowTo(arc.Head) + CostOfWaiting(waitingLeft);

            // Many ways tie, since a break costs the same at any stop. The one nearest to its end goes first, and so drives on while it
            // may.
            queue.Enqueue(labels.Count, (leastCost, leastElapsed, drivingLeft));
            labels.Add(label);
        }
    }

    private Way WayTo(int last)
    {
        List<Label> path = [];
        for (int index = last; index != NoLabel; index = labels[index].Parent)
            path.Add(labels[index]);
        path.Reverse();

        int[] links = [.. path.Select(label => label.Link)];
        return new Way(links, graph.DurationOf(links))
        {
            OriginWait = path[0].WaitBefore,
            Waits = [.. path.Select((label, index) => new LinkWait(index, label.WaitBefore)).Skip(1).Where(wait => wait.Time > 0)],
        };
    }

    /// <summary>A way to a junction. Its time counts from the earliest departure.</summary>
    private readonly record struct Label(int Junction, long Cost, long Elapsed, DriverClock Clock)
    {
        public int Parent { get; init; }

        /// <summary>The link from the parent.</summary>
        public int Link { get; init; }

        /// <summary>The wait before entering that link.</summary>
        public long WaitBefore { get; init; }

        public int SettledBefore { get; init; }
    }
}
