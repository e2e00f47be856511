using System.Runtime.CompilerServices;
using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Search;

/// <summary>Free seats behind published vehicles that enter a link at some time.</summary>
internal readonly record struct PublishedSeats(int Link, long Time, int Seats);

/// <summary>
/// The model in flat arrays, which all threads of a search share and none changes. Costs are in thousandths and times in milliseconds.
/// A route-only problem is a timed one in which no link takes any time, so that all who use a link meet there.
/// </summary>
internal sealed class SearchProblem
{
    public SearchProblem(
        PlanningProblem problem, LinkGraph links, IReadOnlyList<Journey> journeys, IReadOnlyList<Way> homes, IReadOnlyList<Convoy> convoys)
    {
        Options = problem.Options;
        Costs = CostModel.Of(Options);
        Graph = links.Graph;
        RoadCost = links.RoadCost;
        RoadOf = links.RoadOf;
        PlaceOf = links.PlainJunctionOf;
        HasForcedLoops = problem.Network.RestrictsRoutes;
        Duration = Options.RouteOnly ? new long[Graph.EdgeCount] : Graph.Duration.Span.ToArray();
        FollowerSaving = Array.ConvertAll(links.OpenCost, open => (long)Costs.Saving(Lineup.Follower, new Cost(open)).Thousandths);
        LeaderSaving = Array.ConvertAll(links.OpenCost, open => (long)Costs.Saving(Lineup.Leader, new Cost(open)).Thousandths);
        IsStop = links.MarkJunctions(Options.RouteOnly ? [] : problem.Network.Stops);
        LeastRun = Units.ToMilliseconds(Options.MinPlatoonTime);
        LeastStop = (int)Units.ToMilliseconds(Options.MinStopTime);
        HasStages = IsStop.Contains(true) || Costs.PerSecondAtOrigin > 0 || LeastRun > 0
            || journeys.Any(journey => journey.Room.Start.HasLimits || journey.DeadlineMargin > 0);
        Parameters = Options.RouteOnly ? SearchParameters.RoutesOnly : SearchParameters.ForTimes(HasStages, journeys.Count);
        if (HasStages)
        {
            double costOfDriving = journeys.Sum(journey => (double)journey.SoloCost) / Math.Max(1, homes.Sum(home => (double)home.Driving));
            CostModel prices = Costs.WithTokenPrices(costOfDriving);
            (PriceAtOrigin, PriceAtStop) = (prices.PerSecondAtOrigin, prices.PerSecond);
        }

        RoadNetwork network = problem.Network;
        var plane = new LocalPlane(network.Coordinates, [.. journeys.Select(journey => network.PositionOf(journey.Placed.Origin.Node))]);
        Trips =
        [
            .. journeys.Select((journey, trip) => new SearchTrip(
                this,
                journey,
                homes[trip],
                plane.Project(network.PositionOf(journey.Placed.Origin.Node)),
                plane.Project(network.PositionOf(journey.Placed.Destination.Node)))),
        ];
        AllTrips = [.. Enumerable.Range(0, Trips.Length)];
        HomeCost = Trips.Sum(trip => trip.HomeCost);
        HomeRoadCost = Trips.Sum(trip => trip.HomeRoadCost);
        foreach (Convoy convoy in convoys)
            AddSeats(convoy, links);
        Disturbance = (long)problem.Disturbance.Thousandths;
        foreach (int trip in AllTrips)
            Trips[trip].Standing = StandingPlans.PlacementOf(this, trip, network, links);
    }

    public PlanningOptions Options { get; }

    public CostModel Costs { get; }

    public SearchParameters Parameters { get; }

    /// <summary>Junctions and links. A link's cost is that of its roads plus the price of the time to drive it.</summary>
    public Graph Graph { get; }

    public long[] RoadCost { get; }

    /// <summary>
    /// For each link, the first that drives the same road. Slots belong to that one, so that vehicles on any of them meet.
    /// </summary>
    public int[] RoadOf { get; }

    /// <summary>For each junction, a number that it shares with the others at the same node; -1 in mid-edge.</summary>
    public int[] PlaceOf { get; }

    /// <summary>Whether the network's rules may make a route pass a node twice.</summary>
    public bool HasForcedLoops { get; }

    public long[] Duration { get; }

    /// <summary>What each follower saves on a link.</summary>
    public long[] FollowerSaving { get; }

    /// <summary>What each leader with a follower saves on a link.</summary>
    public long[] LeaderSaving { get; }

    /// <summary>For each junction, whether a vehicle may wait there.</summary>
    public bool[] IsStop { get; }

    /// <summary>
    /// False in the simple case: a trip is one stage, whose departure is free of charge and bound only by its window.
    /// </summary>
    public bool HasStages { get; }

    /// <summary>What a millisecond of waiting at the origin costs.</summary>
    public double PriceAtOrigin { get; }

    /// <summary>What a millisecond of waiting at a stop costs.</summary>
    public double PriceAtStop { get; }

    /// <summary>The least time of a run in platoons. A shorter one saves nothing.</summary>
    public long LeastRun { get; }

    /// <summary>The least wait at a stop, unless the driver needs it.</summary>
    public int LeastStop { get; }

    /// <summary>What a change must gain for each trip that it takes off its standing plan.</summary>
    public long Disturbance { get; }

    public SearchTrip[] Trips { get; }

    public int[] AllTrips { get; }

    public long HomeCost { get; }

    public long HomeRoadCost { get; }

    /// <summary>Under any method but <c>auto</c>, the search only times the home routes.</summary>
    public bool RoutesAreFixed => Options.Algorithm != Algorithm.Auto;

    public bool HasManyTrips => Trips.Length >= Parameters.ManyTrips;

    public int LaneCount =>
        Math.Min(Options.Lanes, HasManyTrips ? Trips.Length / Parameters.LeastTripsInLane : Parameters.LanesForFewTrips);

    public List<PublishedSeats> Published { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SavingOn(int link, Lineup lineup) => (lineup.Followers * FollowerSaving[link]) + (lineup.Leaders * LeaderSaving[link]);

    /// <summary>What two vehicles save on a link by driving it together.</summary>
    public long PairSavingOn(int link) => FollowerSaving[link] + LeaderSaving[link];

    public long DurationOf(ReadOnlySpan<int> route) => Graph.Sum(Duration, route);

    /// <summary>When a trip enters the link at an index of its route; past the last, when it arrives.</summary>
    public long TimeAt(Placement placement, int index) =>
        placement.Departure + DurationOf(placement.Route[..index]) + placement.WaitedBy(index);

    public long WaitingCostOf(SearchTrip trip, Placement placement)
    {
        if (!HasStages)
            return 0;
        return (long)((PriceAtOrigin * (placement.Departure - trip.Earliest)) + (PriceAtStop * placement.WaitedBy(int.MaxValue)));
    }

    /// <summary>The latest arrival of a trip on a route.</summary>
    public long LatestOn(int trip, ReadOnlySpan<int> route) =>
        HasStages ? Trips[trip].Journey.LatestAfter(DurationOf(route)) : Trips[trip].Latest;

    /// <summary>Whether a route is within the detour limit, and in time if the trip never waits.</summary>
    public bool Allows(int trip, ReadOnlySpan<int> route) =>
        Trips[trip].Earliest + DurationOf(route) <= LatestOn(trip, route) && Graph.Sum(RoadCost, route) <= Trips[trip].MaxRoadCost;

    /// <summary>Whether a trip keeps its window and its driver's limits, and waits only at stops and for long enough.</summary>
    public bool AllowsTimes(int trip, Placement placement)
    {
        ReadOnlySpan<int> route = placement.Route;
        if (placement.Departure < Trips[trip].Earliest)
            return false;
        if (TimeAt(placement, route.Length) > LatestOn(trip, route))
            return false;
        bool hasShortWait = false;
        foreach (LinkWait wait in placement.Waits)
        {
            if (wait.Index == 0 || !IsStop[Graph.Tail[route[wait.Index]]])
                return false;
            hasShortWait |= wait.Time < LeastStop;
        }

        if (hasShortWait && !placement.Matches(Trips[trip].Home) && !Trips[trip].Journey.StopsLongEnough(StintsOf(trip, placement)))
            return false;
        return Trips[trip].Room.AllowsArrival(DriverAt(trip, placement, route.Length));
    }

    /// <summary>A trip's driver on reaching the start of the link at an index, before any wait there.</summary>
    public Progress DriverAt(int trip, Placement placement, int index)
    {
        Progress driver = Trips[trip].Room.Start.WaitUntil(placement.Departure);
        int from = 0;
        foreach (LinkWait wait in placement.Waits)
        {
            if (wait.Index >= index)
                break;
            driver = driver.Drive(DurationOf(placement.Route[from..wait.Index])).Wait(wait.Time);
            from = wait.Index;
        }

        return driver.Drive(DurationOf(placement.Route[from..index]));
    }

    private Stint[] StintsOf(int trip, Placement placement)
    {
        var stints = new Stint[placement.Waits.Length + 1];
        var before = new LinkWait(0, placement.Departure - Trips[trip].Room.Start.Time);
        for (int stint = 0; stint < stints.Length; stint++)
        {
            LinkWait after = stint < placement.Waits.Length ? placement.Waits[stint] : new LinkWait(placement.Route.Length, 0);
            stints[stint] = new Stint(before.Time, DurationOf(placement.Route[before.Index..after.Index]));
            before = after;
        }

        return stints;
    }

    private void AddSeats(Convoy convoy, LinkGraph links)
    {
        for (int i = 0; i < convoy.Edges.Length; i++)
        {
            if (links.FirstLinkOf(convoy.Edges[i..]) is >= 0 and int link)
                Published.Add(new PublishedSeats(link, convoy.EntryTimes[i], Options.SizeLimit - convoy.Members.Count));
        }
    }
}
