using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Benchmarks.Peers;

/// <summary>An edge that a trip can enter at the times from First to Last, one step apart.</summary>
internal readonly record struct Opening(int Edge, long First, long Last);

/// <summary>
/// Where and when each trip can be in an optimum: on routes that cost at most its solo route over eta, and keep its window. The step is
/// the greatest common divisor of the driving times and earliest departures. Pulling an optimum to its earliest times puts it on that
/// step, so nothing is rounded. Without times, every edge takes none.
/// </summary>
internal sealed class Corridors
{
    private readonly Graph graph;
    private readonly Rates rates;
    private readonly PathSearch costFrom;
    private readonly PathSearch costTo;
    private readonly PathSearch timeFrom;
    private readonly PathSearch timeTo;

    public Corridors(Graph graph, Job[] jobs, double eta, bool timed)
    {
        this.graph = graph;
        rates = new Rates(eta);
        Duration = timed ? graph.Duration.Span.ToArray() : new long[graph.EdgeCount];
        var byTime = new Graph(graph.NodeCount, graph.Tail, graph.Head, Duration, Duration, graph.ClosedToPlatoons);
        costFrom = new PathSearch(graph);
        costTo = new PathSearch(graph.Reversed);
        timeFrom = new PathSearch(byTime);
        timeTo = new PathSearch(byTime.Reversed);
        Step = CommonStep(Duration, jobs);
    }

    public long[] Duration { get; }

    public long Step { get; }

    /// <summary>The greatest common divisor of some durations and of the gaps between the earliest departures.</summary>
    public static long CommonStep(long[] durations, Job[] jobs) =>
        Math.Max(1, durations.Concat(jobs.Select(job => Math.Abs(job.Earliest - jobs[0].Earliest))).Aggregate(0L, Gcd));

    public List<Opening> OpeningsOf(Job job)
    {
        long longest = rates.LongestUseful(graph.CostOf(job.SoloRoute), 1);
        costTo.Start(job.Leg.Destination);
        costTo.GrowWithin(longest);
        costFrom.Start(job.Leg.Origin);
        costFrom.GrowWithin(longest, beyond: costTo.Distance);
        bool timed = job.Latest > job.Earliest;
        if (timed)
        {
            timeFrom.GrowFrom(job.Leg.Origin);
            timeTo.GrowFrom(job.Leg.Destination);
        }

        List<Opening> openings = [];
        foreach (int node in costFrom.Settled)
        {
            foreach (Arc arc in graph.ArcsFrom(node))
            {
                long first = job.Earliest + (timed ? timeFrom.Distance[node] : 0);
                long last = job.Latest - Duration[arc.Edge] - (timed ? timeTo.Distance[arc.Head] : 0);
                if (first <= last && costFrom.Distance[node] + arc.Cost + costTo.Distance[arc.Head] <= longest)
                    openings.Add(new Opening(arc.Edge, first, last));
            }
        }

        return openings;
    }

    private static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);
}
