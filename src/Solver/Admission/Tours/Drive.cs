using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>Time at the wheel, and the wait that follows it, in milliseconds.</summary>
internal readonly record struct Stint(long Driving, long Wait);

/// <summary>When a leg is driven, without its route: all that the vehicle's other legs depend on. Times are Unix milliseconds.</summary>
internal sealed record Drive(long Departure, IReadOnlyList<Stint> Stints)
{
    public long Arrival { get; } = Departure + Stints.Sum(stint => stint.Driving + stint.Wait);

    /// <summary>A wait that does not say when it starts counts as driving.</summary>
    public static Drive Of(DateTimeOffset departure, DateTimeOffset arrival, IEnumerable<Wait> waits)
    {
        List<Stint> stints = [];
        long time = departure.ToUnixTimeMilliseconds();
        foreach (Wait wait in waits)
        {
            if (wait.Start is not { } start)
                continue;
            var stint = new Stint(start.ToUnixTimeMilliseconds() - time, Units.ToMilliseconds(wait.Duration));
            stints.Add(stint);
            time += stint.Driving + stint.Wait;
        }

        stints.Add(new Stint(Units.CeilingMilliseconds(arrival) - time, Wait: 0));
        return new Drive(departure.ToUnixTimeMilliseconds(), stints);
    }

    public static Drive Of(PlannedTrip trip) => Of(trip.Departure.GetValueOrDefault(), trip.Arrival.GetValueOrDefault(), trip.Waits);

    public DriverClock ClockAtArrival(Driver driver) => Stints.Aggregate(
        driver.LeavingAt(Departure), (clock, stint) => clock.AfterDriving(stint.Driving).AfterWait(stint.Wait, driver.Limits));

    public bool IsLawfulFor(Driver driver)
    {
        DriverClock clock = driver.LeavingAt(Departure);
        foreach (Stint stint in Stints)
        {
            clock = clock.AfterDriving(stint.Driving);
            if (stint.Driving > 0 && !clock.IsLawful(driver.Limits))
                return false;
            clock = clock.AfterWait(stint.Wait, driver.Limits);
        }

        return true;
    }
}
