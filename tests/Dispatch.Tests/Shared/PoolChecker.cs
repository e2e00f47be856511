using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>
/// Checks that the highest revisions form one valid plan. It shares no code with dispatch, and trusts no figure but solo costs.
/// </summary>
internal sealed class PoolChecker(RoadNetwork network, PlanningOptions options, TimeSpan notice)
{
    private const double Tolerance = 0.05;

    public void Check(IReadOnlyDictionary<string, SeenTrip> assigned, IReadOnlySet<string> everCancelled, DateTimeOffset now)
    {
        foreach (SeenTrip trip in assigned.Values)
        {
            CheckPlatoons(trip);
            CheckPartnersAgree(trip, assigned, everCancelled, now);
            CheckMoney(trip);
            if (trip.Departure > now + notice + TimeSpan.FromSeconds(5) && !trip.Replanning)
                CheckMovable(trip);
        }

        foreach (IGrouping<string, SeenTrip> plan in assigned.Values.GroupBy(trip => trip.PlanId))
            Assert.Equal(plan.Sum(trip => trip.Cost), plan.Sum(trip => trip.Share), Tolerance);
        foreach (IGrouping<string?, SeenTrip> vehicle in assigned.Values.GroupBy(trip => trip.VehicleId).Where(trips => trips.Key != null))
        {
            SeenTrip[] trips = [.. vehicle.OrderBy(trip => trip.Departure).ThenBy(trip => trip.Arrival)];
            foreach ((SeenTrip first, SeenTrip next) in trips.Zip(trips.Skip(1)))
                Assert.True(first.Arrival <= next.Departure, $"{vehicle.Key} is booked twice");
        }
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
                    Assert.True(before.Departure == trip.Departure && before.Nodes.SequenceEqual(trip.Nodes), $"{trip.TripId} was moved");
                else
                    Assert.True(trip.Departure >= noticeGiven, $"{trip.TripId} got too little notice");
                if (before?.BatchId == trip.BatchId && before.PlanId != trip.PlanId)
                    Assert.True(before.Departure >= noticeGiven, $"{trip.TripId} was planned again too late");
                before = trip;
            }
        }
    }

    public void CheckAgainst(SeenTrip trip, Trip request)
    {
        Assert.Equal((request.Origin.Node, request.Destination.Node, request.VehicleId), (trip.Nodes[0], trip.Nodes[^1], trip.VehicleId));
        Assert.True(trip.Departure >= request.EarliestDeparture, $"{trip.TripId} leaves early");
        DateTimeOffset? implied = request.EarliestDeparture?.AddSeconds(trip.SoloSeconds + options.MaxDelay.TotalSeconds + 0.002);
        Assert.True(trip.Arrival <= (request.LatestArrival ?? implied), $"{trip.TripId} arrives late");
    }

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
                bool wasCancelledLater = platoon.End <= now && everCancelled.Contains(member.TripId);
                Assert.True(agrees || wasCancelledLater, $"{member.TripId} knows nothing of {trip.TripId}'s platoon {Essence(platoon)}");
            }
        }
    }

    private void CheckPlatoons(SeenTrip trip)
    {
        AssertPasses(trip, trip.Nodes.Count - 1, trip.Arrival);
        HashSet<string> lastMembers = [];
        int lastEnd = -1;
        foreach (Platoon platoon in trip.Platoons)
        {
            int start = Assert.Single(platoon.Members, member => member.TripId == trip.TripId).RouteIndex;
            int end = start + platoon.Nodes.Count - 1;
            HashSet<string> members = [.. platoon.Members.Select(member => member.TripId)];
            Assert.InRange(members.Count, 2, options.MaxPlatoonSize);
            Assert.True(end > start && start >= lastEnd, $"{trip.TripId} is in two platoons at once");
            Assert.Equal(platoon.Nodes, trip.Nodes.Skip(start).Take(platoon.Nodes.Count));
            AssertPasses(trip, start, platoon.Start);
            AssertPasses(trip, end, platoon.End);
            Assert.False(start == lastEnd && members.SetEquals(lastMembers), $"{trip.TripId} has one platoon in two pieces");
            lastMembers = members;
            lastEnd = end;
        }
    }

    private void CheckMoney(SeenTrip trip)
    {
        Road[] followed =
            [.. trip.Platoons.Where(platoon => platoon.Members[0].TripId != trip.TripId).SelectMany(p => network.RoadsAlong(p.Nodes))];
        Assert.Equal(RouteCost(trip) - ((1 - options.Eta) * followed.Sum(road => road.Cost)), trip.Cost, Tolerance);
        Assert.Equal(followed.Sum(road => road.LengthMetres), trip.FollowerMetres, Tolerance);
        if (trip.Platoons.Count == 0)
            Assert.Equal(trip.Cost, trip.Share, Tolerance);
    }

    /// <summary>What holds while there is still time to plan a trip again.</summary>
    private void CheckMovable(SeenTrip trip)
    {
        Assert.True(trip.Share <= trip.SoloCost + Tolerance, $"{trip.TripId} pays more than it would alone");
        bool isDirect = trip.WaitSeconds == 0 && RouteCost(trip) <= trip.SoloCost + Tolerance;
        Assert.True(trip.Platoons.Count > 0 || isDirect, $"{trip.TripId} waits or detours for nothing: {trip}");
    }

    private double RouteCost(SeenTrip trip) => network.RoadsAlong(trip.Nodes).Sum(road => road.Cost);

    private void AssertPasses(SeenTrip trip, int node, DateTimeOffset? time)
    {
        double driven = network.RoadsAlong(trip.Nodes).Take(node).Sum(road => road.DurationSeconds);
        Assert.Equal(driven, (time - trip.Departure)!.Value.TotalSeconds, 0.0001);
    }
}
