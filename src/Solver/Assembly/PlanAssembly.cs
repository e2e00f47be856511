using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Assembly;

/// <summary>
/// Makes a plan of any method's schedules: forms the platoons, drops those that do not pay, lets everyone leave as early as their
/// platoons allow, and settles the result.
/// </summary>
internal sealed class PlanAssembly
{
    /// <summary>Half a thousandth, so that rounding never passes for a saving.</summary>
    private static readonly Cost LeastGain = new(0.5);

    private readonly PlanningProblem problem;
    private readonly AdmittedTrips admitted;
    private readonly PublishedTraffic published;
    private readonly CostModel costs;
    private readonly IReadOnlyList<Journey> journeys;
    private readonly Candidate[] trips;

    public PlanAssembly(PlanningProblem problem, AdmittedTrips admitted, PublishedTraffic published, Schedule[] schedules)
    {
        this.problem = problem;
        this.admitted = admitted;
        this.published = published;
        costs = CostModel.Of(problem.Options);
        journeys = admitted.Journeys;
        bool allAlone = problem.Options.Algorithm == Algorithm.Solo;
        trips = [.. journeys.Select((journey, i) => new Candidate(journey.Id, schedules[i], allAlone ? Role.Neither : journey.Role))];
    }

    /// <summary>Each journey's schedule, as the plan has it once it is assembled.</summary>
    public Schedule[] Schedules => Array.ConvertAll(trips, trip => trip.Schedule);

    public Plan Assemble(WorkMeter meter)
    {
        List<Platoon> formed = PlatoonForming.Form(problem.Network, trips, published.Convoys, costs, problem.Options.SizeLimit);
        PlannedPlatoons platoons;
        Settlement settlement;
        do
        {
            platoons = new PlannedPlatoons(formed, trips, published.Hosts, problem.Options);
            settlement = Settle(platoons);
        }
        while (problem.Options.Algorithm == Algorithm.Auto && SendAloneWhoGainsNothing(settlement));

        if (CutLastWaits(platoons))
            settlement = Settle(platoons);

        DepartureShift[] shifts = Departures.Shifts(problem.Options, costs, journeys, settlement);
        List<Platoon> withNewTrips = [.. platoons.WithNewTrips().Select(each => LaterBy(each.Platoon, shifts[each.Trip].Later))];
        for (int trip = 0; trip < trips.Length; trip++)
            trips[trip] = trips[trip] with { Schedule = trips[trip].Schedule.LaterBy(shifts[trip].Later) };
        if (costs.PricesTime)
            settlement = Settle(platoons);

        (List<Platoon> replaced, List<Platoon> remainders) = platoons.ChangesToPublished();
        IEnumerable<string> members = withNewTrips
            .Where(platoon => published.Hosts.ContainsKey(platoon.Members[0].TripId))
            .SelectMany(platoon => platoon.Members.Select(member => member.TripId));
        var description = new TripDescription(admitted.Schedules);
        return new Plan
        {
            Trips = [.. journeys.Select((journey, i) => description.Of(journey, trips[i].Schedule, settlement.Bills[i], shifts[i].Held))],
            Platoons = [.. withNewTrips, .. remainders],
            Rejected = admitted.Rejected,
            ReplacedPlatoons = replaced,
            JoinedTrips = [.. members.Where(published.Hosts.ContainsKey).Distinct().Order(StringComparer.Ordinal)],
            Cost = Cost.Sum(settlement.Bills, bill => bill.Cost).Figure,
            SoloCost = Cost.Sum(settlement.Bills, bill => bill.Stake.SoloCost).Figure,
            CutShort = meter.CutShort,
            WorkDone = meter.StepsDone,
        };
    }

    private static Platoon LaterBy(Platoon platoon, TimeSpan time) =>
        time == TimeSpan.Zero ? platoon : platoon with { Start = platoon.Start + time, End = platoon.End + time };

    private Settlement Settle(PlannedPlatoons platoons) =>
        new(costs, [.. journeys.Select((journey, trip) => StakeOf(journey, trips[trip].Schedule, platoons.PlatoonsOf(journey.Id)))]);

    private static Stake StakeOf(Journey journey, Schedule schedule, IReadOnlyList<Platoon> platoons) =>
        new(journey.Id, schedule, platoons, Figures.TimeCostOf(journey.Duty, schedule, journey.Baseline), journey.Baseline.Road);

    /// <summary>Has lone trips, and those of accounts that save too little, drive as alone. Returns whether that changed any.</summary>
    private bool SendAloneWhoGainsNothing(Settlement settlement)
    {
        Cost least = Cost.FromFigure(problem.Options.MinSaving) + LeastGain;
        HashSet<Bill> losing = [.. settlement.Accounts.Where(account => account.Saving <= least).SelectMany(account => account.Bills)];
        bool hasChanged = false;
        for (int trip = 0; trip < trips.Length; trip++)
        {
            Bill bill = settlement.Bills[trip];
            if (bill.Stake.Platoons.Count == 0 ? IsAsAlone(journeys[trip], trips[trip].Schedule) : !losing.Contains(bill))
                continue;
            hasChanged = true;
            trips[trip] = trips[trip] with { Schedule = admitted.Schedules.Alone(journeys[trip]), Role = Role.Neither };
        }

        return hasChanged;
    }

    /// <summary>A trip may have been timed for a platoon that was then dropped. Returns whether any such wait was cut.</summary>
    private bool CutLastWaits(PlannedPlatoons platoons)
    {
        bool hasChanged = false;
        for (int trip = 0; trip < trips.Length; trip++)
        {
            Journey journey = journeys[trip];
            Schedule schedule = trips[trip].Schedule;
            int aloneFrom = platoons.PlatoonsOf(journey.Id).AloneFrom(journey.Id);
            if (schedule.Waits.Count == 0 || schedule.Waits[^1].RouteIndex < aloneFrom || IsAsAlone(journey, schedule))
                continue;

            Schedule cut = RouteAhead.AloneFrom(aloneFrom, journey.Duty, schedule, easing: [], toldBy: long.MinValue);
            if (cut.Arrival >= schedule.Arrival || !journey.Allows(cut))
                continue;
            hasChanged = true;
            trips[trip] = trips[trip] with { Schedule = cut };
        }

        return hasChanged;
    }

    private bool IsAsAlone(Journey journey, Schedule schedule) =>
        schedule.LeavingTimes[0] == journey.Earliest + journey.Solo.OriginWait
        && schedule.Waits.Select(wait => Units.ToMilliseconds(wait.Duration)).SequenceEqual(journey.Solo.Waits.Select(wait => wait.Time))
        && admitted.Schedules.IsSoloRoute(journey, schedule.Edges);
}
