using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>
/// The database of a release 1 worker that was killed at work. Its trips are those of <c>release-1/input</c>; each group that platoons
/// together has a day of January 2099 to itself. From west to east is 140 km, and a follower saves a tenth.
/// </summary>
public sealed class StoredDataTests
{
    [Fact]
    public async Task After_migrating_the_plans_and_the_views_are_as_they_were()
    {
        await using Sandbox sandbox = await ReleaseOne.RestoreAsync();

        (await sandbox.RunAsync("migrate")).EnsureSuccess();

        foreach ((string command, JsonNode? answer) in ReleaseOne.Recorded("commands.json").AsObject())
            JsonPromise.AssertKept(answer, JsonNode.Parse((await sandbox.RunAsync(command.Split(' '))).EnsureSuccess().Output));
        foreach ((string query, JsonNode? answer) in ReleaseOne.Recorded("views.json").AsObject())
            JsonPromise.AssertKept(answer, JsonNode.Parse(await sandbox.ScalarAsync<string>($"SET TIME ZONE 'UTC'; {query}")));
    }

    [Fact]
    public async Task Stored_plans_and_batches_can_be_replayed()
    {
        await using Sandbox sandbox = await ReleaseOne.RestoreAsync();
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        JsonNode joining = ReleaseOne.Recorded("commands.json")["plans --json"]![1]!;

        ProcessResult plan = (await sandbox.RunAsync("replay", "--plan", (string)joining["planId"]!)).EnsureSuccess();
        ProcessResult batch = (await sandbox.RunAsync("replay", "--batch", "join", "--out", "-")).EnsureSuccess();

        // Its one trip follows published ones for all of its 100 km, so the revisions that it could join were read as well.
        Assert.Equal(90_000, (double)JsonNode.Parse(plan.Output)!["cost"]!);
        JsonNode replayed = JsonNode.Parse(batch.Output)!["trips"]!.AsArray().Single(trip => (string?)trip!["tripId"] == "joins")!;
        Assert.Equal(90_000, (double)replayed["cost"]!);
    }

    [Fact]
    public async Task A_worker_carries_on_where_release_1_stopped()
    {
        await using Sandbox sandbox = await ReleaseOne.RestoreAsync();
        sandbox.Settings["Window:MaxSeconds"] = "0.1";
        EventCollector events = await sandbox.CollectEventsAsync();

        await sandbox.StartWorkerAsync();

        await SendsTheOutboxAsync(events);
        await PlansBothWindowsAsync(events);
        await JoinsAsync(sandbox, events);
        await AmendsAsync(sandbox, events);
        await CancelsAndRepairsAsync(sandbox, events);
        await RemembersBatchesCancellationsAndVehiclesAsync(sandbox, events);
        await RepublishesAsync(sandbox, events);
        Assert.Equal(0, await sandbox.ScalarAsync<double>("SELECT sum(share - cost) FROM current_assignments"), tolerance: 0.01);
        Assert.Equal(
            ["amended", "detours", "joins", "leads", "newcomer", "open", "replanning", "unplanned-1", "unplanned-2", "waits-for-amended",
                "waits-for-partner"],
            await sandbox.QueryAsync<string>("SELECT trip_id FROM current_assignments WHERE pool = 'default' ORDER BY trip_id"));
    }

    private static async Task SendsTheOutboxAsync(EventCollector events)
    {
        foreach (JsonNode? unsent in ReleaseOne.Recorded("unsent-events.json").AsArray())
            JsonPromise.AssertKept(unsent, await EventLikeAsync(events, unsent!));
    }

    private static async Task PlansBothWindowsAsync(EventCollector events)
    {
        PlatoonAssignment unplanned = await AssignmentAsync(events, "unplanned-1", revision: 1);
        PlatoonAssignment replanned = await AssignmentAsync(events, "replanning", revision: 3);
        PlatoonAssignment open = await AssignmentAsync(events, "open", revision: 1);

        Assert.Equal(At(5, "08:10"), unplanned.Departure);
        Assert.Equal(133_000, unplanned.Share);
        Assert.Equal(At(4, "08:00"), replanned.Departure);
        Assert.False(replanned.Replanning);
        Assert.Equal(["detours", "leads", "joins", "open"], Assert.Single(open.Platoons).Members.Select(member => member.TripId));
    }

    private static async Task JoinsAsync(Sandbox sandbox, EventCollector events)
    {
        await SendAsync(sandbox, "newcomer", new { trips = new[] { Trip("newcomer", "fork", "east", At(1, "09:00")) } });

        PlatoonAssignment newcomer = await AssignmentAsync(events, "newcomer", revision: 1);
        await AssignmentAsync(events, "detours", revision: 4);

        Assert.Equal(At(1, "09:35"), newcomer.Departure);
        Assert.Equal(18_000, newcomer.Cost);
        JsonNode published = RecordedEvents().Last(sent => (string?)sent["tripId"] == "detours");
        published.AsObject().Remove("platoons");
        ReceivedEvent joined = events.All.Single(sent => sent["tripId"] == "detours" && sent["revision"] == "4");
        JsonPromise.AssertKept(published, JsonNode.Parse(joined.Body), "eventId", "occurredAt", "revision");
    }

    private static async Task AmendsAsync(Sandbox sandbox, EventCollector events)
    {
        await SendAsync(sandbox, "amend-again", new { trips = new[] { Trip("amended", "west", "east", At(2, "08:40")) } });

        PlatoonAssignment amended = await AssignmentAsync(events, "amended", revision: 3);
        PlatoonAssignment partner = await AssignmentAsync(events, "waits-for-amended", revision: 3);

        Assert.Equal(At(2, "08:40"), amended.Departure);
        Assert.Equal(At(2, "08:40"), partner.Departure);
        Assert.Equal(266_000, amended.Cost + partner.Cost);
    }

    private static async Task CancelsAndRepairsAsync(Sandbox sandbox, EventCollector events)
    {
        await SendAsync(sandbox, "cancel-again", new { cancel = new[] { "partner" } });

        await events.WaitForAsync(sent =>
            sent.RoutingKey == EventTypes.TripCancelled && sent["tripId"] == "partner" && sent["revision"] == "3");
        PlatoonAssignment repaired = await AssignmentAsync(events, "waits-for-partner", revision: 4);

        Assert.Equal(At(3, "08:00"), repaired.Departure);
        Assert.Equal(140_000, repaired.Share);
        Assert.Empty(repaired.Platoons);
    }

    private static async Task RemembersBatchesCancellationsAndVehiclesAsync(Sandbox sandbox, EventCollector events)
    {
        await sandbox.Broker.PublishAsync(ReleaseOne.Input("03-amend.json").Replace("08:25", "08:26", StringComparison.Ordinal));
        await SendAsync(sandbox, "overtaken", new
        {
            sentAt = "2026-01-01T00:00:00Z",
            trips = new[] { Trip("never-seen", "west", "east", At(6, "08:00")) },
        });
        await SendAsync(sandbox, "same-truck", new { trips = new[] { Trip("same-truck", "west", "east", At(1, "07:30"), "truck-1") } });

        await events.WaitForAsync(sent => sent["batchId"] == "amend" && sent["code"] == "conflicting_repeat");
        await events.WaitForAsync(sent => sent["tripId"] == "never-seen" && sent["code"] == "superseded");
        await events.WaitForAsync(sent => sent["tripId"] == "same-truck" && sent["code"] == "vehicle_conflict");
    }

    /// <summary>Nothing has touched the other pool, so its event is made from what release 1 stored.</summary>
    private static async Task RepublishesAsync(Sandbox sandbox, EventCollector events)
    {
        JsonNode original = RecordedEvents().First(sent => (string?)sent["batchId"] == "other-pool");

        (await sandbox.RunAsync("republish", "--pool", (string)original["pool"]!)).EnsureSuccess();

        JsonPromise.AssertKept(original, await EventLikeAsync(events, original));
    }

    private static IEnumerable<JsonNode> RecordedEvents() =>
        ReleaseOne.Recorded("events.json").AsObject().SelectMany(batch => batch.Value!.AsArray())!;

    private static async Task<JsonNode?> EventLikeAsync(EventCollector events, JsonNode recorded) =>
        JsonNode.Parse((await events.WaitForAsync(sent => sent["eventId"] == (string?)recorded["eventId"]))[0].Body);

    private static async Task<PlatoonAssignment> AssignmentAsync(EventCollector events, string tripId, int revision)
    {
        List<ReceivedEvent> found = await events.WaitForAsync(sent =>
            sent.RoutingKey == EventTypes.PlatoonAssignment && sent["tripId"] == tripId && sent["revision"] == $"{revision}");
        return found.Single().As<PlatoonAssignment>();
    }

    private static Task SendAsync(Sandbox sandbox, string batchId, object content)
    {
        JsonNode batch = JsonSerializer.SerializeToNode(content)!;
        batch["batchId"] = batchId;
        batch["network"] = "valley";
        return sandbox.Broker.PublishAsync(batch.ToJsonString());
    }

    private static object Trip(string tripId, string from, string to, DateTimeOffset earliest, string? vehicleId = null) => new
    {
        tripId,
        vehicleId,
        origin = new { node = from },
        destination = new { node = to },
        earliestDeparture = earliest,
        latestArrival = earliest.AddHours(2),
    };

    private static DateTimeOffset At(int day, string time) =>
        DateTimeOffset.Parse($"2099-01-0{day}T{time}Z", CultureInfo.InvariantCulture);
}
