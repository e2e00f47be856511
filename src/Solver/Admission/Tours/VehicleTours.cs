using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>The tours of all the vehicles that have more than one trip, and at least one of them to be planned.</summary>
internal sealed class VehicleTours
{
    private readonly WorkMeter meter;
    private readonly Func<LegTiming> newTiming;
    private readonly List<Journey> onTheirOwn = [];
    private readonly Tour[] tours;

    public VehicleTours(PlanningProblem problem, IReadOnlyList<Journey> journeys, Func<TripTiming> newTripTiming, WorkMeter meter)
    {
        this.meter = meter;
        var limits = DrivingLimits.Of(problem.Options.DriverRules);
        newTiming = () => new LegTiming(newTripTiming(), new EmptyRuns(problem.Network, limits), problem.Options);

        ILookup<string?, PublishedTrip> published = problem.PublishedTrips.ToLookup(trip => trip.VehicleId);
        List<IGrouping<string?, Journey>> vehicles = [];
        foreach (IGrouping<string?, Journey> vehicle in journeys.GroupBy(journey => journey.Placed.Trip.VehicleId))
        {
            bool isTour = !string.IsNullOrEmpty(vehicle.Key) && (vehicle.Count() > 1 || published.Contains(vehicle.Key));
            if (isTour && !problem.Options.RouteOnly)
                vehicles.Add(vehicle);
            else
                onTheirOwn.AddRange(vehicle);
        }

        tours = new Tour[vehicles.Count];
        meter.ForEach(tours.Length, newTiming, (timing, i) => tours[i] = TourOf(vehicles[i], timing));

        Tour TourOf(IGrouping<string?, Journey> vehicle, LegTiming timing)
        {
            IEnumerable<TourLeg> toPlan =
                vehicle.Select(journey => TourLeg.Of(journey, timing.Trips.DriverOf(journey.Placed, journey.Earliest)));
            return new Tour([.. toPlan, .. published[vehicle.Key].Select(trip => TourLeg.Of(trip, problem, limits))], timing);
        }
    }

    public IReadOnlyList<Tour> All => tours;

    public IEnumerable<RejectedTrip> Rejected => tours.SelectMany(tour => tour.Rejected);

    public LegTiming Timing => field ??= newTiming();

    /// <summary>All journeys in order of their ids, each leg with all the slack of its tour.</summary>
    public List<Journey> WithAllSlack() => InOrder(tours.SelectMany(TourSlack.AllForEach));

    /// <summary>The same journeys, with each tour's slack shared out to the legs that made most of it in a plan.</summary>
    public List<Journey> WithSharedSlack(Plan plan)
    {
        HashSet<string> inPlatoons = [.. plan.Platoons.SelectMany(platoon => platoon.Members).Select(member => member.TripId)];
        Dictionary<string, Wish> wishes = plan.Trips
            .Where(trip => inPlatoons.Contains(trip.Id))
            .ToDictionary(trip => trip.Id, trip => new Wish(Drive.Of(trip), trip.SoloCost - trip.Share));
        var journeys = new Journey[tours.Length][];
        meter.ForEach(tours.Length, newTiming, (timing, i) => journeys[i] = [.. TourSlack.Shared(tours[i], wishes, timing)]);
        return InOrder(journeys.SelectMany(legs => legs));
    }

    private List<Journey> InOrder(IEnumerable<Journey> legs) =>
        [.. onTheirOwn.Concat(legs).OrderBy(journey => journey.Id, StringComparer.Ordinal)];
}
