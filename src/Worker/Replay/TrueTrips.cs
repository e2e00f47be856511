using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Simulation.Humans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Worker.Replay;

/// <summary>The drivers' own record of a day, in the form of assignments, so that it can be written and drawn as a plan.</summary>
internal static class TrueTrips
{
    public static List<Assignment> Of(HumanRecord day, RoadNetwork network)
    {
        ILookup<string, Platoon> platoons = (
            from platoon in TruePlatoons.Of([.. day.Trips.Select(trip => trip.Run)])
            from member in platoon.Members
            orderby member.RouteIndex
            select (member.TripId, platoon)).ToLookup(each => each.TripId, each => each.platoon);
        return day.Trips.ConvertAll(trip => trip.Last with { Trip = AsDriven(trip, network), Platoons = [.. platoons[trip.Last.TripId]] });
    }

    private static PlannedTrip AsDriven(HumanTrip trip, RoadNetwork network)
    {
        (_, Assignment last, GuidedRun run, Outcome guided, Outcome alone) = trip;
        DateTimeOffset ready = Seconds.ToTime(run.Ready);
        DateTimeOffset departure = Seconds.ToTime(run.Departed.GetValueOrDefault());
        double timeCost = Math.Round(guided.TimePrice - alone.TimePrice, 3);
        double cost = Math.Round(guided.Fuel + timeCost, 3);
        return last.Trip with
        {
            Nodes = run.Course.Nodes,
            SkippedAtStart = run.Course.StartOf(0),
            SoloNodes = alone.Run.Course.Nodes.SequenceEqual(run.Course.Nodes) ? null : alone.Run.Course.Nodes,
            Departure = departure,
            Arrival = Seconds.ToTime(run.Arrived.GetValueOrDefault()),
            Wait = departure - ready,
            WaitReason = departure > ready ? ReasonUntil(departure, run) : null,
            Held = TimeSpan.Zero,
            HoldCost = 0,
            Waits = [.. WaitsOf(run, network)],
            Delays = [.. DelaysOf(run)],
            Timeline = run.Timeline,
            Late = guided.Late,
            MarginKept = null,
            SoloDuration = Seconds.ToTime(alone.Run.Arrived.GetValueOrDefault()) - ready,
            DistanceMetres = Math.Round(guided.Metres, 3),
            FollowerMetres = Math.Round(guided.FollowerMetres, 3),
            SoloCost = Math.Round(alone.Fuel, 3),
            DetourCost = Math.Round(guided.RoadCost - alone.RoadCost, 3),
            SoloTimeCost = Math.Round(alone.TimePrice, 3),
            TimeCost = timeCost,
            Cost = cost,

            // Money changes hands by the worker's books.
            Share = Math.Round(cost + last.Trip.Share - last.Trip.Cost, 3),
        };
    }

    private static IEnumerable<Wait> WaitsOf(Run run, RoadNetwork network) =>
        from index in Enumerable.Range(0, run.Passages.Count).Skip(1)
        let start = Seconds.ToTime(run.Passages[index - 1].Left)
        let end = Seconds.ToTime(run.Passages[index].Entered)
        where end > start
        let reason = ReasonUntil(end, run)
        select new Wait(index, end - start)
        {
            Start = start,
            End = end,
            Reason = reason == WaitReason.Platoon && index == run.CoffeeAt ? WaitReason.Unplanned : reason,
            StopName = network.StopNameOf(run.Course.RoadAt(index).From),
        };

    private static IEnumerable<Delay> DelaysOf(Run run) =>
        from index in Enumerable.Range(0, run.Passages.Count)
        let took = Seconds.ToTime(run.Passages[index].Left) - Seconds.ToTime(run.Passages[index].Entered)
        let usual = TimeSpan.FromMilliseconds(Math.Round(1000 * (run.Course.DrivingTo(index + 1) - run.Course.DrivingTo(index))))
        where took != usual
        select new Delay(index, took - usual);

    private static WaitReason ReasonUntil(DateTimeOffset end, Run run) => run.Timeline.Find(step => step.End == end)?.Activity switch
    {
        DriverActivity.Break => WaitReason.Break,
        DriverActivity.Rest => WaitReason.Rest,
        _ => WaitReason.Platoon,
    };
}
