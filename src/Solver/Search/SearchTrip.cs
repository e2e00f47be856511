using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Search;

/// <summary>
/// A journey as the search sees it. Costs are those of <see cref="SearchProblem.Graph"/>, which include the price of driving.
/// </summary>
internal sealed class SearchTrip
{
    public SearchTrip(SearchProblem problem, Journey journey, Way home, Position from, Position to)
    {
        Journey = journey;
        Earliest = journey.Earliest;
        Latest = Math.Max(journey.LatestAfter(home.Driving), journey.LatestAfter(journey.Solo.Driving));
        Role = journey.Role;
        Room = journey.Room;
        HomeRoute = home.Links;
        Home = new Placement().Set(home.Links, Earliest + home.OriginWait, home.Waits);
        HomeRouteCost = problem.Graph.CostOf(home.Links);
        HomeRoadCost = Graph.Sum(problem.RoadCost, home.Links);
        HomeCost = HomeRouteCost + problem.WaitingCostOf(this, Home);
        long leastWaiting = Room.Start.WaitUntil(Home.Departure).Clock.LeastWaitingFor(home.Driving);
        NeedsExtraWaits = Home.WaitedBy(int.MaxValue) > leastWaiting;
        MaxRoadCost = journey.MaxRouteCost(problem.Options);
        From = from;
        To = to;
    }

    public Journey Journey { get; }

    /// <summary>The earliest departure.</summary>
    public long Earliest { get; }

    /// <summary>The latest arrival. With a margin, a route that is slower than the home route must arrive sooner.</summary>
    public long Latest { get; }

    public Role Role { get; }

    public Room Room { get; }

    /// <summary>Where the trip can always return to. It is lawful and in time.</summary>
    public Placement Home { get; }

    /// <summary>The plan that stands for a trip that is planned again, if the trip may still drive it.</summary>
    public Placement? Standing { get; set; }

    public int[] HomeRoute { get; }

    public long HomeRouteCost { get; }

    /// <summary>The part of <see cref="HomeRouteCost"/> that is for the road, on which platoons can save.</summary>
    public long HomeRoadCost { get; }

    /// <summary>The cost of the home route and its waits.</summary>
    public long HomeCost { get; }

    /// <summary>Whether stops lie so that its driver must wait longer than the law alone would ask, such as for one more break.</summary>
    public bool NeedsExtraWaits { get; }

    /// <summary>The dearest roads that the detour limit allows.</summary>
    public long MaxRoadCost { get; }

    /// <summary>Its origin on a local plane, in metres.</summary>
    public Position From { get; }

    /// <summary>Its destination on that plane.</summary>
    public Position To { get; }

    public Position Direction => new(To.X - From.X, To.Y - From.Y);
}
