using VppWorker.Solver.Admission;
using VppWorker.Solver.Admission.Tours;
using VppWorker.Solver.Assembly;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver;

/// <summary>
/// Plans trips among which are tours. A first search lets each leg use all of its tour's slack. If that overbooks a vehicle or a driver,
/// the slack goes to the legs that made most of it, and a second search keeps to those windows. A tour that cannot be driven even then
/// is driven without any slack.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="published">Its published trips.</param>
/// <param name="meter">Counts the work of both searches.</param>
/// <param name="search">Finds a schedule for each journey.</param>
internal sealed class TourPlanning(
    PlanningProblem problem, PublishedTraffic published, WorkMeter meter, Func<AdmittedTrips, Schedule[]> search)
{
    public Plan Plan(AdmittedTrips admitted)
    {
        Outcome first = Drivable(admitted, search(admitted));
        Plan best = first.Plan;
        if (!first.WasDrivable && !meter.CutShort)
        {
            AdmittedTrips shared = admitted.With(admitted.Tours.WithSharedSlack(first.AsFound));
            Plan second = Drivable(shared, search(shared)).Plan;
            if (second.SoloCost - second.Cost >= best.SoloCost - best.Cost)
                best = second;
        }

        return best with
        {
            CutShort = meter.CutShort,
            WorkDone = meter.StepsDone,
            LegsInTheWay = [.. admitted.Tours.All.SelectMany(tour => tour.InTheWay).Distinct()],
        };
    }

    /// <summary>The clock that a leg really starts with, which repair and later legs go by.</summary>
    private static PlannedTrip WithCarriedClock(PlannedTrip trip, Dictionary<string, TimedLeg> legs) =>
        legs.GetValueOrDefault(trip.Id) is { CarriesClock: true, Driver: { } driver }
            ? trip with { CarriedClock = new ClockReading(driver.Clock, driver.Since) }
            : trip;

    private Outcome Drivable(AdmittedTrips admitted, Schedule[] schedules)
    {
        Plan asFound = Assemble(admitted, schedules);
        Plan plan = asFound;
        HashSet<Tour> withoutSlack = [];
        while (true)
        {
            Dictionary<string, PlannedTrip> trips = plan.Trips.ToDictionary(trip => trip.Id);
            Dictionary<string, TimedLeg> legs = [];
            List<Journey> replacements = [];
            foreach (Tour tour in admitted.Tours.All)
            {
                List<TimedLeg>? driven = tour.AsPlanned(trips, admitted.Tours.Timing);
                if (driven is null && withoutSlack.Add(tour))
                    replacements.AddRange(TourSlack.None(tour));
                foreach (TimedLeg leg in driven ?? tour.Legs)
                    legs[leg.Leg.Id] = leg;
            }

            if (replacements.Count == 0)
            {
                plan = plan with { Trips = [.. plan.Trips.Select(trip => WithCarriedClock(trip, legs))] };
                return new Outcome(asFound, plan, WasDrivable: withoutSlack.Count == 0);
            }

            admitted = Replace(admitted, schedules, replacements);
            plan = Assemble(admitted, schedules);
        }
    }

    /// <summary>Swaps some journeys for others of the same ids, and has those drive as they would alone.</summary>
    private static AdmittedTrips Replace(AdmittedTrips admitted, Schedule[] schedules, List<Journey> replacements)
    {
        Dictionary<string, Journey> byId = replacements.ToDictionary(journey => journey.Id);
        Journey[] journeys = [.. admitted.Journeys];
        for (int trip = 0; trip < journeys.Length; trip++)
        {
            if (!byId.TryGetValue(journeys[trip].Id, out Journey? replacement))
                continue;
            journeys[trip] = replacement;
            schedules[trip] = admitted.Schedules.Alone(replacement);
        }

        return admitted.With(journeys);
    }

    private Plan Assemble(AdmittedTrips admitted, Schedule[] schedules) =>
        new PlanAssembly(problem, admitted, published, schedules).Assemble(meter);

    private sealed record Outcome(Plan AsFound, Plan Plan, bool WasDrivable);
}
