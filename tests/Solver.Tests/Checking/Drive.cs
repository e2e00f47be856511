using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>One way to drive a trip. Times count from the trip's earliest departure.</summary>
/// <param name="Edges">The roads, in order.</param>
/// <param name="Waits">The wait before each road; the first is the one at the origin.</param>
internal sealed record Drive(Road[] Edges, TimeSpan[] Waits)
{
    public double RoadCost => Edges.Sum(road => road.Cost);

    public TimeSpan Driving => Edges.Aggregate(TimeSpan.Zero, (sum, road) => sum + TimeOn(road));

    public TimeSpan Departure => Waits.FirstOrDefault();

    public TimeSpan Arrival => Reaches(Edges.Length);

    public static TimeSpan TimeOn(Road road) => TimeSpan.FromMilliseconds((long)Math.Round(1000 * road.DurationSeconds));

    public static Drive Of(Road[] edges, PlannedTrip trip, DateTimeOffset? earliest)
    {
        var waits = new TimeSpan[Math.Max(1, edges.Length)];
        waits[0] = (trip.Departure - earliest) ?? TimeSpan.Zero;
        foreach (Wait wait in trip.Waits)
            waits[wait.RouteIndex] = wait.Duration;
        return new Drive(edges, waits);
    }

    /// <summary>When it gets to the node with this index. It is at its origin when it leaves.</summary>
    public TimeSpan Reaches(int index)
    {
        TimeSpan time = Departure;
        for (int edge = 0; edge < index; edge++)
            time += TimeOn(Edges[edge]) + (edge > 0 ? Waits[edge] : TimeSpan.Zero);
        return time;
    }

    /// <summary>When it enters the road with this index.</summary>
    public TimeSpan Enters(int index) => index == 0 ? Departure : Reaches(index) + Waits[index];

    /// <summary>The driving time of each unbroken run of roads on which it has company.</summary>
    public IEnumerable<TimeSpan> RunsInCompany(Func<int, bool> hasCompanyOn)
    {
        TimeSpan? run = null;
        for (int edge = 0; edge <= Edges.Length; edge++)
        {
            if (edge < Edges.Length && hasCompanyOn(edge))
            {
                run = (run ?? TimeSpan.Zero) + TimeOn(Edges[edge]);
            }
            else if (run is not null)
            {
                yield return run.Value;
                run = null;
            }
        }
    }
}
