using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>
/// The optimum of a tiny problem, over all simple routes, all lawful waits at origins and stops in steps of one length, and all ways to
/// form platoons. Waits off the steps and routes that pass a node twice can only do better.
/// </summary>
internal sealed class BruteForce
{
    private readonly PlanningOptions options;
    private readonly Roads roads;
    private readonly TimeSpan step;
    private readonly TripRules[] rules;
    private readonly Choice[][] choices;
    private readonly Choice[] chosen;

    /// <summary>By the trips on one road, as bits: each set of them that can have company there, and the share that it saves.</summary>
    private readonly Dictionary<int, (int InCompany, double Saving)[]> lineups = [];
    private double best = double.PositiveInfinity;

    private BruteForce(PlanningProblem problem, IReadOnlyList<PlannedTrip> trips, TimeSpan step)
    {
        options = problem.Options;
        roads = new Roads(problem.Network);
        this.step = step;
        rules = [.. trips.Select(trip => new TripRules(problem, roads, problem.Trips.Single(asked => asked.Id == trip.Id)))];
        choices = WorthTrying([.. trips.Select((trip, index) => ChoicesOf(rules[index], trip).ToArray())]);
        chosen = new Choice[trips.Count];
    }

    /// <summary>The most that one more vehicle can add to the saving on a road, as a share of its cost.</summary>
    private double MostSaved => (1 - options.Eta) + (1 - options.LeaderEta);

    /// <param name="problem">The problem.</param>
    /// <param name="trips">The trips to plan, from a checked plan. Only their figures for driving alone are used.</param>
    /// <param name="stepMinutes">Every wait is a multiple of it.</param>
    public static double Optimum(PlanningProblem problem, IReadOnlyList<PlannedTrip> trips, int stepMinutes = 1)
    {
        var search = new BruteForce(problem, trips, TimeSpan.FromMinutes(stepMinutes));
        search.Choose(trip: 0);
        return search.best;
    }

    private IEnumerable<Choice> ChoicesOf(TripRules trip, PlannedTrip planned)
    {
        foreach (string[] nodes in roads.SimpleRoutes([trip.Trip.Origin.Node!], trip.Trip.Destination.Node!))
        {
            Road[] edges = [.. roads.Along(nodes)];
            var prompt = new Drive(edges, new TimeSpan[Math.Max(1, edges.Length)]);
            prompt.Waits[0] = trip.Ready;
            bool CanPay(Drive drive) => CostOf(drive) - (MostSaved * drive.RoadCost) <= planned.SoloCost + PlanChecker.Tolerance;
            if (!CanPay(prompt) || prompt.RoadCost > (planned.SoloCost * (1 + options.MaxDetour)) + PlanChecker.Tolerance)
                continue;

            int[] places = [0, .. Enumerable.Range(0, edges.Length).Skip(1).Where(index => roads.IsStop(nodes[index]))];
            TimeSpan slack = options.RouteOnly ? TimeSpan.Zero : trip.LatestArrival(prompt, planned) - prompt.Arrival;
            foreach (Drive drive in WithWaits(prompt, places, slack).Where(drive => CanPay(drive) && trip.IsLawful(drive)))
                yield return new Choice(drive, CostOf(drive), [.. SlotsOf(trip, drive)]);
        }

        double CostOf(Drive drive) => drive.RoadCost + trip.PriceOfTime(drive) - planned.SoloTimeCost;
    }

    private IEnumerable<Drive> WithWaits(Drive drive, int[] places, TimeSpan slack)
    {
        if (places.Length == 0)
        {
            yield return drive;
            yield break;
        }

        for (TimeSpan wait = TimeSpan.Zero; wait <= slack; wait += step)
        {
            TimeSpan[] waits = [.. drive.Waits];
            waits[places[0]] += wait;
            foreach (Drive complete in WithWaits(drive with { Waits = waits }, places[1..], slack - wait))
                yield return complete;
        }
    }

    private IEnumerable<Slot> SlotsOf(TripRules trip, Drive drive) => drive.Edges.Select((road, index) =>
    {
        DateTimeOffset? time = options.RouteOnly ? null : trip.Trip.EarliestDeparture + drive.Enters(index);
        return new Slot(road.From, road.To, time, road.Cost, IsOpen: !road.ClosedToPlatoons);
    });

    /// <summary>Of the choices that meet others in the same slots, only the cheapest matters.</summary>
    private static Choice[][] WorthTrying(Choice[][] all)
    {
        Dictionary<Slot, int> users = all.SelectMany(own => own.SelectMany(choice => choice.Slots).Distinct()).CountBy(slot => slot)
            .ToDictionary();
        string Meetings(Choice choice) => string.Join(' ', choice.Slots.Index()
            .Where(entry => users[entry.Item] > 1)
            .Select(entry => $"{entry.Index}:{entry.Item.From}:{entry.Item.To}:{entry.Item.Time?.UtcTicks}"));
        return Array.ConvertAll(all, own => own.OrderBy(choice => choice.Cost).DistinctBy(Meetings).ToArray());
    }

    private void Choose(int trip)
    {
        if (trip == chosen.Length)
        {
            FormPlatoons();
            return;
        }

        foreach (Choice choice in choices[trip])
        {
            chosen[trip] = choice;
            Choose(trip + 1);
        }
    }

    private void FormPlatoons()
    {
        Dictionary<Slot, int> present = [];
        foreach ((int trip, Choice choice) in chosen.Index())
        {
            foreach (Slot slot in choice.Slots.Where(slot => slot.IsOpen))
                present[slot] = present.GetValueOrDefault(slot) | (1 << trip);
        }

        (Slot Slot, int Trips)[] shared = [.. present.Where(each => !int.IsPow2(each.Value)).Select(each => (each.Key, each.Value))];
        Form(shared, chosen.Sum(choice => choice.Cost), inCompany: []);
    }

    /// <summary>Tries each lineup in each slot, best first, since the best may leave someone in company for too short a time.</summary>
    private void Form(ReadOnlySpan<(Slot Slot, int Trips)> open, double cost, Dictionary<Slot, int> inCompany)
    {
        double atBest = cost;
        foreach ((Slot slot, int trips) in open)
            atBest -= slot.Cost * LineupsOf(trips)[0].Saving;
        if (atBest >= best - 1e-6)
            return;
        if (open.IsEmpty)
        {
            if (Enumerable.Range(0, chosen.Length).All(trip => RunsAreLongEnough(trip, inCompany)))
                best = cost;
            return;
        }

        foreach ((int company, double saving) in LineupsOf(open[0].Trips))
        {
            inCompany[open[0].Slot] = company;
            Form(open[1..], cost - (saving * open[0].Slot.Cost), inCompany);
        }
    }

    private bool RunsAreLongEnough(int trip, Dictionary<Slot, int> inCompany) => chosen[trip].Drive
        .RunsInCompany(edge => (inCompany.GetValueOrDefault(chosen[trip].Slots[edge]) & (1 << trip)) != 0)
        .All(run => run >= options.MinPlatoonTime);

    private (int InCompany, double Saving)[] LineupsOf(int present)
    {
        if (lineups.TryGetValue(present, out (int InCompany, double Saving)[]? known))
            return known;

        int seats = options.MaxPlatoonSize == 0 ? chosen.Length : options.MaxPlatoonSize - 1;
        IEnumerable<int> subsets = Enumerable.Range(0, present + 1).Where(subset => (subset & ~present) == 0);
        IEnumerable<(int InCompany, double Saving)> possible =
            from leaders in subsets
            from followers in subsets
            let leading = int.PopCount(leaders)
            let following = int.PopCount(followers)
            where (leaders & followers) == 0 && leading <= following && following <= leading * seats
            where All(leaders, trip => trip.Trip.CanLead) && All(followers, trip => trip.Trip.CanFollow)
            select (leaders | followers, (leading * (1 - options.LeaderEta)) + (following * (1 - options.Eta)));
        lineups[present] = [.. possible.OrderByDescending(lineup => lineup.Saving).DistinctBy(lineup => lineup.InCompany)];
        return lineups[present];

        bool All(int trips, Func<TripRules, bool> holds) => rules.Where((_, trip) => (trips & (1 << trip)) != 0).All(holds);
    }

    /// <summary>A road entered at one moment.</summary>
    private readonly record struct Slot(int From, int To, DateTimeOffset? Time, double Cost, bool IsOpen);

    /// <summary>A way to drive one trip, what it costs before any saving, and the slot of each of its roads.</summary>
    private sealed record Choice(Drive Drive, double Cost, Slot[] Slots);
}
