using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using static VppWorker.Integration.Tests.Pins.PinnedWorker;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>
/// The database of a release 1.1 worker that was killed at 07:30 on 5 January 2099, with trucks on the road. Its trips are those of
/// <c>release-2/input</c>. The road runs from the port by the stops s1 to s11 to the city, with an hour and 80 km between each two.
/// </summary>
public sealed class ReleaseTwoTests
{
    [Fact]
    public async Task A_worker_carries_on_where_the_release_stopped()
    {
        await using PinnedWorker worker = await StartAsync(Release.Two, await Release.Two.RestoreAsync(), now: At(5, "07:32"));

        await worker.UnsentEventsAsync();
        await PlansWhatWasPendingAsync(worker);
        await HoldsUpTheNextLegAsync(worker);
        await AmendsAndCancelsLegsAsync(worker);
        await RemembersBatchesReportsAndVehiclesAsync(worker);
        await KeepsWhatWasDrivenAsync(worker);
        await KeepsTheDriversRestAsync(worker);
        await CancelsUnderWayAsync(worker);
        await AmendsWithItsPartnerAsync(worker);
        await PlansAheadAsync(worker);
        await worker.AssertBooksBalanceAsync();
        Assert.Empty(worker.Errors);
    }

    private static async Task PlansWhatWasPendingAsync(PinnedWorker worker)
    {
        PlatoonAssignment unplanned = await worker.AssignmentAsync("unplanned-1", revision: 1);
        PlatoonAssignment replanned = await worker.AssignmentAsync("replanning", revision: 3);
        PlatoonAssignment open = await worker.AssignmentAsync("open", revision: 1);
        await worker.SettleAsync();

        Assert.Equal(At(8, "08:10"), unplanned.Departure);
        Assert.Equal((At(7, "08:00"), false), (replanned.Departure, replanned.Replanning));
        Assert.Equal(["leads", "joins", "open"], Assert.Single(open.Platoons).Members.Select(member => member.TripId));
    }

    /// <summary>From s9 the vehicle drives empty for an hour, and then loads for 20 minutes.</summary>
    private static async Task HoldsUpTheNextLegAsync(PinnedWorker worker)
    {
        await ReportAsync(worker, "tours", "s9", At(5, "08:05"), "out");

        Assert.Equal(At(5, "08:05"), (await worker.AssignmentAsync("out", revision: 2)).Arrival);
        Assert.Equal(At(5, "09:25"), (await worker.AssignmentAsync("back", revision: 2)).Departure);
    }

    private static async Task AmendsAndCancelsLegsAsync(PinnedWorker worker)
    {
        TripRequest underWay = Trip("leg-1", "port", "s2", At(5, "06:00"), hours: 5) with { VehicleId = "truck-7", Sequence = 1 };
        TripRequest tomorrow = Trip("leg-3", "s6", "s8", At(6, "09:00"), hours: 5) with { VehicleId = "truck-7", Sequence = 3 };

        await worker.SendAsync("amend-legs", new { pool = "tours", trips = new[] { underWay, tomorrow } });
        await worker.RejectionAsync("leg-1", "already_departed");
        PlatoonAssignment amended = await worker.AssignmentAsync("leg-3", revision: 2);
        await worker.SendAsync("cancel-leg", new { pool = "tours", cancel = new[] { "leg-2" } });

        await worker.CancellationAsync("leg-2", revision: 3);
        Assert.Equal((At(6, "09:00"), At(6, "11:00")), (amended.Departure, amended.Arrival));
    }

    private static async Task RemembersBatchesReportsAndVehiclesAsync(PinnedWorker worker)
    {
        var overtaken = new TripReport { TripId = "runs-late", Node = "s6", At = At(5, "08:00") };
        TripRequest sameTruck = Trip("same-truck", "port", "s1", At(5, "08:00")) with { VehicleId = "truck-8" };

        await worker.Sandbox.Broker.PublishAsync(Release.Two.Input("*-amend.json").Replace("08:20", "08:21", StringComparison.Ordinal));
        await worker.SendAsync("overtaken", new { sentAt = At(5, "07:29"), reports = new[] { overtaken } });
        await worker.SendAsync("same-truck", new { pool = "tours", trips = new[] { sameTruck } });

        await worker.RejectionAsync("amend", "conflicting_repeat");
        await worker.RejectionAsync("runs-late", "superseded");
        await worker.RejectionAsync("same-truck", "vehicle_conflict");
    }

    /// <summary>The trip has waited six minutes at s1 for its partner, and now both lose ten more.</summary>
    private static async Task KeepsWhatWasDrivenAsync(PinnedWorker worker)
    {
        worker.AdvanceTo(At(5, "08:00"));

        await ReportAsync(worker, "default", "s2", At(5, "08:16"), "waits-at-stop", "starts-late");

        PlatoonAssignment before = LastRecorded("waits-at-stop"), after = await worker.AssignmentAsync("waits-at-stop", revision: 3);
        Assert.Equal((before.PlanId, before.BatchId, before.FleetId), (after.PlanId, after.BatchId, after.FleetId));
        Assert.Equal((before.Departure, At(5, "10:16")), (after.Departure, after.Arrival));
        Assert.Equal(before.Waits, after.Waits);
        Assert.Equal([new DelayDocument(1, 600)], after.Delays);
        Assert.Equal(before.MoneySaved, after.MoneySaved);
    }

    /// <summary>The trip has lost ten minutes on its first edge, and has ten hours of driving ahead.</summary>
    private static async Task KeepsTheDriversRestAsync(PinnedWorker worker)
    {
        await ReportAsync(worker, "long", "s2", At(5, "08:15"), "long-leads", "long-follows");

        PlatoonAssignment after = await worker.AssignmentAsync("long-leads", revision: 3);
        Assert.Equal(LastRecorded("long-leads").Nodes, after.Nodes);
        Assert.Equal([new DelayDocument(0, 600), new DelayDocument(1, 300)], after.Delays);
        Assert.Contains(after.Waits, wait => wait is { Reason: "rest", Seconds: >= 11 * 3600 });
        Assert.Equal("long-follows", after.Platoons[^1].Members[1].TripId);
    }

    /// <summary>The follower drops out between s1 and s2. What the two have driven together stays.</summary>
    private static async Task CancelsUnderWayAsync(PinnedWorker worker)
    {
        await worker.SendAsync("cancel-mate", new { pool = "tours", cancel = new[] { "mate" } });

        await worker.CancellationAsync("mate", revision: 3);
        PlatoonAssignment before = LastRecorded("leg-1"), after = await worker.AssignmentAsync("leg-1", revision: 3);
        Assert.Equal((before.Departure, before.Arrival), (after.Departure, after.Arrival));
        Assert.Equal(before.Delays, after.Delays);
        AssignedPlatoon driven = Assert.Single(after.Platoons);
        Assert.Equal(("port", "s1"), (driven.Join.Node, driven.Leave.Node));
    }

    private static async Task AmendsWithItsPartnerAsync(PinnedWorker worker)
    {
        await worker.SendAsync("amend-again", new { trips = new[] { Trip("amended", "s8", "s5", At(6, "08:30"), hours: 5) } });

        Assert.Equal(At(6, "08:30"), (await worker.AssignmentAsync("amended", revision: 3)).Departure);
        Assert.Equal(At(6, "08:30"), (await worker.AssignmentAsync("waits-for-amended", revision: 3)).Departure);
    }

    /// <summary>The release has noted when the next morning's trips are to be planned again.</summary>
    private static async Task PlansAheadAsync(PinnedWorker worker)
    {
        int plans = worker.Events.OfType(EventTypes.PlanCompleted).Count;

        worker.AdvanceTo(At(6, "07:30"));

        await worker.SettleAsync();
        Assert.Contains(worker.Events.OfType(EventTypes.PlanCompleted).Skip(plans), plan => plan.As<PlanCompleted>().TripCount >= 5);
    }

    private static Task ReportAsync(PinnedWorker worker, string pool, string node, DateTimeOffset at, params string[] tripIds) =>
        worker.SendAsync(
            $"report-{tripIds[0]}", new { pool, reports = tripIds.Select(id => new TripReport { TripId = id, Node = node, At = at }) });

    private static PlatoonAssignment LastRecorded(string tripId) =>
        Release.Two.Events.Last(sent => (string?)sent["tripId"] == tripId).Deserialize<PlatoonAssignment>(ContractJson.Options)!;
}
