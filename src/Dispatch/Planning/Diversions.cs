using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Dispatch.Routes;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Planning;

/// <summary>Leads vehicles on the road round what a new network has closed, and onto better ways that it has opened.</summary>
internal sealed class Diversions(TripBook book, Rescheduling rescheduling, NetworkVersion network, DispatchRules rules, DateTimeOffset now)
{
    /// <param name="leavingBefore">The trips that leave from then on have been planned again whole.</param>
    public async Task ApplyAsync(DateTimeOffset leavingBefore)
    {
        string[] tripIds =
        [
            .. (await book.FindCurrentAsync(now, DateTimeOffset.MaxValue, []))
                .Where(trip => trip.NetworkId != network.Id && !trip.IsAtOriginUntil(leavingBefore) && !trip.HasArrived)
                .Select(trip => trip.TripId),
        ];
        await book.LoadAsync(tripIds);
        JointForecast forecast = await rescheduling.ForecastAsync(tripIds);
        List<(Fork Fork, bool IsClosed)> ahead =
        [
            .. tripIds.Select(tripId => forecast.Trips[tripId].Times)
                .Where(times => Fork.NextIndex(times, now) < times.Schedule.Edges.Length)
                .Select(ForkOf),
        ];
        IEnumerable<Fork> open = ahead.Where(each => !each.IsClosed).Select(each => each.Fork);
        HashSet<string> shorter =
            NetworkChange.WithBetterWay(open.Select(fork => (fork.Rest(now), fork.Schedule.Network)), network.Roads, rules);
        IEnumerable<Fork> forks = ahead.Where(each => each.IsClosed || shorter.Contains(each.Fork.Trip.TripId)).Select(each => each.Fork);
        foreach (IGrouping<DriverRules, Fork> underRules in forks.GroupBy(fork => fork.Trip.Terms.DriverRules))
            Divert([.. underRules], rules.AloneUnder(underRules.Key));
    }

    private void Divert(List<Fork> forks, PlanningOptions alone)
    {
        Plan plan = Planner.Plan(new PlanningProblem(network.Roads, forks.ConvertAll(fork => fork.Rest(now + rules.Notice)), alone));
        Dictionary<string, Fork> forkOf = forks.ToDictionary(fork => fork.Trip.TripId);
        foreach (RejectedTrip trip in plan.Rejected)
            book.Reject(forkOf[trip.Id].Trip.Batch, Refusal.Of(trip).OnNewNetwork());

        foreach (PlannedTrip rest in plan.Trips)
        {
            Fork fork = forkOf[rest.Id];
            if (NetworkFor(fork, rest) is not { } whole)
            {
                book.Reject(fork.Trip.Batch, Refusal.BetweenNetworks(rest.Id, rest.Nodes[0]));
                continue;
            }

            rescheduling.MarkOffPlan(book.TimesOf(fork.Take(rest, whole, book, rescheduling.Repair.Roster)));
        }
    }

    /// <summary>The first node that the driver can be told of with notice, or an earlier one if the way is closed before that.</summary>
    private (Fork Fork, bool IsClosed) ForkOf(TripTimes times)
    {
        Schedule schedule = times.Schedule;
        string[] nodes = [.. times.Trip.Trip.Nodes];
        int next = Fork.NextIndex(times, now);
        int index = next;
        while (index + 1 < schedule.Edges.Length && schedule.LeavesNode(index) < now + rules.Notice && IsOpen(next..(index + 2)))
            index++;
        return (new Fork(times, index), !IsOpen(next..));

        bool IsOpen(Range part) => NetworkChange.IsOpen(nodes[part], schedule.Network, network.Roads);
    }

    /// <summary>An assignment lies on one version of the network, so that must have both the roads driven and those ahead.</summary>
    private NetworkVersion? NetworkFor(Fork fork, PlannedTrip rest)
    {
        RoadNetwork old = fork.Schedule.Network;
        if (NetworkChange.HasSameRoads(fork.Head, old, network.Roads))
            return network;
        if (NetworkChange.HasSameRoads(rest.Nodes, network.Roads, old))
            return new NetworkVersion(fork.Trip.NetworkId, old);
        return NetworkChange.EdgesOf(fork.Head, network.Roads) is null ? null : network;
    }
}
