using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>A trip whose places have been found on the network.</summary>
internal sealed record PlacedTrip(Trip Trip, Spot Origin, Spot Destination)
{
    /// <summary>The edges that a vehicle under way has driven to its origin.</summary>
    public int[] CameBy { get; init; } = [];

    /// <summary>Its ends on the <see cref="LinkGraph"/>. Of several pairs, the first that has a route counts.</summary>
    public RouteEnds[] Ends { get; init; } = [];

    /// <summary>Whether its two nodes say all about where it may drive.</summary>
    public bool IsFromNodeToNode => !Origin.IsMidEdge && !Destination.IsMidEdge && CameBy.Length == 0;

    public bool GoesNowhere => !Origin.IsMidEdge && !Destination.IsMidEdge && Origin.Node == Destination.Node;

    /// <summary>How it may set out, best first.</summary>
    public IEnumerable<Outset> Outsets(RoadNetwork network)
    {
        if (Origin.IsMidEdge)
            return [new Outset(Origin.Node, RouteState.Start(RoutePhase.Leaving)) { OnEdges = Origin.OnEdges }];
        RouteState[] states = CameBy.Length > 0 ? network.Rules.StartsAfter(CameBy) : network.Rules.StartsAt(Origin.Node);
        return states.Select(state => new Outset(Origin.Node, state));
    }

    /// <summary>How it may arrive, best first.</summary>
    public IEnumerable<Goal> Goals(RoadNetwork network) => Destination.IsMidEdge
        ? [new Goal(Destination.Node, AdmitsLocalRoads: true) { OnEdges = Destination.OnEdges }]
        : network.Rules.ArrivalsAt(Destination.Node).Select(admitsLocalRoads => new Goal(Destination.Node, admitsLocalRoads));
}

/// <summary>A trip that can be driven. Times are Unix milliseconds, and 0 in a route-only plan.</summary>
/// <param name="Placed">The trip and its nodes.</param>
/// <param name="Duty">What its times depend on.</param>
/// <param name="Latest">The latest arrival, itself allowed.</param>
/// <param name="Solo">How it would drive alone, on the <see cref="LinkGraph"/>.</param>
/// <param name="SoloCost">The cost of that way's roads.</param>
/// <param name="Room">What platoons may use of its driver's hours.</param>
internal sealed record Journey(PlacedTrip Placed, Duty Duty, long Latest, Way Solo, long SoloCost, Room Room)
{
    public string Id => Placed.Trip.Id;

    public Role Role => Roles.Of(Placed.Trip.CanLead, Placed.Trip.CanFollow);

    public long Earliest => Duty.Earliest;

    /// <summary>The share of its driving time that it keeps in hand before <see cref="Latest"/>.</summary>
    public double DeadlineMargin { get; init; } = Duty.DeadlineMargin;

    public Baseline Baseline => new(new Cost(SoloCost), Earliest + Solo.OriginWait, Earliest + Solo.Elapsed);

    /// <summary>
    /// The latest arrival that keeps the margin on a route of this driving time. Arriving as it would alone is always allowed.
    /// </summary>
    public long LatestAfter(long driving) =>
        DeadlineMargin == 0 ? Latest : Math.Max(Baseline.Arrival, Latest - Room.BreakInHand - (long)Math.Ceiling(DeadlineMargin * driving));

    /// <summary>Whether a schedule keeps to its window and its room, and stops for long enough.</summary>
    public bool Allows(Schedule schedule) =>
        schedule.LeavingTimes[0] >= Earliest
        && schedule.LeavingTimes[^1] <= LatestAfter(Units.ToMilliseconds(schedule.DrivingTimeOf(..)))
        && Room.Allows(schedule.StintsSince(Room.Start.Time))
        && StopsLongEnough(schedule.StintsSince(Room.Start.Time));

    /// <summary>Whether each wait on the way lasts the least time of a stop, or else is one that the driver cannot do without.</summary>
    public bool StopsLongEnough(Stint[] stints)
    {
        long least = Units.ToMilliseconds(Duty.Terms.MinStopTime);
        for (int index = 1; index < stints.Length; index++)
        {
            Stint stint = stints[index];
            if (stint.Wait == 0 || stint.Wait >= least)
                continue;
            if (Room.Allows([.. stints[..index], stint with { Wait = 0 }, .. stints[(index + 1)..]]))
                return false;
        }

        return true;
    }

    /// <summary>The dearest route that the detour limit allows.</summary>
    public long MaxRouteCost(PlanningOptions options) =>
        options.MaxDetour is { } share ? SoloCost + (long)Math.Min(SoloCost * share, Units.Infinite) : Units.Infinite;
}
