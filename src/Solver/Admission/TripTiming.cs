using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Admission.TripRefusal;

namespace VppWorker.Solver.Admission;

/// <summary>Gives a placed trip its time window and the way that it would drive alone. One thread owns it.</summary>
internal sealed class TripTiming(PlanningProblem problem, LinkGraph links, Landmarks landmarks, bool[] isStop)
{
    private readonly PlanningOptions options = problem.Options;
    private readonly PlanTerms terms = PlanTerms.Of(problem.Options);
    private readonly SoloWays soloWays = new(links, landmarks, isStop);

    /// <summary>Returns the journey, or else why there is none.</summary>
    public Journey? Admit(PlacedTrip placed, out TripRefusal? refusal)
    {
        refusal = null;
        if (DirectRouteOf(placed) is not { } direct)
        {
            refusal = NoRoute.Of(placed, problem.Network);
            return null;
        }

        Trip trip = placed.Trip;
        Duty duty = DutyOf(placed);
        Way solo = soloWays.Find(direct, duty, duty.Deadline);
        long arrival = duty.Earliest + solo.Elapsed;
        long implied = Math.Min(Units.EndOfTime, arrival + (long)options.MaxDelay.TotalMilliseconds);
        long latest = trip.LatestArrival is null ? implied : duty.Deadline;
        if (trip.Replanning is { MayBeLate: true } or { UnderWay: not null })
            latest = Math.Max(latest, arrival);

        Journey journey = JourneyOf(placed, duty, options.RouteOnly ? 0 : latest, solo);
        if (!journey.Room.IsLawful && trip.Replanning?.UnderWay is null)
            refusal = WeeklyLimit(duty, links.Graph.DurationOf(soloWays.DrivableRoute(direct, duty) ?? [])) ?? NoStop(direct, duty);
        else if (arrival > latest && !options.RouteOnly)
            refusal = DeadlineUnreachable(journey);
        return refusal is null ? journey : null;
    }

    /// <summary>The trip under another duty or deadline. If no way fits those, it has the one that comes nearest.</summary>
    public Journey Within(PlacedTrip placed, Duty duty, long latest) =>
        JourneyOf(placed, duty, latest, soloWays.Find(DirectRouteOf(placed)!, duty, latest));

    /// <param name="placed">The trip.</param>
    /// <param name="approach">Null if its vehicle has no leg before it.</param>
    public Duty DutyOf(PlacedTrip placed, Approach? approach = null) => DutyOf(problem, placed, approach);

    public static Duty DutyOf(PlanningProblem problem, PlacedTrip placed, Approach? approach = null)
    {
        var terms = PlanTerms.Of(problem.Options);
        string origin = problem.Network.IdOf(placed.Origin.Node);
        if (problem.Options.RouteOnly)
            return new Duty(placed.Trip with { EarliestDeparture = null, LatestArrival = null }, terms, origin, notBefore: 0);

        long notBefore = problem.NotBefore is { } time ? Units.CeilingMilliseconds(time) : long.MinValue;
        return placed.Trip.Replanning?.UnderWay is { } underWay
            ? new Duty(placed.Trip, terms, origin, notBefore) { Start = underWay.Start }
            : new Duty(placed.Trip, terms, origin, notBefore, approach);
    }

    /// <summary>Null unless some driving is more than the week leaves.</summary>
    public static TripRefusal? WeeklyLimit(Duty duty, long driving)
    {
        long left = Math.Max(0, duty.Start.Standing.Clock.DrivingLeftThisWeek);
        return driving <= left ? null : new TripRefusal(
            RejectionReason.WeeklyLimit,
            $"driver.drivingLeftThisWeekSeconds: the trip drives {driving / 1000.0} s, and {left / 1000.0} s are left.",
            "Give it to another driver, or move it to the next week.");
    }

    private int[]? DirectRouteOf(PlacedTrip placed) => placed.GoesNowhere
        ? []
        : placed.Ends.Select(ends => soloWays.DirectRoute(ends.Origin, ends.Destination)).FirstOrDefault(route => route is not null);

    private Journey JourneyOf(PlacedTrip placed, Duty duty, long latest, Way solo)
    {
        var room = new Room(duty.Start.Standing, soloWays.StintsOf(solo, duty), duty.Unloading, terms.TimeMargin);
        return new Journey(placed, duty, latest, solo, Graph.Sum(links.RoadCost, solo.Links), room);
    }

    private TripRefusal NoStop(int[] direct, Duty duty)
    {
        RoadNetwork network = problem.Network;
        int[] gap = direct[soloWays.Gaps.LongestOn(direct)];
        int[] edges = links.Expand(gap);
        string from = network.IdOf(network.Graph.Tail[edges[0]]);
        string to = network.IdOf(network.Graph.Head[edges[^1]]);
        double hours = TimeSpan.FromMilliseconds(links.Graph.DurationOf(gap)).TotalHours;
        double allowed = TimeSpan.FromMilliseconds(SoloWays.LongestStint(duty)).TotalHours;
        return new TripRefusal(
            RejectionReason.NoStop,
            $"driverRules: from node '{from}' to node '{to}' there is no stop for {hours:0.###} h, and a break is due after {allowed} h.",
            "No other route has stops close enough. Add a stop on that stretch.");
    }

    private static TripRefusal DeadlineUnreachable(Journey journey)
    {
        string deadline = Time(journey.Latest);
        string leaves = Time(journey.Earliest);
        string way = journey.Solo.Elapsed > journey.Solo.Driving ? "way with the driver's breaks and rests" : "route";
        double seconds = journey.Solo.Elapsed / 1000.0;
        return new TripRefusal(
            RejectionReason.DeadlineUnreachable,
            $"latestArrival: {deadline} cannot be met. The trip can leave at {leaves}, and the fastest {way} takes {seconds} s.",
            "Allow a later arrival.");
    }
}
