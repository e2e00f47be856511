using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>
/// Leads vehicles on the road round what a new version of the network has closed. What each has driven stays, and it drives the rest
/// alone. It would have had to go round alone too, so the longer way goes into its solo cost.
/// </summary>
internal sealed class Diversions(TripBook book, PlatoonRoster roster, NetworkVersion network, DispatchRules rules, DateTimeOffset now)
{
    /// <param name="leavingBefore">The trips that leave from then on have been planned again whole.</param>
    public async Task ApplyAsync(DateTimeOffset leavingBefore)
    {
        List<Fork> forks = [];
        foreach (Assignment trip in await book.FindCurrentAsync(now, DateTimeOffset.MaxValue, []))
        {
            if (trip.NetworkId == network.Id || trip.IsAtOriginUntil(leavingBefore))
                continue;
            await book.LoadNetworkAsync(trip);
            if (ForkOf(trip) is { } fork)
                forks.Add(fork);
        }

        string[] tripIds = [.. forks.Select(fork => fork.Trip.TripId)];
        await book.LoadAsync(tripIds);
        await book.LoadPartnersAsync(tripIds);
        foreach (IGrouping<DriverRules, Fork> underRules in forks.GroupBy(fork => fork.Trip.Terms.DriverRules))
            Divert([.. underRules], rules.Options with { Algorithm = Algorithm.Solo, DriverRules = underRules.Key });
    }

    private void Divert(List<Fork> forks, PlanningOptions alone)
    {
        Plan plan = Planner.Plan(new PlanningProblem(network.Roads, forks.ConvertAll(RestOf), alone));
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

            roster.LeaveFrom(rest.Id, fork.Index);
            roster.Unsettled.Add(rest.Id);
            book.Put(Spliced(book.AssignmentOf(rest.Id)!, fork, rest, whole));
        }
    }

    /// <summary>
    /// Null if the way ahead is open. Otherwise the first node that the driver can be told of with notice, or an earlier one if the way is
    /// closed before that.
    /// </summary>
    private Fork? ForkOf(Assignment trip)
    {
        Schedule schedule = book.ScheduleOf(trip);
        int next = Math.Max(1, trip.ReachedIndex);
        while (next < schedule.Edges.Length && schedule.LeavesNode(next) < now)
            next++;
        string[] nodes = [.. trip.Trip.Nodes];
        if (next >= schedule.Edges.Length || IsOpen(next..))
            return null;

        int index = next;
        while (schedule.LeavesNode(index) < now + rules.Notice && IsOpen(next..(index + 2)))
            index++;
        return new Fork(trip, schedule, index);

        bool IsOpen(Range part) => NetworkChange.IsOpen(nodes[part], schedule.Network, network.Roads);
    }

    private Trip RestOf(Fork fork)
    {
        Assignment trip = fork.Trip;
        Progress driver = trip.Duty.DriverAt(fork.Schedule, fork.Index) with { Cost = 0, Overrun = 0 };
        long told = Units.CeilingMilliseconds(now + rules.Notice);
        long earliest = Math.Max(driver.Time, Math.Min(fork.Schedule.LeavingTimes[fork.Index], told));
        var underWay = new UnderWay(new Start(driver, earliest, MayWait: fork.Schedule.IsStopAt(fork.Index)), CameBy: fork.Head);
        return new Trip(trip.TripId, Place.AtNode(fork.Head[^1]), trip.Request.Destination)
        {
            EarliestDeparture = Units.TimeAt(earliest),
            LatestArrival = trip.Request.LatestArrival,
            Replanning = new Replanning { UnderWay = underWay },
        };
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

    private static Assignment Spliced(Assignment trip, Fork fork, PlannedTrip rest, NetworkVersion whole)
    {
        Schedule old = fork.Schedule;
        PlannedTrip route = trip.Trip with
        {
            Nodes = [.. fork.Head, .. rest.Nodes.Skip(1)],
            SoloNodes = null,
            SkippedAtEnd = rest.SkippedAtEnd,
            DestinationSnapMetres = rest.DestinationSnapMetres,
        };
        Schedule plain = Schedule.Of(whole.Roads, route with { Waits = [], Delays = [] });

        // The times that were driven stay, also on roads that the new version takes to be faster or slower.
        IEnumerable<Delay> delays = Enumerable.Range(0, fork.Index)
            .Select(index => new Delay(index, old.DrivingTimeOf(index..(index + 1)) - plain.DrivingTimeOf(index..(index + 1))));
        Wait[] waits =
        [
            .. old.Waits.Where(wait => wait.RouteIndex < fork.Index),
            new Wait(fork.Index, rest.Departure.GetValueOrDefault() - old.ReachesNode(fork.Index)),
            .. rest.Waits.Select(wait => wait with { RouteIndex = fork.Index + wait.RouteIndex }),
        ];
        Schedule schedule = plain with
        {
            Waits = [.. waits.Where(wait => wait.Duration > TimeSpan.Zero && wait.RouteIndex < plain.Edges.Length)],
            Delays = [.. delays.Where(delay => delay.Duration != TimeSpan.Zero)],
        };

        List<Delay> easing = [.. trip.Easing.Where(delay => delay.RouteIndex < fork.Index)];
        return new TripTimes(trip with { Trip = route, NetworkId = whole.Id }, trip.Duty, schedule, easing).ToAssignment();
    }

    /// <summary>A trip, and the index of the node at which it leaves its route.</summary>
    private sealed record Fork(Assignment Trip, Schedule Schedule, int Index)
    {
        /// <summary>Its nodes up to and including that one.</summary>
        public string[] Head { get; } = [.. Trip.Trip.Nodes.Take(Index + 1)];
    }
}
