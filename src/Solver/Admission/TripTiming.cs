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
    private static readonly long EndOfTime = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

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
            refusal = NoRoute(placed);
            return null;
        }

        if (options.RouteOnly)
            return JourneyOf(placed, 0, 0, new SoloWay(new Way(direct, links.Graph.DurationOf(direct)), Driver: null));

        Trip trip = placed.Trip;
        long earliest = Math.Max(Ceiling(trip.EarliestDeparture), Ceiling(problem.NotBefore));
        long? deadline = trip.LatestArrival?.ToUnixTimeMilliseconds();
        if (soloWays.Find(direct, DriverOf(trip, earliest), earliest, (deadline ?? EndOfTime) - earliest) is not { } solo)
        {
            refusal = NoStop(direct);
            return null;
        }

        long latest = deadline ?? Math.Min(EndOfTime, earliest + solo.Way.Elapsed + (long)options.MaxDelay.TotalMilliseconds);
        Journey journey = JourneyOf(placed, earliest, latest, solo);
        refusal = IsInTime(journey) ? null : DeadlineUnreachable(journey);
        return refusal is null ? journey : null;
    }

    /// <summary>The journey in a narrower window. If no way fits that, it has the fastest and is not <see cref="IsInTime"/>.</summary>
    public Journey Within(Journey journey, long earliest, long latest)
    {
        Journey narrowed = journey with { Earliest = earliest, Latest = latest };

        // A later start changes the driver's clock, and so where the breaks belong.
        if (IsInTime(narrowed) && (limits is null || earliest == journey.Earliest))
            return narrowed;
        PlacedTrip placed = journey.Placed;
        Driver? driver = DriverOf(placed.Trip, journey.Earliest);
        SoloWay solo = soloWays.Find(DirectRouteOf(placed)!, driver, earliest, latest - earliest)!;
        return JourneyOf(placed, earliest, latest, solo);
    }

    private static long Ceiling(DateTimeOffset? time) => time is { } known ? Units.CeilingMilliseconds(known) : long.MinValue;

    private static DateTimeOffset At(long time) => DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(time, EndOfTime));

    private int[]? DirectRouteOf(PlacedTrip placed) =>
        soloWays.DirectRoute(links.JunctionAt(placed.Origin.Node), links.JunctionAt(placed.Destination.Node));

    /// <summary>The trip gives the clock at the departure that it asks for. If it must leave later, the driver waits meanwhile.</summary>
    private Driver? DriverOf(Trip trip, long earliest) => limits is null
        ? null
        : new Driver(limits, DriverClock.Of(trip.Driver), At(trip.EarliestDeparture is null ? earliest : Ceiling(trip.EarliestDeparture)));

    private Journey JourneyOf(PlacedTrip placed, long earliest, long latest, SoloWay solo) =>
        new(placed, earliest, latest, solo.Way, Graph.Sum(links.RoadCost, solo.Way.Links))
        {
            Driver = solo.Driver,
            DeadlineMargin = placed.Trip.LatestArrival is null ? 0 : options.TimeMargin,
        };

    private TripRefusal NoRoute(PlacedTrip placed)
    {
        string from = problem.Network.IdOf(placed.Origin.Node);
        string to = problem.Network.IdOf(placed.Destination.Node);
        return new TripRefusal(
            RejectionReason.NoRoute,
            $"destination: no road leads from node '{from}' to node '{to}'.",
            "Look for one-way roads or a gap in the network.");
    }

    private TripRefusal NoStop(int[] direct)
    {
        RoadNetwork network = problem.Network;
        int[] edges = links.Expand(direct.AsSpan(soloWays.Gaps.LongestOn(direct)));
        string from = network.IdOf(network.Graph.Tail[edges[0]]);
        string to = network.IdOf(network.Graph.Head[edges[^1]]);
        double hours = TimeSpan.FromMilliseconds(network.Graph.DurationOf(edges)).TotalHours;
        double allowed = TimeSpan.FromMilliseconds(limits?.BetweenBreaks ?? 0).TotalHours;
        return new TripRefusal(
            RejectionReason.NoStop,
            $"driverRules: from node '{from}' to node '{to}' there is no stop for {hours:0.###} h, and a break is due after {allowed} h.",
            "No other route has stops close enough. Add a stop on that stretch.");
    }

    private TripRefusal DeadlineUnreachable(Journey journey)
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
