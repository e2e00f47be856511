using VppWorker.Solver.Admission.Tours;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Admission.TripRefusal;

namespace VppWorker.Solver.Admission;

/// <summary>Gives a placed trip its time window and the way that it would drive alone. One thread owns it.</summary>
internal sealed class TripTiming(PlanningProblem problem, LinkGraph links, Landmarks landmarks, bool[] isStop)
{
    public static readonly long EndOfTime = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly PlanningOptions options = problem.Options;
    private readonly DrivingLimits? limits = DrivingLimits.Of(problem.Options.DriverRules);
    private readonly SoloWays soloWays = new(problem.Options, links, landmarks, isStop);

    public static bool IsInTime(Journey journey) => journey.Earliest + journey.Solo.Elapsed <= journey.Latest;

    /// <summary>Returns the journey, or else why there is none.</summary>
    public Journey? Admit(PlacedTrip placed, out TripRefusal? refusal)
    {
        refusal = null;
        if (DirectRouteOf(placed) is not { } direct)
        {
            refusal = NoRoute.Of(placed, problem.Network);
            return null;
        }

        if (options.RouteOnly)
            return JourneyOf(placed, 0, 0, new SoloWay(new Way(direct, links.Graph.DurationOf(direct)), Driver: null));

        Trip trip = placed.Trip;
        bool isUnderWay = trip.Replanning?.UnderWay is not null;
        long earliest = Math.Max(Ceiling(trip.EarliestDeparture), isUnderWay ? long.MinValue : Ceiling(problem.NotBefore));
        earliest = Math.Max(earliest, Ceiling(trip.Replanning?.NotBefore));
        long? deadline = trip.LatestArrival?.ToUnixTimeMilliseconds();
        if (SoloWayOf(placed, direct, DriverOf(placed, earliest), earliest, deadline ?? EndOfTime) is not { } solo)
        {
            refusal = NoStop(direct);
            return null;
        }

        long arrival = earliest + solo.Way.Elapsed;
        long latest = deadline ?? Math.Min(EndOfTime, arrival + (long)options.MaxDelay.TotalMilliseconds);
        if (isUnderWay || trip.Replanning is { MayBeLate: true })
            latest = Math.Max(latest, arrival);
        Journey journey = JourneyOf(placed, earliest, latest, solo);
        refusal = IsInTime(journey) ? null : DeadlineUnreachable(journey);
        return refusal is null ? journey : null;
    }

    /// <summary>The journey in another window. If no way fits that, it has the fastest and is not <see cref="IsInTime"/>.</summary>
    /// <param name="journey">The journey as it was admitted.</param>
    /// <param name="earliest">Its new earliest departure.</param>
    /// <param name="latest">Its new latest arrival.</param>
    /// <param name="carried">Its driver as an earlier leg leaves them; null for the trip's own.</param>
    public Journey Within(Journey journey, long earliest, long latest, Driver? carried)
    {
        Journey narrowed = journey with { Earliest = earliest, Latest = latest };

        // A later start changes the driver's clock, and so where the breaks belong.
        if (IsInTime(narrowed) && (limits is null || (earliest == journey.Earliest && carried is null)))
            return narrowed;
        PlacedTrip placed = journey.Placed;
        SoloWay solo = SoloWayOf(placed, DirectRouteOf(placed)!, carried ?? DriverOf(placed, journey.Earliest), earliest, latest)!;
        return JourneyOf(placed, earliest, latest, solo);
    }

    /// <summary>How the journey is driven alone.</summary>
    public Drive DriveOf(Journey journey)
    {
        Way way = journey.Solo;
        List<Stint> stints = [];
        int from = 0;
        foreach (LinkWait wait in way.Waits)
        {
            stints.Add(new Stint(links.Graph.DurationOf(way.Links.AsSpan(from..wait.Index)), wait.Time));
            from = wait.Index;
        }

        stints.Add(new Stint(links.Graph.DurationOf(way.Links.AsSpan(from..)), Wait: 0));
        return new Drive(journey.Earliest + way.OriginWait, stints);
    }

    private static long Ceiling(DateTimeOffset? time) => time is { } known ? Units.CeilingMilliseconds(known) : long.MinValue;

    private static DateTimeOffset At(long time) => DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(time, EndOfTime));

    private int[]? DirectRouteOf(PlacedTrip placed) => placed.GoesNowhere
        ? []
        : placed.Ends.Select(ends => soloWays.DirectRoute(ends.Origin, ends.Destination)).FirstOrDefault(route => route is not null);

    private SoloWay? SoloWayOf(PlacedTrip placed, int[] direct, Driver? driver, long earliest, long latest)
    {
        var start = new Start(earliest, MayWait: EasingOf(placed) is null, IsUnderWay: placed.Trip.Replanning?.UnderWay is not null);
        SoloWay? solo = soloWays.Find(direct, driver, start, latest - earliest);
        if (solo is null && start.IsUnderWay && driver is not null)
            return soloWays.FindOverTheLimit(direct, driver, start, latest - earliest);
        return solo;
    }

    /// <summary>
    /// For a vehicle that is passing its origin and cannot stop there, the most that it may ease off; null for any other.
    /// </summary>
    private long? EasingOf(PlacedTrip placed) =>
        placed.Trip.Replanning?.UnderWay is { } underWay && !problem.Network.IsStop(placed.Origin.Node)
            ? Units.ToMilliseconds(underWay.MayEaseOff)
            : null;

    /// <summary>The trip gives the clock at the departure that it asks for. If it must leave later, the driver waits meanwhile.</summary>
    public Driver? DriverOf(PlacedTrip placed, long earliest)
    {
        Trip trip = placed.Trip;
        if (limits is null)
            return null;
        if (trip.Replanning?.UnderWay is { } underWay)
            return new Driver(limits, underWay.Clock.AfterDriving(EasingOf(placed) ?? 0), underWay.ReachedAt);
        long since = trip.EarliestDeparture is null ? earliest : Ceiling(trip.EarliestDeparture);
        return new Driver(limits, DriverClock.Of(trip.Driver), At(since));
    }

    private Journey JourneyOf(PlacedTrip placed, long earliest, long latest, SoloWay solo) =>
        new(placed, earliest, latest, solo.Way, Graph.Sum(links.RoadCost, solo.Way.Links))
        {
            Driver = solo.Driver,
            DeadlineMargin = placed.Trip is { LatestArrival: null } or { Replanning.DeadlineIsImplied: true } ? 0 : options.TimeMargin,
            LastDeparture = earliest + EasingOf(placed) ?? long.MaxValue,
        };

    private TripRefusal NoStop(int[] direct)
    {
        RoadNetwork network = problem.Network;
        int[] gap = direct[soloWays.Gaps.LongestOn(direct)];
        int[] edges = links.Expand(gap);
        string from = network.IdOf(network.Graph.Tail[edges[0]]);
        string to = network.IdOf(network.Graph.Head[edges[^1]]);
        double hours = TimeSpan.FromMilliseconds(links.Graph.DurationOf(gap)).TotalHours;
        double allowed = TimeSpan.FromMilliseconds(limits?.BetweenBreaks ?? 0).TotalHours;
        return new TripRefusal(
            RejectionReason.NoStop,
            $"driverRules: from node '{from}' to node '{to}' there is no stop for {hours:0.###} h, and a break is due after {allowed} h.",
            "No other route has stops close enough. Add a stop on that stretch.");
    }

    private static TripRefusal DeadlineUnreachable(Journey journey)
    {
        string deadline = Time(journey.Latest);
        string leaves = Time(Math.Min(journey.Earliest, EndOfTime));
        string way = journey.Solo.Elapsed > journey.Solo.Driving ? "way with the driver's breaks and rests" : "route";
        double seconds = journey.Solo.Elapsed / 1000.0;
        return new TripRefusal(
            RejectionReason.DeadlineUnreachable,
            $"latestArrival: {deadline} cannot be met. The trip can leave at {leaves}, and the fastest {way} takes {seconds} s.",
            "Allow a later arrival.");
    }
}
