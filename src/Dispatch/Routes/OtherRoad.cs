using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Retiming;
using VppWorker.Dispatch.Tracking;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Routes;

/// <summary>Gives a vehicle that has left its route a new one: the cheapest way to where it is, and the best from there on.</summary>
internal sealed class OtherRoad(TripBook book, Rescheduling rescheduling, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>Two positions of one vehicle are no farther apart than this allows, beside their noise.</summary>
    private const double MostMetresPerSecond = 50, MetresOfNoise = 500;

    /// <summary>Whether a position off the route bears out the one before it.</summary>
    public static bool Agree(Stray first, Stray next, CoordinateSystem coordinates) =>
        first.Point.MetresTo(next.Point, coordinates) <= MetresOfNoise + (MostMetresPerSecond * (next.At - first.At) / 1000);

    /// <summary>Changes the trip's route and takes its track back to the fork. False if no road leads to the place and on.</summary>
    public async Task<bool> TryTakeAsync(string tripId, Place place)
    {
        Forecast trip = (await rescheduling.ForecastAsync([tripId])).Trips[tripId];
        Schedule old = trip.Schedule;
        PlanningOptions alone = rules.AloneUnder(trip.Trip.Terms.DriverRules);
        int from = LastSureIndex(trip, alone.MaxSnapDistance);
        var toPlace = new Trip(tripId, Place.AtNode(trip.Trip.Trip.Nodes[from]), place);
        if (Planner.Plan(new PlanningProblem(old.Network, [toPlace], rules.ByRoadAlone)).Trips is not [var way])
            return false;

        string[] head = [.. trip.Trip.Trip.Nodes.Take(from), .. way.Nodes];
        int parting = Fork.LastCommonIndex(trip.Trip.Trip.Nodes, head);
        if (parting == head.Length - 1)
            return false;

        Track track = Tracker.BackTo(trip.Track!, parting, old.LeavingTimes[parting]);
        book.Tracks.Put(tripId, track);
        TripTimes times = (await rescheduling.ForecastAsync([tripId])).Trips[tripId].Times;
        var fork = new Fork(times with { Schedule = Along(head, times.Schedule, parting) }, head.Length - 1);
        if (Planner.Plan(new PlanningProblem(old.Network, [fork.Rest(now + rules.Notice)], alone)).Trips is not [var rest])
        {
            book.Tracks.Put(tripId, trip.Track!);
            return false;
        }

        Assignment rerouted = fork.Take(rest, new NetworkVersion(trip.Trip.NetworkId, old.Network), book, rescheduling.Repair.Roster);
        rescheduling.MarkOffPlan(book.TimesOf(rerouted));
        foreach (string partner in trip.Trip.Partners().Where(partner => book.AssignmentOf(partner) is { HasArrived: false }))
            rescheduling.MarkInDoubt(partner);
        return true;
    }

    /// <summary>A road that parts from the route runs near it at first, so the last positions may have been on that road.</summary>
    private static int LastSureIndex(Forecast trip, double maxSnapMetres)
    {
        var map = new RouteMap(trip.Schedule, maxSnapMetres);
        Spot last = trip.Track!.Spot.GetValueOrDefault();
        int index = last.Index;
        while (index > 0 && map.MetresBetween(new Spot(index), last) < 2 * maxSnapMetres)
            index--;

        // An origin in mid-edge is left by that edge.
        return trip.Schedule.Skipped.AtStart > 0 ? Math.Max(1, index) : index;
    }

    /// <summary>A schedule of other nodes, with the times of one that has the same nodes up to an index.</summary>
    private static Schedule Along(string[] nodes, Schedule old, int parting) => old with
    {
        Edges = old.Network.EdgesAlong(nodes),
        Skipped = old.Skipped with { AtEnd = 0 },
        Waits = [.. old.Waits.Where(wait => wait.RouteIndex <= parting)],
        Delays = [.. old.Delays.Where(delay => delay.RouteIndex < parting)],
    };
}
