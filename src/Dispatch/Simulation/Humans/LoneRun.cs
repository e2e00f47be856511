using VppWorker.Solver.Model;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>A driver on his own. He keeps the route that is cheapest alone, and rests at the last stop that he can safely reach.</summary>
internal sealed class LoneRun(Trip trip, Course course, Driver driver, Mishaps mishaps, IDayDelays delays, CostModel prices)
    : Run(trip, course, driver, mishaps, delays)
{
    /// <summary>A trip that was booked late cannot leave before this.</summary>
    public required double NotBefore { get; init; }

    protected override double EndOfStay(double since)
    {
        double anyway = Departed is null ? Math.Max(0, Math.Max(Ready, NotBefore) - since) : CoffeeHere;
        double wait = NeededWait(since, anyway);
        if (Departed is null)
            wait = Math.Max(wait, Driver.Law.UsefulWaits.MinBy(first => RankOf(since, Math.Max(first, anyway))));
        return since + Math.Max(anyway, Driver.Overstaying(wait));
    }

    /// <summary>A break is cheaper before leaving. This ranks a first wait by how late the trip then is, and then by its price.</summary>
    private (double Late, double Price) RankOf(double since, double firstWait)
    {
        CardHours hours = Driver.HoursAt(since).Stand(firstWait);
        double waited = 0;
        for (int index = 0; index < Course.Edges.Length; index = Course.NextStopAfter(index))
        {
            double driving = Course.DrivingToNextStop(index);
            double wait = hours.WaitBeforeDriving(driving);
            hours = hours.Stand(wait).Drive(driving);
            waited += wait;
        }

        double arrival = since + firstWait + waited + Course.Driving;
        double late = Trip.LatestArrival is { } deadline ? Math.Max(0, arrival - Seconds.Of(deadline)) : 0;
        return (late, (prices.PerSecondAtOrigin * firstWait) + (prices.PerSecond * waited));
    }
}
