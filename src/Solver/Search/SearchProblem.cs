using VppWorker.Solver.Admission;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Search;

/// <summary>A journey as the search sees it.</summary>
/// <param name="Earliest">The earliest departure.</param>
/// <param name="Latest">The latest arrival.</param>
/// <param name="HomeRoute">The links it starts on and can always return to.</param>
/// <param name="HomeCost">Their cost.</param>
/// <param name="MaxRouteCost">The dearest route that the detour limit allows.</param>
/// <param name="From">Its origin on a local plane, in metres.</param>
/// <param name="To">Its destination on that plane.</param>
internal sealed record SearchTrip(long Earliest, long Latest, int[] HomeRoute, long HomeCost, long MaxRouteCost, Position From, Position To)
{
    public Position Direction => new(To.X - From.X, To.Y - From.Y);
}

/// <summary>Free seats behind published vehicles that enter a link at some time.</summary>
internal readonly record struct PublishedSeats(int Link, long Time, int Seats);

/// <summary>
/// What all threads of a search share and none changes. A route-only problem is a timed one in which no link takes any time, so that
/// all who use a link meet there.
/// </summary>
internal sealed class SearchProblem
{
    public SearchProblem(
        PlanningProblem problem, LinkGraph links, IReadOnlyList<Journey> journeys, IReadOnlyList<int[]> homeRoutes, IReadOnlyList<Convoy> convoys)
    {
        Options = problem.Options;
        Graph = links.Graph;
        Duration = Options.RouteOnly ? new long[Graph.EdgeCount] : Graph.Duration;
        Saving = new long[Graph.EdgeCount];
        for (int link = 0; link < Saving.Length; link++)
            Saving[link] = (long)((1 - Options.Eta) * links.OpenCost[link]);

        RoadNetwork network = problem.Network;
        var plane = new LocalPlane(network.Coordinates, [.. journeys.Select(journey => network.PositionOf(journey.Placed.Origin.Node))]);
        Trips =
        [
            .. journeys.Select((journey, i) => new SearchTrip(
                journey.Earliest,
                journey.Latest,
                homeRoutes[i],
                Graph.CostOf(homeRoutes[i]),
                journey.MaxRouteCost(Options),
                plane.Project(network.PositionOf(journey.Placed.Origin.Node)),
                plane.Project(network.PositionOf(journey.Placed.Destination.Node)))),
        ];
        AllTrips = [.. Enumerable.Range(0, Trips.Length)];
        HomeCost = Trips.Sum(trip => trip.HomeCost);
        foreach (Convoy convoy in convoys)
            AddSeats(convoy, links);
    }

    public PlanningOptions Options { get; }

    public Graph Graph { get; }

    public long[] Duration { get; }

    /// <summary>What each follower saves on a link.</summary>
    public long[] Saving { get; }

    public SearchTrip[] Trips { get; }

    public int[] AllTrips { get; }

    public long HomeCost { get; }

    /// <summary>Under any method but <c>auto</c>, the search only times the home routes.</summary>
    public bool RoutesAreFixed => Options.Algorithm != Algorithm.Auto;

    public List<PublishedSeats> Published { get; } = [];

    public long DurationOf(ReadOnlySpan<int> route) => Graph.Sum(Duration, route);

    /// <summary>Whether a route is in time and within the detour limit, if the trip leaves at once.</summary>
    public bool Allows(int trip, ReadOnlySpan<int> route) =>
        Trips[trip].Earliest + DurationOf(route) <= Trips[trip].Latest && Graph.CostOf(route) <= Trips[trip].MaxRouteCost;

    private void AddSeats(Convoy convoy, LinkGraph links)
    {
        for (int i = 0; i < convoy.Edges.Length; i++)
        {
            if (links.FirstLinkOf(convoy.Edges[i..]) is >= 0 and int link)
                Published.Add(new PublishedSeats(link, convoy.EntryTimes[i], Options.SizeLimit - convoy.Members.Count));
        }
    }
}
