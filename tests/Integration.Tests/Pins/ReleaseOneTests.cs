using System.Text.Json.Nodes;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using static VppWorker.Integration.Tests.Pins.PinnedWorker;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>
/// The database of a release 1.0 worker that was killed at work. Its trips are those of <c>release-1/input</c>; each group that platoons
/// together has a day of January 2099 to itself. From west to east is 140 km, and a follower saves a tenth.
/// </summary>
public sealed class ReleaseOneTests
{
    [Fact]
    public async Task A_worker_carries_on_where_the_release_stopped()
    {
        await using PinnedWorker worker = await StartAsync(Release.One, await Release.One.RestoreAsync());

        await worker.UnsentEventsAsync();
        await PlansBothWindowsAsync(worker);
        await JoinsAsync(worker);
        await AmendsAsync(worker);
        await CancelsAndRepairsAsync(worker);
        await RemembersBatchesCancellationsAndVehiclesAsync(worker);
        await RepublishesAsync(worker);
        await worker.AssertBooksBalanceAsync();
        Assert.Equal(
            ["amended", "detours", "joins", "leads", "newcomer", "open", "replanning", "unplanned-1", "unplanned-2", "waits-for-amended",
                "waits-for-partner"],
            await worker.Sandbox.QueryAsync<string>("SELECT trip_id FROM current_assignments WHERE pool = 'default' ORDER BY trip_id"));
    }

    private static async Task PlansBothWindowsAsync(PinnedWorker worker)
    {
        PlatoonAssignment unplanned = await worker.AssignmentAsync("unplanned-1", revision: 1);
        PlatoonAssignment replanned = await worker.AssignmentAsync("replanning", revision: 3);
        PlatoonAssignment open = await worker.AssignmentAsync("open", revision: 1);

        Assert.Equal(At(5, "08:10"), unplanned.Departure);
        Assert.Equal(133_000, unplanned.Share);
        Assert.Equal(At(4, "08:00"), replanned.Departure);
        Assert.False(replanned.Replanning);
        Assert.Equal(["detours", "leads", "joins", "open"], Assert.Single(open.Platoons).Members.Select(member => member.TripId));
    }

    private static async Task JoinsAsync(PinnedWorker worker)
    {
        await worker.SendAsync("newcomer", new { trips = new[] { Trip("newcomer", "fork", "east", At(1, "09:00")) } });

        PlatoonAssignment newcomer = await worker.AssignmentAsync("newcomer", revision: 1);
        await worker.AssignmentAsync("detours", revision: 4);

        Assert.Equal(At(1, "09:35"), newcomer.Departure);
        Assert.Equal(18_000, newcomer.Cost);
        JsonNode published = Release.One.Events.Last(sent => (string?)sent["tripId"] == "detours");
        published.AsObject().Remove("platoons");
        ReceivedEvent joined = worker.Events.All.Single(sent => sent["tripId"] == "detours" && sent["revision"] == "4");
        JsonPromise.AssertKept(published, JsonNode.Parse(joined.Body), "eventId", "occurredAt", "revision");
    }

    private static async Task AmendsAsync(PinnedWorker worker)
    {
        await worker.SendAsync("amend-again", new { trips = new[] { Trip("amended", "west", "east", At(2, "08:40")) } });

        PlatoonAssignment amended = await worker.AssignmentAsync("amended", revision: 3);
        PlatoonAssignment partner = await worker.AssignmentAsync("waits-for-amended", revision: 3);

        Assert.Equal(At(2, "08:40"), amended.Departure);
        Assert.Equal(At(2, "08:40"), partner.Departure);
        Assert.Equal(266_000, amended.Cost + partner.Cost);
    }

    private static async Task CancelsAndRepairsAsync(PinnedWorker worker)
    {
        await worker.SendAsync("cancel-again", new { cancel = new[] { "partner" } });

        await worker.CancellationAsync("partner", revision: 3);
        PlatoonAssignment repaired = await worker.AssignmentAsync("waits-for-partner", revision: 4);

        Assert.Equal(At(3, "08:00"), repaired.Departure);
        Assert.Equal(140_000, repaired.Share);
        Assert.Empty(repaired.Platoons);
    }

    private static async Task RemembersBatchesCancellationsAndVehiclesAsync(PinnedWorker worker)
    {
        await worker.Sandbox.Broker.PublishAsync(Release.One.Input("03-amend.json").Replace("08:25", "08:26", StringComparison.Ordinal));
        await worker.SendAsync("overtaken", new
        {
            sentAt = "2026-01-01T00:00:00Z",
            trips = new[] { Trip("never-seen", "west", "east", At(6, "08:00")) },
        });
        TripRequest sameTruck = Trip("same-truck", "west", "east", At(1, "07:30")) with { VehicleId = "truck-1" };
        await worker.SendAsync("same-truck", new { trips = new[] { sameTruck } });

        await worker.RejectionAsync("amend", "conflicting_repeat");
        await worker.RejectionAsync("never-seen", "superseded");
        await worker.RejectionAsync("same-truck", "vehicle_conflict");
    }

    /// <summary>Nothing has touched the other pool, so its event is made from what release 1 stored.</summary>
    private static async Task RepublishesAsync(PinnedWorker worker)
    {
        JsonNode original = Release.One.Events.First(sent => (string?)sent["batchId"] == "other-pool");

        (await worker.Sandbox.RunAsync("republish", "--pool", (string)original["pool"]!)).EnsureSuccess();

        await worker.RepeatOfAsync(original);
    }
}
