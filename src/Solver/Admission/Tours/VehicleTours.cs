using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>The tours of all the vehicles that have more than one trip, and at least one of them to be planned.</summary>
internal sealed class VehicleTours
{
    private readonly WorkMeter meter;
    private readonly Func<LegTiming> newTiming;
    private readonly LegTiming?[] timings = new LegTiming?[Environment.ProcessorCount];
    private readonly List<Journey> onTheirOwn = [];
    private readonly Tour[] tours;

    public VehicleTours(
        PlanningProblem problem, IReadOnlyList<Journey> journeys, Func<TripTiming> newTripTiming, LinkSchedules schedules, WorkMeter meter)
    {
        this.meter = meter;
        newTiming = () => new LegTiming(newTripTiming(), new EmptyRuns(problem.Network), schedules, problem.Options);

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
        meter.ForEach(tours.Length, timings, newTiming, (timing, i) => tours[i] = TourOf(vehicles[i], timing));

        Tour TourOf(IGrouping<string?, Journey> vehicle, LegTiming timing)
        {
            IEnumerable<TourLeg> toPlan = vehicle.Select(journey => TourLeg.Of(journey, problem));
            return new Tour([.. toPlan, .. published[vehicle.Key].Select(trip => TourLeg.Of(trip, problem))], timing);
        }
    }

    public IReadOnlyList<Tour> All => tours;

    public IEnumerable<RejectedTrip> Rejected => tours.SelectMany(tour => tour.Rejected);

    /// <summary>Runs a job for each tour, on the allowed threads.</summary>
    public T[] Select<T>(Func<Tour, LegTiming, T> job)
    {
        var results = new T[tours.Length];
        meter.ForEach(tours.Length, timings, newTiming, (timing, i) => results[i] = job(tours[i], timing));
        return results;
    }

    /// <summary>All journeys in order of their ids, each leg with all the slack of its tour.</summary>
    public List<Journey> WithAllSlack() => InOrder(tours.SelectMany(TourSlack.AllForEach));

    /// <summary>The same journeys, with each tour's slack shared out to the legs that made most of it in a plan.</summary>
    public List<Journey> WithSharedSlack(IReadOnlyDictionary<string, Wish> wishes) =>
        InOrder(Select((tour, timing) => TourSlack.Shared(tour, wishes, timing).ToList()).SelectMany(legs => legs));

    private List<Journey> InOrder(IEnumerable<Journey> legs) =>
        [.. onTheirOwn.Concat(legs).OrderBy(journey => journey.Id, StringComparer.Ordinal)];
}
