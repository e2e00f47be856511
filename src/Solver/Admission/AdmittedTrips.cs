using VppWorker.Solver.Admission.Tours;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>Sorts trips into journeys and rejections. This stage is never cut short: every trip needs an answer.</summary>
internal sealed class AdmittedTrips
{
    private readonly PlanningProblem problem;
    private readonly WorkMeter meter;
    private readonly List<RejectedTrip> rejected = [];
    private readonly RoutingGraph graph;

    public AdmittedTrips(PlanningProblem problem, PublishedTraffic published, WorkMeter meter)
    {
        this.problem = problem;
        this.meter = meter;
        var snapping = new Snapping(problem.Network, problem.Options.MaxSnapDistance);
        List<PlacedTrip> placed = Sift<Trip, PlacedTrip, Snapping>(
            WellFormedTrips(), trip => trip.Id, () => snapping, (own, trip, out refusal) => own.Place(trip, out refusal));

        // Without rules, a route that starts or ends in mid-edge or under way seldom wants to turn back. The paper's hubs make it.
        bool isPaperMethod = problem.Options.Algorithm is not (Algorithm.Auto or Algorithm.Solo);
        bool neverTurnsBack = problem.Network.RestrictsRoutes || (isPaperMethod && placed.Exists(trip => !trip.IsFromNodeToNode));
        bool[]? roads = TripRoads.Of(problem, placed, published, meter);
        int rejectedBefore = rejected.Count;
        graph = new RoutingGraph(problem, placed, roads, published.NodesWhereSeatsChange(), neverTurnsBack, meter);
        Tours = RouteAlone();
        if (!neverTurnsBack && !Links.IsPlain && Tours.WithAllSlack().Exists(TurnsBack))
        {
            rejected.RemoveRange(rejectedBefore, rejected.Count - rejectedBefore);
            graph = new RoutingGraph(problem, placed, roads, published.NodesWhereSeatsChange(), neverTurnsBack: true, meter);
            Tours = RouteAlone();
        }

        Journeys = Tours.WithAllSlack();
        rejected.AddRange(Tours.Rejected);
        Rejected = [.. rejected.OrderBy(trip => trip.Id, StringComparer.Ordinal)];
    }

    private delegate TPassed? Test<in TScratch, in TTrip, out TPassed>(TScratch scratch, TTrip trip, out TripRefusal? refusal);

    /// <summary>In ordinal order of their ids, which is what makes a plan independent of the order of its input.</summary>
    public IReadOnlyList<Journey> Journeys { get; private set; }

    public VehicleTours Tours { get; }

    public IReadOnlyList<RejectedTrip> Rejected { get; }

    public LinkGraph Links => graph.Links;

    public Landmarks Landmarks => graph.Landmarks;

    public LinkSchedules Schedules => new(problem, Links);

    /// <summary>The same trips in other time windows.</summary>
    public AdmittedTrips With(IReadOnlyList<Journey> journeys)
    {
        var copy = (AdmittedTrips)MemberwiseClone();
        copy.Journeys = journeys;
        return copy;
    }

    private TripTiming NewTiming() => new(problem, Links, Landmarks, graph.IsStop);

    private VehicleTours RouteAlone()
    {
        List<Journey> journeys = Sift<PlacedTrip, Journey, TripTiming>(
            graph.Trips, trip => trip.Trip.Id, NewTiming, (own, trip, out refusal) => own.Admit(trip, out refusal));
        return new VehicleTours(problem, journeys, NewTiming, Schedules, meter);
    }

    private bool TurnsBack(Journey journey)
    {
        int lastEdge = journey.Placed.CameBy is [.., int cameBy] ? cameBy : RouteState.NoEdge;
        foreach (int link in journey.Solo.Links)
        {
            if (lastEdge != RouteState.NoEdge && problem.Network.Rules.TurnsBack(lastEdge, Links.EdgesOf(link)[0]))
                return true;
            lastEdge = Links.EdgesOf(link)[^1];
        }

        return false;
    }

    private List<Trip> WellFormedTrips()
    {
        var ids = new HashSet<string>(problem.PublishedTrips.Select(trip => trip.Id), StringComparer.Ordinal);
        var trips = new List<Trip>();
        foreach (Trip trip in problem.Trips)
        {
            TripRefusal? refusal = ids.Add(trip.Id) ? TripFaults.Of(trip, problem) : Duplicate(trip);
            if (refusal is null)
                trips.Add(trip);
            else
                rejected.Add(refusal.For(trip.Id));
        }

        trips.Sort((a, b) => string.CompareOrdinal(a.Id, b.Id));
        return trips;

        static TripRefusal Duplicate(Trip trip) =>
            new(RejectionReason.DuplicateTrip, $"tripId: '{trip.Id}' is already taken by an earlier trip.", "Give each trip its own id.");
    }

    /// <summary>Tests the trips in parallel, records the refusals, and returns what passed, in order.</summary>
    private List<TPassed> Sift<TTrip, TPassed, TScratch>(
        List<TTrip> trips, Func<TTrip, string> idOf, Func<TScratch> scratch, Test<TScratch, TTrip, TPassed> test)
        where TPassed : class
        where TScratch : class
    {
        var passed = new TPassed?[trips.Count];
        var refusals = new TripRefusal?[trips.Count];
        meter.ForEach(trips.Count, scratch, (own, i) => passed[i] = test(own, trips[i], out refusals[i]));
        rejected.AddRange(refusals.Select((refusal, i) => refusal?.For(idOf(trips[i]))).OfType<RejectedTrip>());
        return [.. passed.OfType<TPassed>()];
    }
}
