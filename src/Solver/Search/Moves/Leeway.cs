using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Moves;

/// <summary>How far some stages may be shifted in time, and what that costs in waiting.</summary>
/// <param name="Least">The lowest offset, in milliseconds; never above 0.</param>
/// <param name="Most">The highest; never below 0.</param>
/// <param name="Price">The cost of each millisecond of offset.</param>
internal readonly record struct Leeway(long Least, long Most, double Price)
{
    public static Leeway Unbounded => new(long.MinValue, long.MaxValue, 0);

    /// <summary>
    /// The leeway of some whole stages of one trip. The waits on either side may shrink, but a break or a rest that the driver needs stays
    /// one.
    /// </summary>
    public static Leeway Of(SearchProblem problem, int trip, Placement placement, Range stages)
    {
        int first = stages.Start.Value;
        int end = stages.End.Value;
        long least = first == 0 ? -SpareAtOrigin(problem, trip, placement) : -SpareAtStop(problem, trip, placement, first);
        double price = first == 0 ? problem.PriceAtOrigin : problem.PriceAtStop;
        if (end < placement.Route.Length)
            return new Leeway(least, SpareAtStop(problem, trip, placement, end), price - problem.PriceAtStop);
        return new Leeway(least, problem.LatestOn(trip, placement.Route) - problem.TimeAt(placement, end), price);
    }

    /// <summary>The leeway of both when they move together.</summary>
    public Leeway SharedWith(Leeway other) => new(Math.Max(Least, other.Least), Math.Min(Most, other.Most), Price + other.Price);

    private static long SpareAtOrigin(SearchProblem problem, int trip, Placement placement)
    {
        long least = problem.Trips[trip].Earliest;
        Progress driver = problem.Trips[trip].Room.Start;
        bool needsNoWait = !driver.HasLimits || driver.WaitUntil(least).Drive(problem.DurationOf(placement.Route)).IsLawful;
        return placement.Departure - (needsNoWait ? least : Math.Max(least, driver.FirstLeavingAsGoodAs(placement.Departure)));
    }

    private static long SpareAtStop(SearchProblem problem, int trip, Placement placement, int index)
    {
        long wait = placement.WaitAt(index);
        if (!problem.Trips[trip].Room.Start.HasLimits)
            return wait;

        Progress driver = problem.DriverAt(trip, placement, index);
        bool needsNoWait = driver.Drive(problem.DurationOf(placement.Route[index..])).IsLawful;
        return needsNoWait ? wait : driver.Time + wait - driver.FirstLeavingAsGoodAs(driver.Time + wait);
    }
}
