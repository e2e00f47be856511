using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>Checks a plan against its problem, trusting no figure in it. It takes trips without vehicles.</summary>
internal sealed class PlanChecker
{
    public const double Tolerance = 0.01;

    private readonly PlanningProblem problem;
    private readonly PlanningOptions options;
    private readonly Plan plan;
    private readonly Roads roads;
    private readonly Dictionary<string, TripRules> rules;
    private readonly Dictionary<string, PlannedTrip> planned;

    public PlanChecker(PlanningProblem problem, Plan plan)
    {
        this.problem = problem;
        this.plan = plan;
        options = problem.Options;
        roads = new Roads(problem.Network);
        rules = problem.Trips.ToDictionary(trip => trip.Id, trip => new TripRules(problem, roads, trip));
        planned = plan.Trips.ToDictionary(trip => trip.Id);
    }

    public static Plan Checked(PlanningProblem problem, PlanningControl? control = null, CancellationToken? cancellation = null)
    {
        Plan plan = Planner.Plan(problem, control, cancellation ?? TestContext.Current.CancellationToken);
        var checker = new PlanChecker(problem, plan);
        checker.CheckValid();
        if (problem.Options.Algorithm == Algorithm.Auto)
            checker.CheckNothingIsInVain();
        return plan;
    }

    public void CheckValid()
    {
        Assert.Equal(rules.Keys.Order(), planned.Keys.Concat(plan.Rejected.Select(trip => trip.Id)).Order());
        foreach (RejectedTrip trip in plan.Rejected)
            CheckerOf(trip.Id).CheckRejected(trip);
        Dictionary<string, Drive> drives = plan.Trips.ToDictionary(trip => trip.Id, trip => CheckerOf(trip.Id).CheckPlanned(trip));

        Dictionary<(string TripId, int Edge), int> places = CheckPlatoons(drives);
        foreach (PlannedTrip trip in plan.Trips)
            CheckCompany(trip, drives[trip.Id], edge => places.GetValueOrDefault((trip.Id, edge)));

        double sumTolerance = Tolerance + (0.001 * plan.Trips.Count);
        Assert.Equal(plan.Trips.Sum(trip => trip.Cost), plan.Cost, sumTolerance);
        Assert.Equal(plan.Trips.Sum(trip => trip.Share), plan.Cost, sumTolerance);
        Assert.Equal(plan.Trips.Sum(trip => trip.SoloCost), plan.SoloCost, sumTolerance);
    }

    private static string Signature(Platoon platoon, int offset) =>
        string.Join(' ', platoon.Members.Select(member => $"{member.TripId}@{member.RouteIndex + offset}").Order());

    /// <summary>How often a route passes a node again. It does not pass the far ends of edges that it drives in part.</summary>
    private static int Repeats(PlannedTrip trip, IReadOnlyList<string> nodes)
    {
        string[] passed = [.. nodes.Skip(trip.SkippedAtStart > 0 ? 1 : 0).SkipLast(trip.SkippedAtEnd > 0 ? 1 : 0)];
        return passed.Length - passed.Distinct().Count();
    }

    private TripChecker CheckerOf(string tripId) => new(problem, roads, rules[tripId]);

    /// <summary>Returns each trip's place on each edge that it drives in a platoon, where 1 leads.</summary>
    private Dictionary<(string TripId, int Edge), int> CheckPlatoons(Dictionary<string, Drive> drives)
    {
        Dictionary<(string TripId, int Edge), int> places = [];
        HashSet<string> starts = [.. plan.Platoons.Select(platoon => Signature(platoon, 0))];
        foreach (Platoon platoon in plan.Platoons)
        {
            int length = platoon.Nodes.Count - 1;
            Assert.InRange(platoon.Members.Count, 2, options.MaxPlatoonSize == 0 ? int.MaxValue : options.MaxPlatoonSize);
            Assert.Distinct(platoon.Members.Select(member => member.TripId));
            Assert.NotEmpty(roads.Along(platoon.Nodes));
            Assert.DoesNotContain(roads.Along(platoon.Nodes), road => road.ClosedToPlatoons);
            Assert.False(starts.Contains(Signature(platoon, length)), "A platoon is a longest stretch with the same members.");
            foreach ((int index, (string id, int first)) in platoon.Members.Index())
            {
                Assert.Equal(platoon.Nodes, planned[id].Nodes.Skip(first).Take(platoon.Nodes.Count));
                Assert.True(index == 0 ? rules[id].Trip.CanLead : rules[id].Trip.CanFollow, $"{id} may not take place {index + 1}.");
                Assert.False(first == 0 && planned[id].SkippedAtStart > 0, $"{id} is in a platoon on its part of its first edge.");
                Assert.False(first + length == planned[id].Nodes.Count - 1 && planned[id].SkippedAtEnd > 0, $"{id} is in one on its last.");
                for (int edge = first; edge < first + length; edge++)
                    Assert.True(places.TryAdd((id, edge), index + 1), $"{id} is in two platoons.");
            }

            CheckTogether(platoon, drives);
        }

        return places;
    }

    /// <summary>All members enter each of the platoon's edges at the same moment.</summary>
    private void CheckTogether(Platoon platoon, Dictionary<string, Drive> drives)
    {
        int length = platoon.Nodes.Count - 1;
        DateTimeOffset?[]? leaders = null;
        foreach ((string id, int first) in platoon.Members)
        {
            DateTimeOffset? earliest = options.RouteOnly ? null : rules[id].Trip.EarliestDeparture;
            DateTimeOffset?[] entries = [.. Enumerable.Range(first, length).Select(edge => earliest + drives[id].Enters(edge))];
            leaders ??= entries;
            Assert.Equal(leaders, entries);
            Assert.Equal(platoon.Start, entries[0]);
            Assert.Equal(platoon.End, earliest + drives[id].Reaches(first + length));
        }
    }

    private void CheckCompany(PlannedTrip trip, Drive drive, Func<int, int> placeOn)
    {
        double burnt = 0;
        double followed = 0;
        foreach ((int edge, Road road) in drive.Edges.Index())
        {
            int place = placeOn(edge);
            burnt += road.Cost * place switch { 0 => 1, 1 => options.LeaderEta, _ => options.Eta };
            followed += place > 1 ? road.LengthMetres : 0;
        }

        Assert.Equal(burnt + trip.TimeCost, trip.Cost, Tolerance);
        Assert.Equal(followed, trip.FollowerMetres, Tolerance);
        foreach (TimeSpan run in drive.RunsInCompany(edge => placeOn(edge) > 0))
            Assert.True(run >= options.MinPlatoonTime, $"{trip.Id} has company for only {run}.");
    }

    /// <summary>Trips tied by platoons save something and one of them leaves at once. A lone trip drives as it would alone.</summary>
    private void CheckNothingIsInVain()
    {
        foreach (List<PlannedTrip> tied in TiedTrips())
        {
            string names = string.Join(", ", tied.Select(trip => trip.Id));

            // For a driver in mid-shift, a wait at the origin may be the break.
            if (tied.TrueForAll(trip => rules[trip.Id].Driver.OnDuty == TimeSpan.Zero))
                Assert.True(tied.Exists(trip => trip.Wait == TimeSpan.Zero), $"{names} could all leave sooner.");
            if (tied is [var lone])
            {
                Assert.Equal(0, lone.DetourCost, Tolerance);
                Assert.Equal(0, lone.TimeCost, Tolerance);
                DateTimeOffset? ready = rules[lone.Id].Trip.EarliestDeparture + rules[lone.Id].Ready;
                Assert.False(lone.Arrival > ready + lone.SoloDuration, $"{names} arrives later than it would alone.");
            }
            else
            {
                Assert.True(tied.Sum(trip => trip.SoloCost - trip.Cost) > options.MinSaving, $"{names} save too little.");
            }
        }

        Assert.All(plan.Trips, trip => Assert.True(trip.Share <= trip.SoloCost + Tolerance, $"{trip.Id} pays more than alone."));

        // Only the way to a stop and back, or round a forbidden turn, may pass a node twice.
        if (problem.Network.StopCount == 0)
        {
            foreach (PlannedTrip trip in plan.Trips)
                Assert.InRange(Repeats(trip, trip.Nodes), 0, roads.HasRules ? Repeats(trip, trip.SoloNodes ?? trip.Nodes) : 0);
        }
    }

    private IEnumerable<List<PlannedTrip>> TiedTrips()
    {
        Dictionary<string, List<PlannedTrip>> groupOf = plan.Trips.ToDictionary(trip => trip.Id, trip => new List<PlannedTrip> { trip });
        foreach (Platoon platoon in plan.Platoons)
        {
            List<PlannedTrip> kept = groupOf[platoon.Members[0].TripId];
            foreach (List<PlannedTrip> other in platoon.Members.Select(member => groupOf[member.TripId]).Where(other => other != kept))
            {
                kept.AddRange(other);
                other.ForEach(trip => groupOf[trip.Id] = kept);
            }
        }

        return groupOf.Values.Distinct();
    }
}
