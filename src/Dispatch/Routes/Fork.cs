using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Routes;

/// <summary>
/// A trip on the road, and the index of the node from which it takes another way. What it drives until there stays. It would have had to
/// take that way alone too, so the way goes into its solo cost.
/// </summary>
internal sealed record Fork(TripTimes Times, int Index)
{
    public Assignment Trip => Times.Trip;

    public Schedule Schedule => Times.Schedule;

    /// <summary>Its nodes up to and including that one.</summary>
    public string[] Head => Schedule.NodesOf(..Index);

    /// <summary>The first node that a vehicle has yet to leave.</summary>
    public static int NextIndex(TripTimes times, DateTimeOffset now)
    {
        int next = Math.Max(1, times.Trip.ReachedIndex);
        while (next < times.Schedule.Edges.Length && times.Schedule.LeavesNode(next) < now)
            next++;
        return next;
    }

    /// <summary>The rest of the trip, as the solver gets it.</summary>
    /// <param name="toldBy">When a driver has heard of a change that is made now.</param>
    public Trip Rest(DateTimeOffset toldBy)
    {
        Progress driver = Times.Duty.DriverAt(Schedule, Index) with { Cost = 0, Overrun = 0 };
        long earliest = Math.Max(driver.Time, Math.Min(Schedule.LeavingTimes[Index], Units.CeilingMilliseconds(toldBy)));
        var underWay = new UnderWay(new Start(driver, earliest, MayWait: Schedule.IsStopAt(Index)), CameBy: Head);
        return new Trip(Trip.TripId, Place.AtNode(Head[^1]), Times.Duty.Request.Destination)
        {
            EarliestDeparture = Units.TimeAt(earliest),
            LatestArrival = Times.Duty.Request.LatestArrival,
            Replanning = new Replanning { UnderWay = underWay },
        };
    }

    /// <summary>Puts the trip into the book with the rest that the solver has found. It leaves its platoons where the ways part.</summary>
    /// <param name="rest">From the fork to the destination.</param>
    /// <param name="whole">A version of the network that has both the head and the rest.</param>
    /// <param name="book">The trips, with this one's partners.</param>
    /// <param name="roster">Their platoons.</param>
    public Assignment Take(PlannedTrip rest, NetworkVersion whole, TripBook book, PlatoonRoster roster)
    {
        PlannedTrip route = Trip.Trip with
        {
            Nodes = [.. Head, .. rest.Nodes.Skip(1)],
            SoloNodes = null,
            SkippedAtEnd = rest.SkippedAtEnd,
            DestinationSnapMetres = rest.DestinationSnapMetres,
        };
        roster.LeaveFrom(Trip.TripId, Math.Min(Index, LastCommonIndex(Trip.Trip.Nodes, route.Nodes)));
        roster.Unsettled.Add(Trip.TripId);

        if (book.Tracks[Trip] is { } track)
            book.Tracks.Put(Trip.TripId, track with { Estimates = [.. track.Estimates.Where(estimate => estimate.Index <= Index)] });

        Schedule plain = Schedule.Of(whole.Roads, route with { Departure = Schedule.Departure, Waits = [], Delays = [] });
        Assignment trip = Trip with { Trip = route, NetworkId = whole.Id, Platoons = book.AssignmentOf(Trip.TripId)!.Platoons };
        List<Delay> easing = [.. Times.Easing.Where(delay => delay.RouteIndex < Index)];
        book.Put(new TripTimes(trip, Times.Duty, WithTimes(plain, rest), easing).ToAssignment());
        return book.AssignmentOf(Trip.TripId)!;
    }

    /// <summary>The index of the last node up to which two routes from one origin are the same.</summary>
    public static int LastCommonIndex(IEnumerable<string> one, IEnumerable<string> other) =>
        one.Zip(other).TakeWhile(pair => pair.First == pair.Second).Count() - 1;

    /// <summary>The times that were driven stay, also on roads that a new version of the network takes to be faster or slower.</summary>
    private Schedule WithTimes(Schedule plain, PlannedTrip rest)
    {
        IEnumerable<Delay> delays = Enumerable.Range(0, Index)
            .Select(index => new Delay(index, TimeSpan.FromMilliseconds(Schedule.MillisecondsOn(index) - plain.MillisecondsOn(index))));
        Wait[] waits =
        [
            .. Schedule.Waits.Where(wait => wait.RouteIndex < Index),
            new Wait(Index, rest.Departure.GetValueOrDefault() - Schedule.ReachesNode(Index)),
            .. rest.Waits.Select(wait => wait with { RouteIndex = Index + wait.RouteIndex }),
        ];
        return plain with
        {
            Waits = [.. waits.Where(wait => wait.Duration > TimeSpan.Zero && wait.RouteIndex < plain.Edges.Length)],
            Delays = [.. delays.Where(delay => delay.Duration != TimeSpan.Zero)],
        };
    }
}
