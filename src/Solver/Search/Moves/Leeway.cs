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
        long most = first == 0 ? problem.Trips[trip].Journey.LastDeparture - Math.Max(0, placement.Departure) : long.MaxValue;
        double price = first == 0 ? problem.Trips[trip].PriceAtOrigin : problem.PriceAtStop;
        if (end < placement.Route.Length)
            return new Leeway(least, Math.Min(most, SpareAtStop(problem, trip, placement, end)), price - problem.PriceAtStop);
        return new Leeway(least, Math.Min(most, problem.LatestOn(trip, placement.Route) - problem.TimeAt(placement, end)), price);
    }

    /// <summary>The leeway of both when they move together.</summary>
    public Leeway SharedWith(Leeway other) => new(Math.Max(Least, other.Least), Math.Min(Most, other.Most), Price + other.Price);

    private static long SpareAtOrigin(SearchProblem problem, int trip, Placement placement)
    {
        long least = problem.Trips[trip].Earliest;
        if (problem.Trips[trip].Driver is not { } driver)
            return placement.Departure - least;
        bool needsNoWait = driver.LeavingAt(least).DrivingLeft(driver.Limits) >= problem.DurationOf(placement.Route);
        return placement.Departure - (needsNoWait ? least : driver.FirstDepartureAsGoodAs(placement.Departure, least));
    }

    private static long SpareAtStop(SearchProblem problem, int trip, Placement placement, int index)
    {
        long wait = placement.WaitAt(index);
        if (problem.Trips[trip].Driver is not { } driver || problem.ClockAt(driver, placement, index) is not { } clock)
            return wait;
        bool needsNoWait = clock.DrivingLeft(driver.Limits) >= problem.DurationOf(placement.Route[index..]);
        return needsNoWait ? wait : wait - clock.LeastWaitAsGoodAs(wait, driver.Limits);
    }
}
