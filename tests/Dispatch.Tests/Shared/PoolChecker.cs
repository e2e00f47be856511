using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>
/// Checks that the highest revisions form one valid plan. It shares no code with dispatch, and trusts no figure but the solo route's.
/// </summary>
internal sealed class PoolChecker
{
    private const double Tolerance = 0.05;

    private readonly TimeSpan notice;
    private readonly Sent sent = new();
    private readonly VehicleChecker vehicles;
    private readonly Dictionary<string, PlanningOptions> optionsOfPlans = [];

    /// <summary>The last revision of each trip under each of its plans.</summary>
    private readonly Dictionary<(string TripId, string PlanId), SeenTrip> remembered = [];

    public PoolChecker(RoadNetwork network, PlanningOptions options, TimeSpan notice)
    {
        Network = network;
        Options = options;
        this.notice = notice;
        vehicles = new VehicleChecker(sent, OptionsOf, notice);
    }

    public RoadNetwork Network { get; set; }

    /// <summary>Those of the plans from now on. Earlier plans keep theirs.</summary>
    public PlanningOptions Options { get; set; }

    public void Hear(Message message) => sent.Add(message);

    public void Remember(IEnumerable<SeenTrip> revisions)
    {
        foreach (SeenTrip trip in revisions)
        {
            remembered[(trip.TripId, trip.PlanId)] = trip;
            optionsOfPlans.TryAdd(trip.PlanId, Options);
        }
    }

    public void Check(IReadOnlyDictionary<string, SeenTrip> assigned, IReadOnlySet<string> everCancelled, DateTimeOffset now)
    {
        foreach (SeenTrip trip in assigned.Values)
        {
            CheckWaits(trip, now);
            CheckPlatoons(trip);
            CheckRuns(trip, now);
            CheckPartnersAgree(trip, assigned, everCancelled, now);
            CheckMoney(trip);
            if (trip.Departure > NoticeEnd(now) && !trip.Replanning)
                CheckMovable(trip);
        }

        foreach (IGrouping<string, SeenTrip> plan in assigned.Values.GroupBy(trip => trip.PlanId))
            Assert.Equal(plan.Sum(trip => trip.Cost), plan.Sum(trip => trip.Share), Tolerance);
        ILookup<string?, SeenTrip> cancelled =
            remembered.Values.Where(trip => trip.VehicleId != null && everCancelled.Contains(trip.TripId)).ToLookup(trip => trip.VehicleId);
        foreach (var vehicle in assigned.Values.GroupBy(trip => trip.VehicleId ?? $"trip {trip.TripId}"))
            vehicles.Check(Network, vehicle, cancelled[vehicle.Key].Where(trip => trip.Departure <= now));
    }

    /// <summary>From one revision of a trip to the next.</summary>
    public void CheckHistory(IEnumerable<SeenTrip> history)
    {
        foreach (IGrouping<string, SeenTrip> revisions in history.GroupBy(trip => trip.TripId))
        {
            SeenTrip? before = null;
            foreach (SeenTrip trip in revisions.OrderBy(trip => trip.Revision))
            {
                DateTimeOffset noticeGiven = trip.OccurredAt + notice;
                if (before?.PlanId == trip.PlanId)
                    CheckMoved(before, trip);
                else
                    Assert.True(trip.Departure >= noticeGiven, $"{trip.TripId} got too little notice: {before}, then {trip}");
                if (before?.BatchId == trip.BatchId && before.PlanId != trip.PlanId)
                    Assert.True(before.Departure >= noticeGiven, $"{trip.TripId} was planned again too late");
                before = trip;
            }
        }
    }

    public void CheckAgainst(SeenTrip trip, Trip request)
    {
        PlanningOptions options = OptionsOf(trip);
        Assert.Equal((request.Origin.Node, request.Destination.Node, request.VehicleId), (trip.Nodes[0], trip.Nodes[^1], trip.VehicleId));
        Assert.True(trip.Departure >= request.EarliestDeparture, $"{trip.TripId} leaves early");
        DateTimeOffset? implied = request.EarliestDeparture?.AddSeconds(trip.SoloSeconds + options.MaxDelay.TotalSeconds + 0.002);
        double late = Math.Max(0, (trip.Arrival - (request.LatestArrival ?? implied))!.Value.TotalSeconds);
        Assert.True(late == 0 || MayBeHeldUp(trip), $"{trip.TripId} arrives late");
        if (request.LatestArrival is not null)
            Assert.Equal(late, trip.LateSeconds, 0.0001);
        foreach (Platoon platoon in trip.Platoons)
            Assert.True(Leads(trip, platoon) ? request.CanLead : request.CanFollow, $"{trip.TripId} has a place that it may not take");

        double atOrigin = (trip.Departure - request.EarliestDeparture!.Value).TotalSeconds;
        double money = (options.CostPerHourAtOrigin * atOrigin / 3600) + (options.CostPerHour * (trip.Arrival - trip.Departure).TotalHours);
        Assert.Equal(1000 * money / (options.CostPerKm ?? 1), trip.TimeCost + trip.SoloTimeCost, Tolerance);

        // Check has judged the hours of each trip whose booking was heard.
        if (sent.RequestOf(trip) is null && trip.VehicleId is null)
            new HoursChecker(new VehicleDay([new Leg(trip, request, Law.Of(options.DriverRules))]), Network, options, sent, notice).Check();
    }

    private static bool Leads(SeenTrip trip, Platoon platoon) => platoon.Members[0].TripId == trip.TripId;

    private static int StartOf(Platoon platoon, SeenTrip trip) =>
        Assert.Single(platoon.Members, member => member.TripId == trip.TripId).RouteIndex;

    private static int EndOf(Platoon platoon, SeenTrip trip) => StartOf(platoon, trip) + platoon.Nodes.Count - 1;

    /// <summary>A platoon runs on through a stop only if all its members wait there equally long.</summary>
    private static IEnumerable<(DateTimeOffset?, DateTimeOffset?)> WaitsWithin(Platoon platoon, SeenTrip trip) => trip.Waits
        .Where(wait => StartOf(platoon, trip) < wait.RouteIndex && wait.RouteIndex < EndOf(platoon, trip))
        .Select(wait => (wait.Start, wait.End));

    private static string Essence(Platoon platoon) =>
        $"{platoon.Start:O} {platoon.End:O} {string.Join(',', platoon.Nodes)} {string.Join(',', platoon.Members)}";

    private static void CheckPartnersAgree(
        SeenTrip trip, IReadOnlyDictionary<string, SeenTrip> assigned, IReadOnlySet<string> everCancelled, DateTimeOffset now)
    {
        foreach (Platoon platoon in trip.Platoons)
        {
            foreach (PlatoonMember member in platoon.Members)
            {
                bool agrees = assigned.GetValueOrDefault(member.TripId)?.Platoons.Any(own => Essence(own) == Essence(platoon)) == true;
                if (agrees)
                    Assert.Equal(WaitsWithin(platoon, trip), WaitsWithin(platoon, assigned[member.TripId]));
                bool wasCancelledLater = platoon.End <= now && everCancelled.Contains(member.TripId);
                Assert.True(agrees || wasCancelledLater, $"{member.TripId} knows nothing of {trip.TripId}'s platoon {Essence(platoon)}");
            }
        }
    }

    private PlanningOptions OptionsOf(SeenTrip trip) => optionsOfPlans.GetValueOrDefault(trip.PlanId, Options);

    /// <summary>Whether there is news of it or of its vehicle. The <see cref="HoursChecker"/> says what that excuses.</summary>
    private bool MayBeHeldUp(SeenTrip trip) => sent.HasNewsOf(trip.TripId)
        || remembered.Values.Any(leg => leg.VehicleId is not null && leg.VehicleId == trip.VehicleId && sent.HasNewsOf(leg.TripId));

    /// <summary>Under one plan the route stays. Each driver gets notice of other times, unless the driver's own day forces them.</summary>
    private void CheckMoved(SeenTrip before, SeenTrip trip)
    {
        Assert.Equal(before.Nodes, trip.Nodes);
        bool comesOtherwise = (trip.Timeline[0].Start, trip.StandsSince) != (before.Timeline[0].Start, before.StandsSince);
        Assert.True(sent.HasNewsFromTheRoad || comesOtherwise || before.Departure == trip.Departure, $"{before} was moved: {trip}");
        bool cannotLeave = trip.StandsSince > before.Departure || trip.BeforeDeparture.Any(entry =>
            entry.Activity is DriverActivity.Break or DriverActivity.Rest && entry.End > before.Departure);
        if (sent.HasNewsOf(trip.TripId) || (MayBeHeldUp(trip) && cannotLeave))
            return;

        for (int index = 0; index < trip.Nodes.Count; index++)
        {
            DateTimeOffset[] times = [before.Leaves(index, Network), trip.Leaves(index, Network)];
            Assert.True(times[0] == times[1] || times.Min() >= trip.OccurredAt + notice, $"{before} became {trip} without notice");
        }
    }

    private void CheckWaits(SeenTrip trip, DateTimeOffset now)
    {
        AssertReaches(trip, trip.Nodes.Count - 1, trip.Arrival);
        int aloneFrom = trip.Platoons.Count == 0 ? 0 : EndOf(trip.Platoons[^1], trip);
        foreach (Wait wait in trip.Waits)
        {
            bool isAtStop = Network.TryFindNode(trip.Nodes[wait.RouteIndex], out int node) && Network.IsStop(node);
            Assert.True(isAtStop, $"{trip.TripId} waits where there is no stop");
            AssertReaches(trip, wait.RouteIndex, wait.Start);
            AssertLeaves(trip, wait.RouteIndex, wait.End);
            bool isForNobody = wait.Reason == WaitReason.Platoon && wait.RouteIndex >= aloneFrom;
            Assert.False(isForNobody && wait.Start > NoticeEnd(now), $"{trip.TripId} is to wait at a stop for nobody: {trip}");
        }
    }

    /// <summary>A run that has begun may have been cut short.</summary>
    private void CheckRuns(SeenTrip trip, DateTimeOffset now)
    {
        List<List<Platoon>> runs = [];
        foreach (Platoon platoon in trip.Platoons)
        {
            if (runs.Count == 0 || EndOf(runs[^1][^1], trip) != StartOf(platoon, trip))
                runs.Add([]);
            runs[^1].Add(platoon);
        }

        foreach (List<Platoon> run in runs.Where(run => run[0].Start > now))
        {
            double seconds = RoadsOf(run).Sum(road => road.DurationSeconds);
            Assert.True(seconds >= OptionsOf(trip).MinPlatoonTime.TotalSeconds - 0.0001,
                $"{trip.TripId} is in company for only {seconds} s");
        }
    }

    private void CheckPlatoons(SeenTrip trip)
    {
        HashSet<string> lastMembers = [];
        int lastEnd = -1;
        foreach (Platoon platoon in trip.Platoons)
        {
            int start = StartOf(platoon, trip);
            int end = EndOf(platoon, trip);
            HashSet<string> members = [.. platoon.Members.Select(member => member.TripId)];
            Assert.InRange(members.Count, 2, OptionsOf(trip).MaxPlatoonSize);
            Assert.True(end > start && start >= lastEnd, $"{trip.TripId} is in two platoons at once");
            Assert.Equal(platoon.Nodes, trip.Nodes.Skip(start).Take(platoon.Nodes.Count));
            AssertLeaves(trip, start, platoon.Start);
            AssertReaches(trip, end, platoon.End);
            Assert.False(start == lastEnd && members.SetEquals(lastMembers), $"{trip.TripId} has one platoon in two pieces");
            lastMembers = members;
            lastEnd = end;
        }
    }

    private void CheckMoney(SeenTrip trip)
    {
        PlanningOptions options = OptionsOf(trip);
        List<Road> led = RoadsOf(trip.Platoons.Where(platoon => Leads(trip, platoon)));
        List<Road> followed = RoadsOf(trip.Platoons.Where(platoon => !Leads(trip, platoon)));
        double saved = ((1 - options.Eta) * followed.Sum(road => road.Cost)) + ((1 - options.LeaderEta) * led.Sum(road => road.Cost));
        Assert.Equal(RouteCost(trip) - saved + trip.TimeCost, trip.Cost, Tolerance);
        Assert.Equal(followed.Sum(road => road.LengthMetres), trip.FollowerMetres, Tolerance);
        if (trip.Platoons.Count == 0)
            Assert.Equal(trip.Cost, trip.Share, Tolerance);
    }

    /// <summary>What holds while there is still time to plan a trip again.</summary>
    private static void CheckMovable(SeenTrip trip)
    {
        Assert.True(trip.Share <= trip.SoloCost + Tolerance, $"{trip.TripId} pays more than it would alone: {trip}");
        double seconds = trip.WaitSeconds - trip.HeldSeconds + (trip.Arrival - trip.Departure).TotalSeconds;
        bool isDirect = seconds <= trip.SoloSeconds + 0.0001 && trip.Cost <= trip.SoloCost + Tolerance;
        Assert.True(trip.Platoons.Count > 0 || isDirect, $"{trip.TripId} waits or detours for nothing: {trip}");
    }

    private double RouteCost(SeenTrip trip) => Network.RoadsAlong(trip.Nodes).Sum(road => road.Cost);

    private List<Road> RoadsOf(IEnumerable<Platoon> platoons) => [.. platoons.SelectMany(platoon => Network.RoadsAlong(platoon.Nodes))];

    /// <summary>With some room for the time that a solve takes.</summary>
    private DateTimeOffset NoticeEnd(DateTimeOffset now) => now + notice + TimeSpan.FromSeconds(5);

    private void AssertReaches(SeenTrip trip, int node, DateTimeOffset? time) => Assert.Equal(trip.Reaches(node, Network), time);

    private void AssertLeaves(SeenTrip trip, int node, DateTimeOffset? time) =>
        Assert.Equal(trip.Leaves(node, Network), time);
}
