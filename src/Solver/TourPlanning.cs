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
    /// <summary>A tour whose legs still move each other after so many rounds of assembly is driven without slack.</summary>
    private const int MostRounds = 8;

    public Plan Plan(AdmittedTrips admitted)
    {
        Outcome first = Drivable(admitted, search(admitted));
        Plan best = first.Plan;
        if (!first.WasDrivable && !meter.CutShort)
        {
            AdmittedTrips shared = admitted.With(admitted.Tours.WithSharedSlack(first.Wishes));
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

    /// <summary>
    /// A leg is searched from where its vehicle would be had all driven alone. So the plan is assembled again until each leg starts from
    /// what the one before it really does.
    /// </summary>
    private Outcome Drivable(AdmittedTrips admitted, Schedule[] schedules)
    {
        Dictionary<string, int> indexOf = admitted.Journeys.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        Dictionary<string, Wish>? wishes = null;
        HashSet<Tour> withoutSlack = [];
        for (int round = 1; ; round++)
        {
            var assembly = new PlanAssembly(problem, admitted, published, schedules);
            Plan plan = assembly.Assemble(meter);
            schedules = assembly.Schedules;
            Dictionary<string, Wish> inPlatoons = plan.Platoons.SelectMany(platoon => platoon.Members, (_, member) => member.TripId)
                .Where(indexOf.ContainsKey)
                .Distinct()
                .ToDictionary(id => id, id => new Wish(schedules[indexOf[id]], SavingOf(plan.Trips[indexOf[id]])));
            wishes ??= inPlatoons;

            Journey[] journeys = [.. admitted.Journeys];
            Leg PlannedFor(string id) => new(journeys[indexOf[id]], schedules[indexOf[id]]);
            List<Leg>?[] moved =
                admitted.Tours.Select((tour, timing) => withoutSlack.Contains(tour) ? [] : MovedLegs(tour, timing, inPlatoons, PlannedFor));
            if (Array.TrueForAll(moved, legs => legs is []))
                return new Outcome(wishes, plan, WasDrivable: withoutSlack.Count == 0);

            foreach ((Tour tour, List<Leg>? legs) in admitted.Tours.All.Zip(moved))
            {
                bool givesUp = (legs is null || (legs.Count > 0 && round >= MostRounds)) && withoutSlack.Add(tour);
                IEnumerable<Leg> changed = givesUp ? TourSlack.None(tour).Select(alone => new Leg(alone, Schedule: null)) : legs!;
                foreach ((Journey journey, Schedule? schedule) in changed)
                {
                    journeys[indexOf[journey.Id]] = journey;
                    schedules[indexOf[journey.Id]] = schedule ?? admitted.Schedules.Alone(journey);
                }
            }

            admitted = admitted.With(journeys);
        }
    }

    /// <summary>
    /// The legs that start otherwise than they were planned to. One in a platoon keeps its times, and any other drives as it would alone.
    /// Null if the tour cannot be driven so, or if its later legs lose more by that than its platoons save.
    /// </summary>
    private static List<Leg>? MovedLegs(Tour tour, LegTiming timing, Dictionary<string, Wish> inPlatoons, Func<string, Leg> plannedFor)
    {
        List<Leg> moved = [];
        TimedLeg? previous = null;
        Cost gain = Cost.Zero;
        for (int index = 0; index < tour.Legs.Count; index++)
        {
            TimedLeg timed = tour.Soonest(index, previous, timing);
            if (timed.Journey is { } journey)
            {
                (Journey planned, Schedule? schedule) = plannedFor(journey.Id);
                Wish? wish = inPlatoons.GetValueOrDefault(journey.Id);
                gain += Cost.FromFigure(wish?.Saving ?? 0) + CostOnTheWay(tour.Legs[index].Journey!) - CostOnTheWay(journey);
                if (!planned.Duty.Approach.IsSameAs(journey.Duty.Approach))
                {
                    schedule = wish?.Schedule;
                    if (schedule is not null && !journey.Allows(schedule))
                        return null;
                    long latest = Math.Max(planned.LatestAfter(planned.Solo.Driving), schedule?.LeavingTimes[^1] ?? 0);
                    planned = TourSlack.ArrivingBy(journey, latest);
                    moved.Add(new Leg(planned, schedule));
                }

                timed = schedule is null ? timed : LegTiming.AsDriven(timed.Leg, previous, journey, schedule);
            }

            if (!tour.Allows(timed))
                return null;
            previous = timed;
        }

        bool losesByIt = moved.Count > 0 && gain < new Cost(-tour.Legs.Count);
        return losesByIt || Tour.AsksMoreOfTheDriver(previous!, tour.Legs[^1]) ? null : moved;
    }

    private static double SavingOf(PlannedTrip trip) => trip.SoloCost - trip.Share;

    private static Cost CostOnTheWay(Journey journey)
    {
        (Cost road, long departure, long arrival) = journey.Baseline;
        return road + journey.Duty.Prices.TimeOf(departure, departure, arrival);
    }

    /// <summary>A null schedule is the one that it would drive alone.</summary>
    private sealed record Leg(Journey Journey, Schedule? Schedule);

    private sealed record Outcome(Dictionary<string, Wish> Wishes, Plan Plan, bool WasDrivable);
}
