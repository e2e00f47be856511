using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Admission.TripRefusal;

namespace VppWorker.Solver.Admission;

/// <summary>Gives a placed trip its time window and its solo route. One thread owns it.</summary>
internal sealed class TripTiming(PlanningProblem problem, LinkGraph links, Landmarks landmarks)
{
    private static readonly long EndOfTime = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly SoloRouter router = new(links, landmarks);

    /// <summary>Returns the journey, or else why there is none.</summary>
    public Journey? Admit(PlacedTrip placed, out TripRefusal? refusal)
    {
        refusal = null;
        if (router.Cheapest(links.JunctionAt(placed.Origin.Node), links.JunctionAt(placed.Destination.Node)) is not { } cheapest)
        {
            (string from, string to) = (problem.Network.IdOf(placed.Origin.Node), problem.Network.IdOf(placed.Destination.Node));
            refusal = new(
                RejectionReason.NoRoute,
                $"destination: no road leads from node '{from}' to node '{to}'.",
                "Look for one-way roads or a gap in the network.");
            return null;
        }

        var journey = new Journey(placed, 0, 0, new Way(cheapest, links.Graph.DurationOf(cheapest)), links.Graph.CostOf(cheapest));
        if (problem.Options.RouteOnly)
            return journey;

        Trip trip = placed.Trip;
        long earliest = Math.Max(Ceiling(trip.EarliestDeparture), Ceiling(problem.NotBefore));
        long latest = trip.LatestArrival?.ToUnixTimeMilliseconds()
            ?? Math.Min(EndOfTime, earliest + journey.Solo.Elapsed + (long)problem.Options.MaxDelay.TotalMilliseconds);
        journey = Within(journey, earliest, latest);
        if (IsInTime(journey))
            return journey;
        (string leaves, double seconds) = (Time(Math.Min(earliest, EndOfTime)), journey.Solo.Elapsed / 1000.0);
        refusal = new(
            RejectionReason.DeadlineUnreachable,
            $"latestArrival: {Time(latest)} cannot be met. The trip can leave at {leaves}, and the fastest route takes {seconds} s.",
            "Allow a later arrival.");
        return null;
    }

    /// <summary>The journey in another window. If no route fits the window, it has the fastest and is not <see cref="IsInTime"/>.</summary>
    public Journey Within(Journey journey, long earliest, long latest)
    {
        journey = journey with { Earliest = earliest, Latest = latest };
        if (IsInTime(journey))
            return journey;
        int[] route = router.CheapestWithin(
            links.JunctionAt(journey.Placed.Origin.Node), links.JunctionAt(journey.Placed.Destination.Node), latest - earliest);
        return journey with { Solo = new Way(route, links.Graph.DurationOf(route)), SoloCost = links.Graph.CostOf(route) };
    }

    public static bool IsInTime(Journey journey) => journey.Earliest + journey.Solo.Elapsed <= journey.Latest;

    private static long Ceiling(DateTimeOffset? time) => time is { } known ? Units.CeilingMilliseconds(known) : long.MinValue;
}
