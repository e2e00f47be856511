using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>What must hold of a pool's revisions whatever its trucks do. It shares no code with dispatch.</summary>
internal sealed class FeedChecker
{
    private readonly Dictionary<string, Assignment> current = [];

    public void Check(PoolChanges changes)
    {
        foreach (Revision revision in changes.Revisions)
        {
            if (revision.Assignment is not { } trip)
            {
                current.Remove(revision.TripId);
                continue;
            }

            CheckTimes(trip.Trip, revision.Network!);
            if (current.GetValueOrDefault(trip.TripId) is { } before && before.PlanId == trip.PlanId)
                CheckFactsStay(before, trip, revision.Network!);
            current[trip.TripId] = trip;
        }

        if (changes.Revisions.Count == 0)
            return;
        foreach (Assignment trip in current.Values)
        {
            foreach (Platoon platoon in trip.Platoons)
                Assert.All(platoon.Members, member => Assert.Contains(platoon.Id, current[member.TripId].Platoons.Select(own => own.Id)));
        }

        foreach (IGrouping<Guid, Assignment> plan in current.Values.GroupBy(trip => trip.PlanId))
            Assert.Equal(plan.Sum(trip => trip.Trip.Cost), plan.Sum(trip => trip.Trip.Share), 0.05);
    }

    private static DateTimeOffset Reaches(PlannedTrip trip, int index, RoadNetwork network)
    {
        double[] seconds = [.. network.RoadsAlong(trip.Nodes).Select(road => road.DurationSeconds)];
        double skipped = index == 0 ? 0
            : (trip.SkippedAtStart * seconds[0]) + (index == seconds.Length ? trip.SkippedAtEnd * seconds[^1] : 0);
        return trip.Departure!.Value.AddSeconds(seconds.Take(index).Sum() - skipped
            + trip.Delays.Where(delay => delay.RouteIndex < index).Sum(delay => delay.Duration.TotalSeconds)
            + trip.Waits.Where(wait => wait.RouteIndex < index).Sum(wait => wait.Duration.TotalSeconds));
    }

    private static void CheckTimes(PlannedTrip trip, RoadNetwork network)
    {
        Assert.Equal(trip.Arrival!.Value, Reaches(trip, trip.Nodes.Count - 1, network), TimeSpan.FromMilliseconds(2));
        foreach ((TimelineEntry entry, TimelineEntry next) in trip.Timeline.Zip(trip.Timeline.Skip(1)))
            Assert.True(entry.End == next.Start && entry.Start <= entry.End, $"{trip.Id} has a gap after {entry}");
        Assert.Contains(trip.Timeline, entry => entry.Start == trip.Departure);
        Assert.Contains(trip.Timeline, entry => entry.End == trip.Arrival);
        foreach (Wait wait in trip.Waits)
            Assert.Equal(wait.Start!.Value, Reaches(trip, wait.RouteIndex, network), TimeSpan.FromMilliseconds(2));
    }

    private static void CheckFactsStay(Assignment before, Assignment trip, RoadNetwork network)
    {
        if (before.Past is not { HasLeft: true })
            return;

        int common = before.Trip.Nodes.Zip(trip.Trip.Nodes).TakeWhile(pair => pair.First == pair.Second).Count();
        int shown = Math.Min(before.ReachedIndex, common - 1);
        Assert.Equal(before.Departure, trip.Departure);
        Assert.Equal(
            before.Trip.Delays.Where(delay => delay.RouteIndex < shown), trip.Trip.Delays.Where(delay => delay.RouteIndex < shown));
        Assert.Equal(
            before.Trip.Waits.Where(wait => wait.RouteIndex < shown).Select(wait => (wait.Start, wait.End)),
            trip.Trip.Waits.Where(wait => wait.RouteIndex < shown).Select(wait => (wait.Start, wait.End)));
        if (before.HasArrived)
            Assert.Equal(before.Trip.Timeline, trip.Trip.Timeline);

        double[] usual = [.. network.RoadsAlong(trip.Trip.Nodes).Select(road => road.DurationSeconds)];
        HashSet<int> eased = [.. trip.Easing.Select(delay => delay.RouteIndex).Where(index => index > trip.ReachedIndex)];
        foreach (Delay delay in trip.Trip.Delays.Where(delay => eased.Contains(delay.RouteIndex)))
            Assert.True(delay.Duration.TotalSeconds <= (usual[delay.RouteIndex] / 9) + 0.01, $"{trip.TripId} eases off too far: {delay}");
    }
}
