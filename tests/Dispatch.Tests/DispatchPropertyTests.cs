using System.Globalization;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class DispatchPropertyTests
{
    /// <summary>Set <c>VPP_DISPATCH_SEEDS</c> for a longer run.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("VPP_DISPATCH_SEEDS") ?? "4", CultureInfo.InvariantCulture))];

    /// <summary>The clock runs on, so trips are hit in every state. The desk checks the whole pool after each change.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_highest_revisions_always_form_one_valid_plan(int seed)
    {
        var random = new Random(seed);
        var requests = new RandomRequests(random) { WithVehicles = true };
        var desk = new Desk(Grid, new PlanningOptions { Eta = seed % 2 == 0 ? 0.6 : 0.9, MaxPlatoonSize = 2 + (seed % 3), Effort = 0.05 });
        Dictionary<string, Message> sent = [];
        for (int step = 0; step < 80; step++)
        {
            Message batch = requests.Next(desk.Now, minutes: 6);
            sent[batch.BatchId] = batch;
            await desk.SendAsync(batch);
            if (random.Next(3) == 0)
                desk.DuringSolves.Enqueue(Cancel([.. requests.Pick(2)]));
            await desk.AdvanceToAsync(desk.Now.AddSeconds(random.Next(25)));
        }

        await desk.AdvanceToAsync(desk.Now.AddMinutes(1));

        desk.Checker.CheckHistory(desk.Seen.History);
        foreach (SeenTrip trip in desk.Seen.History)
            desk.Checker.CheckAgainst(trip, sent[trip.BatchId].Trips.Single(booking => booking.Trip.Id == trip.TripId).Trip);
        HashSet<string> answered =
            [.. desk.Seen.Assigned.Keys, .. desk.Seen.Cancelled.Keys, .. desk.Seen.Rejections.Select(rejection => rejection.TripId)];
        Assert.Subset(answered, sent.Values.SelectMany(batch => batch.Trips).Select(booking => booking.Trip.Id).ToHashSet());
        Assert.DoesNotContain(desk.Seen.Assigned.Values, trip => trip.Replanning);
        Assert.Contains(desk.Seen.History, trip => trip.Replanning);
    }
}
