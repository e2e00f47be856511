using VppWorker.Solver.Model;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>A trip whose places have been found on the network.</summary>
internal sealed record PlacedTrip(Trip Trip, Spot Origin, Spot Destination)
{
    /// <summary>The edges that a vehicle under way has driven to its origin.</summary>
    public int[] CameBy { get; init; } = [];

    /// <summary>Its ends on the <see cref="Networks.LinkGraph"/>. Of several pairs, the first that has a route counts.</summary>
    public RouteEnds[] Ends { get; init; } = [];

    /// <summary>Whether its two nodes say all about where it may drive.</summary>
    public bool IsFromNodeToNode => !Origin.IsMidEdge && !Destination.IsMidEdge && CameBy.Length == 0;

    public bool GoesNowhere => !Origin.IsMidEdge && !Destination.IsMidEdge && Origin.Node == Destination.Node;
}

/// <summary>A trip that can be driven. Times are Unix milliseconds, and both 0 in a route-only plan.</summary>
/// <param name="Placed">The trip and its nodes.</param>
/// <param name="Earliest">The earliest departure.</param>
/// <param name="Latest">The latest arrival, itself allowed.</param>
/// <param name="Solo">How it would drive alone, on the <see cref="Networks.LinkGraph"/>.</param>
/// <param name="SoloCost">The cost of that way's roads.</param>
internal sealed record Journey(PlacedTrip Placed, long Earliest, long Latest, Way Solo, long SoloCost)
{
    public string Id => Placed.Trip.Id;

    public Role Role => Roles.Of(Placed.Trip.CanLead, Placed.Trip.CanFollow);

    /// <summary>The limits that it keeps, with as much of the margin as it can; null without driver rules.</summary>
    public Driver? Driver { get; init; }

    /// <summary>The share of its driving time that it keeps in hand before <see cref="Latest"/>.</summary>
    public double DeadlineMargin { get; init; }

    /// <summary>The latest departure, which only a vehicle that is under way and not at a stop has.</summary>
    public long LastDeparture { get; init; } = long.MaxValue;

    public bool IsUnderWay => Placed.Trip.Replanning?.UnderWay is not null;

    public Start Start => new(Earliest, MayWait: LastDeparture == long.MaxValue, IsUnderWay);

    public DateTimeOffset EarliestDeparture => DateTimeOffset.FromUnixTimeMilliseconds(Earliest);

    /// <summary>From when its wait at the origin has a price: the time that it asked for, even if it cannot leave so soon.</summary>
    public DateTimeOffset WaitingSince => Placed.Trip.EarliestDeparture ?? EarliestDeparture;

    /// <summary>
    /// The latest arrival that keeps the margin on a route of this driving time. Arriving as it would alone is always allowed.
    /// </summary>
    public long LatestAfter(long driving) =>
        DeadlineMargin == 0 ? Latest : Math.Max(Earliest + Solo.Elapsed, Latest - (long)Math.Ceiling(DeadlineMargin * driving));

    /// <summary>The price of its time when it drives alone.</summary>
    public Cost SoloTimeCost(CostModel costs)
    {
        DateTimeOffset departure = DateTimeOffset.FromUnixTimeMilliseconds(Earliest + Solo.OriginWait);
        return TimeCost(costs, departure, DateTimeOffset.FromUnixTimeMilliseconds(Earliest + Solo.Elapsed));
    }

    /// <summary>The price of its time when it leaves and arrives then.</summary>
    public Cost TimeCost(CostModel costs, DateTimeOffset departure, DateTimeOffset arrival) =>
        costs.TimeOf(WaitingSince, IsUnderWay ? WaitingSince : departure, arrival);

    /// <summary>The dearest route that the detour limit allows.</summary>
    public long MaxRouteCost(PlanningOptions options) =>
        options.MaxDetour is { } share ? SoloCost + (long)Math.Min(SoloCost * share, Units.Infinite) : Units.Infinite;
}
