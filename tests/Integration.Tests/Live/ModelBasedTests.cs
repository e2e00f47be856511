using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Persistence.Plans;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class ModelBasedTests
{
    /// <summary>The model: of all that is sent about a trip the latest <c>sentAt</c> stands, and a cancellation wins a tie.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Two_workers_under_random_requests_end_with_one_valid_plan_of_the_latest_versions(int seed)
    {
        var options = new PlanOptions { Eta = 0.7, MaxPlatoonSize = 3 };
        await using LiveSystem live = await LiveSystem.StartAsync(
            Grid, "Planning:Eta=0.7", "Planning:MaxPlatoonSize=3", "Planning:Effort=0.05", "Window:MaxTrips=12",
            $"Cache:AssignmentMegabytes={seed - 1}");
        await live.AddWorkerAsync();
        var random = new Random(seed);
        var requests = new RandomRequests(random);
        List<TripBatch> batches = [.. Enumerable.Range(0, 100)
            .Select(i => requests.Next(At(60).AddSeconds(6 * i), minutes: 6).ToBatch() with { SentAt = Start.AddSeconds(i) })];

        // Each batch is sent once or twice, and up to six places out of order.
        foreach ((TripBatch batch, _) in batches.Index()
            .SelectMany(each => Enumerable.Range(0, random.Next(1, 3)).Select(_ => (Batch: each.Item, Place: each.Index + random.Next(7))))
            .OrderBy(each => each.Place).ToList())
        {
            await live.Sandbox.Broker.PublishAsync(batch);
            live.Clock.Advance(TimeSpan.FromSeconds(random.Next(8)));
            if (random.Next(12) == 0)
                await live.SettleAsync();
        }

        await live.UntilAsync("(SELECT count(*) FROM batches) = $1", batches.Count);
        Subscriber seen = await live.PlanAsync(Batch());

        var checker = new EventChecker(Grid, options);
        checker.Check(seen, live.Clock.GetUtcNow());
        checker.CheckHistory(seen);
        Dictionary<string, (string BatchId, TripRequest Trip)> expected = LatestVersions(batches);
        Assert.Equal(expected.Select(trip => (trip.Key, trip.Value.BatchId))
            .Order(), seen.Assigned.Select(trip => (trip.Key, trip.Value.BatchId)).Order());
        Assert.Equal(batches.SelectMany(batch => batch.Cancel).Except(expected.Keys).Order(), seen.Cancelled.Keys.Order());
        Assert.All(seen.Assigned.Values, trip => checker.CheckAgainst(trip, expected[trip.TripId].Trip));
        Assert.All(seen.Rejections, rejection => Assert.Equal("superseded", rejection.Code));
        Assert.DoesNotContain(seen.Assigned.Values, trip => trip.Replanning);
        Assert.Contains(seen.History, trip => trip.Replanning);
        seen = await DriveWithReportsAsync(live, checker, random);
        Assert.Empty(live.Errors);
        await AssertViewsAgreeAsync(live, seen);
        await AssertPlansReplayAsync(live);
    }

    /// <summary>The trips leave and report. Each round's batches race each other, and some come twice.</summary>
    private static async Task<Subscriber> DriveWithReportsAsync(LiveSystem live, EventChecker checker, Random random)
    {
        var reports = new RandomReports(random, Grid, mostLate: TimeSpan.FromMinutes(4));
        Subscriber seen = await live.SettleAsync();
        for (int minute = 60; minute < 80; minute += 3)
        {
            live.Clock.SetUtcNow(At(minute));
            seen = await live.SettleAsync();
            List<Report> round = reports.Next(seen.Assigned.Values.Select(EventChecker.See), At(minute), count: 8);
            List<Message> messages = [.. round.Chunk(2).Select(pair => new Message([], []) { Reports = pair })];
            messages.ForEach(checker.Hear);
            await Task.WhenAll(messages.Concat(messages.Take(1)).Select(message => live.SendAsync(message.ToBatch())));
            seen = await live.SettleAsync();
            checker.Check(seen, At(minute));
        }

        checker.CheckHistory(seen);
        Assert.Contains(seen.Assigned.Values, trip => trip.Delays.Count > 0);
        return seen;
    }

    private static Dictionary<string, (string BatchId, TripRequest Trip)> LatestVersions(List<TripBatch> inOrderOfSending)
    {
        Dictionary<string, (string, TripRequest)> latest = [];
        foreach (TripBatch batch in inOrderOfSending)
        {
            foreach (TripRequest trip in batch.Trips)
                latest[trip.TripId] = (batch.BatchId, trip);
            foreach (string tripId in batch.Cancel)
                latest.Remove(tripId);
        }

        return latest;
    }

    private static async Task AssertViewsAgreeAsync(LiveSystem live, Subscriber seen)
    {
        Assert.Equal(
            seen.Assigned.Values.Select(trip => (trip.TripId, trip.Revision, trip.Share, trip.Nodes.Count)).Order(),
            (await live.Sandbox.QueryAsync(
                "SELECT trip_id, revision, share, ST_NPoints(geom) FROM current_assignments",
                row => (row.GetString(0), row.GetInt32(1), row.GetDouble(2), row.GetInt32(3)))).Order());
        Assert.Equal(
            seen.Assigned.Values.SelectMany(trip => trip.Platoons).Select(platoon => (platoon.PlatoonId, platoon.Members[0].TripId))
                .Distinct().Order(),
            (await live.Sandbox.QueryAsync("SELECT platoon_id, leader FROM platoon_stretches",
                row => (row.GetString(0), row.GetString(1)))).Order());
        Assert.Equal(
            seen.Assigned.Values.Sum(trip => trip.SoloCost - trip.Cost),
            await live.Sandbox.ScalarAsync<double>("SELECT saving FROM savings_per_day WHERE day = '2030-01-07'"),
            0.01);
    }

    internal static async Task AssertPlansReplayAsync(LiveSystem live)
    {
        foreach (Guid id in await live.Sandbox.QueryAsync<Guid>("SELECT id FROM plans"))
        {
            StoredPlan plan = (await live.Database.FindPlanAsync(id, CancellationToken.None))!;
            Assert.True((await live.ReplayAsync(plan)).Matches, $"plan {id}");
        }
    }
}
