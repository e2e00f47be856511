using VppWorker.Solver.Model;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>A leg in its place in a tour. Times are Unix milliseconds.</summary>
/// <param name="Leg">The leg.</param>
/// <param name="Ready">The vehicle when the legs before let it go; null for the first.</param>
/// <param name="Drive">How the leg is driven.</param>
/// <param name="Driver">Its driver, under the law's own limits; null without driver rules.</param>
internal sealed record TimedLeg(TourLeg Leg, VehicleState? Ready, Drive Drive, Driver? Driver)
{
    /// <summary>The leg from the time that its vehicle is ready until its own deadline; null for a published leg.</summary>
    public Journey? Journey { get; init; }

    /// <summary>True if its driver has hours on the clock from the legs before.</summary>
    public bool CarriesClock => !ReferenceEquals(Driver, Leg.Driver);

    public bool IsPushedBack => Journey?.Earliest > Leg.OnItsOwn?.Earliest;

    public VehicleState AtArrival => new(Drive.Arrival, Leg.To, Driver is null ? default : Drive.ClockAtArrival(Driver));
}

/// <summary>Times one leg after another. One thread owns it.</summary>
internal sealed class LegTiming(TripTiming timing, EmptyRuns emptyRuns, PlanningOptions options)
{
    public TripTiming Trips => timing;

    /// <summary>The leg as it is driven, whether or not that <see cref="Fits"/>.</summary>
    public TimedLeg AsDriven(TourLeg leg, TimedLeg? previous, Drive drive)
    {
        VehicleState? ready = ReadyFor(leg, previous);
        return new TimedLeg(leg, ready, drive, DriverOf(leg, ready, drive.Departure));
    }

    /// <summary>The leg driven alone and as soon as it can be.</summary>
    /// <param name="leg">The leg.</param>
    /// <param name="previous">The one before it.</param>
    /// <param name="hurry">It takes the cheapest way that is in time and arrives by then, or else the fastest.</param>
    /// <param name="deadline">Replaces the leg's own.</param>
    public TimedLeg Soonest(TourLeg leg, TimedLeg? previous, long hurry, long? deadline = null)
    {
        if (leg.OnItsOwn is not { } onItsOwn)
            return AsDriven(leg, previous, leg.Published!);

        VehicleState? ready = ReadyFor(leg, previous);
        long earliest = Math.Max(onItsOwn.Earliest, ready?.Time ?? long.MinValue);
        Driver? driver = DriverOf(leg, ready, earliest);
        Driver? carried = ReferenceEquals(driver, leg.Driver) ? null : driver;
        deadline ??= onItsOwn.Placed.Trip.LatestArrival is null ? null : onItsOwn.Latest;
        long arriveBy = Math.Max(earliest, Math.Min(hurry, deadline ?? TripTiming.EndOfTime));
        Journey journey = timing.Within(onItsOwn, earliest, arriveBy, carried);

        // Without a deadline of its own, a leg's allowed delay counts from when its vehicle is ready.
        Drive drive = timing.DriveOf(journey);
        long latest = deadline ?? Math.Min(TripTiming.EndOfTime, drive.Arrival + Units.ToMilliseconds(options.MaxDelay));
        if (leg.MayBeLate)
            latest = Math.Max(latest, drive.Arrival);
        return new TimedLeg(leg, ready, drive, driver) { Journey = journey with { Latest = latest } };
    }

    /// <summary>
    /// Whether the leg is in time, and the leg before lets it be driven so. What was wrong before this plan does not count.
    /// </summary>
    public static bool Fits(TimedLeg timed, TimedLeg? previous)
    {
        if (timed.Journey is { } journey && timed.Drive.Arrival > journey.Latest)
            return false;

        bool bothArePublished = timed.Leg.Published is not null && previous?.Leg.Published is not null;
        if (timed.Drive.Departure < timed.Ready?.Time && !bothArePublished)
            return false;
        if (timed.Driver is null || timed.Leg.OnItsOwn is { IsUnderWay: true } || timed.Drive.IsLawfulFor(timed.Driver))
            return true;
        return timed.Leg.Published?.IsLawfulFor(timed.Leg.Driver!) == false;
    }

    private static Driver? DriverOf(TourLeg leg, VehicleState? ready, long earliest)
    {
        if (leg.Driver is null || leg.HasOwnClock || ready is not { } vehicle)
            return leg.Driver;

        long since = Math.Min(Math.Min(vehicle.Time, earliest), TripTiming.EndOfTime);
        var carried = new Driver(leg.Driver.Limits, vehicle.Clock, DateTimeOffset.FromUnixTimeMilliseconds(since));
        return carried.LeavingAt(earliest).OnDuty == 0 && leg.Driver.Clock.OnDuty == 0 ? leg.Driver : carried;
    }

    /// <summary>A vehicle on the road is where it is, whatever came before.</summary>
    private VehicleState? ReadyFor(TourLeg leg, TimedLeg? previous) =>
        previous is null || leg.OnItsOwn is { IsUnderWay: true } ? null : emptyRuns.ReadyFor(leg, previous.AtArrival);
}
