using VppWorker.Benchmarks.Cases;
using VppWorker.Solver;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Peers;

/// <summary>A trip as the peers see it. Times are milliseconds, and 0 when route-only; costs are thousandths.</summary>
/// <param name="Leg">Its ends.</param>
/// <param name="SoloRoute">The edges that it drives alone.</param>
/// <param name="Earliest">Its earliest departure.</param>
/// <param name="Latest">Its latest arrival.</param>
/// <param name="SoloTimeCost">The price of its time when it drives alone.</param>
/// <param name="Role">The places that it may take in a platoon.</param>
/// <param name="Clock">Its driver's clock at the earliest departure.</param>
internal sealed record Job(Leg Leg, int[] SoloRoute, long Earliest, long Latest, double SoloTimeCost, Role Role, DriverClock Clock)
{
    /// <summary>Snapping and the solo routes are the planner's, so that the peers solve the very same problem.</summary>
    public static Job[] Of(Case problem)
    {
        Dictionary<string, Trip> asked = problem.Problem.Trips.DistinctBy(trip => trip.Id).ToDictionary(trip => trip.Id);
        return [.. problem.Plan(Algorithm.Solo).Trips.Where(trip => trip.Nodes.Count > 1).Select(trip => From(trip, asked[trip.Id]))];

        Job From(PlannedTrip alone, Trip trip)
        {
            int[] route = problem.Network.EdgesAlong(alone.Nodes);
            DateTimeOffset? earliest = alone.Departure - alone.Wait;
            DateTimeOffset? latest = alone.Arrival is null ? null : trip.LatestArrival ?? (alone.Arrival + problem.Options.MaxDelay);
            return new Job(
                new Leg(problem.Network.Graph.Tail[route[0]], problem.Network.Graph.Head[route[^1]]),
                route,
                earliest?.ToUnixTimeMilliseconds() ?? 0,
                latest?.ToUnixTimeMilliseconds() ?? 0,
                1000 * alone.SoloTimeCost,
                Roles.Of(trip.CanLead, trip.CanFollow),
                DriverClock.Of(problem.Options.DriverRules, reading: default).Restated(trip));
        }
    }
}
