using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Live;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>A worker of this checkout with a release's settings, on a clock that the test moves. It closes each window at once.</summary>
internal sealed class PinnedWorker(Release release, LiveSystem live) : IAsyncDisposable
{
    public Sandbox Sandbox => live.Sandbox;

    public EventCollector Events => live.Events;

    public IEnumerable<string> Errors => live.Errors;

    /// <summary>The worker owns the sandbox from then on.</summary>
    public static async Task<PinnedWorker> StartAsync(Release release, Sandbox sandbox, DateTimeOffset? now = null)
    {
        sandbox.Settings["Planning:Preset"] = release.Preset;
        sandbox.Settings["Window:MaxSeconds"] = "0";
        var live = new LiveSystem(sandbox, await sandbox.CollectEventsAsync());
        var worker = new PinnedWorker(release, live);
        worker.AdvanceTo(now ?? live.Clock.GetUtcNow());
        await live.AddWorkerAsync();
        return worker;
    }

    /// <summary>The trips of the recordings are in January 2099.</summary>
    public static DateTimeOffset At(int day, string time) =>
        DateTimeOffset.Parse($"2099-01-0{day}T{time}Z", CultureInfo.InvariantCulture);

    /// <summary>A trip with two hours from its earliest departure to its deadline, unless told otherwise.</summary>
    public static TripRequest Trip(string tripId, string from, string to, DateTimeOffset earliest, int hours = 2) => new()
    {
        TripId = tripId,
        Origin = new Location { Node = from },
        Destination = new Location { Node = to },
        EarliestDeparture = earliest,
        LatestArrival = earliest.AddHours(hours),
    };

    /// <summary>A time that has passed leaves the clock as it is.</summary>
    public void AdvanceTo(DateTimeOffset time)
    {
        if (time > live.Clock.GetUtcNow())
            live.Clock.SetUtcNow(time);
    }

    /// <param name="batchId">The batch's id.</param>
    /// <param name="content">Its other fields, but for the network.</param>
    public Task SendAsync(string batchId, object content)
    {
        JsonNode batch = JsonSerializer.SerializeToNode(content, JsonSerializerOptions.Web)!;
        batch["batchId"] = batchId;
        batch["network"] = release.Network;
        return Sandbox.Broker.PublishAsync(batch.ToJsonString());
    }

    /// <summary>Waits until nothing is due, and every stored event has come.</summary>
    public async Task SettleAsync()
    {
        await live.UntilAsync(
            "NOT EXISTS (SELECT FROM windows WHERE planned_at IS NULL) AND NOT EXISTS (SELECT FROM trips WHERE review_at <= $1)",
            live.Clock.GetUtcNow());
        List<string> stored = await Sandbox.QueryAsync<string>(
            "SELECT message_id::text FROM outbox WHERE routing_key <> '' ORDER BY id DESC LIMIT 1");
        await Events.WaitForAsync(sent => stored.Contains(sent["eventId"]!), stored.Count);
    }

    public async Task<PlatoonAssignment> AssignmentAsync(string tripId, int revision)
    {
        List<ReceivedEvent> found = await Events.WaitForAsync(sent =>
            sent.RoutingKey == EventTypes.PlatoonAssignment && sent["tripId"] == tripId && sent["revision"] == $"{revision}");
        return found.Single().As<PlatoonAssignment>();
    }

    public Task CancellationAsync(string tripId, int revision) => Events.WaitForAsync(sent =>
        sent.RoutingKey == EventTypes.TripCancelled && sent["tripId"] == tripId && sent["revision"] == $"{revision}");

    /// <param name="id">Of the trip, or of a batch that is refused whole.</param>
    /// <param name="code">Why.</param>
    public Task RejectionAsync(string id, string code) =>
        Events.WaitForAsync(sent => (sent["tripId"] ?? sent["batchId"]) == id && sent["code"] == code);

    /// <summary>Waits for the event with the recorded one's id, which must be just the same.</summary>
    public async Task RepeatOfAsync(JsonNode recorded)
    {
        List<ReceivedEvent> found = await Events.WaitForAsync(sent => sent["eventId"] == (string?)recorded["eventId"]);
        JsonPromise.AssertKept(recorded, JsonNode.Parse(found[0].Body));
    }

    public async Task UnsentEventsAsync()
    {
        foreach (JsonNode? unsent in release.Recorded("unsent-events.json").AsArray())
            await RepeatOfAsync(unsent!);
    }

    public async Task AssertBooksBalanceAsync() =>
        Assert.Equal(0, await Sandbox.ScalarAsync<double>("SELECT sum(share - cost) FROM current_assignments"), tolerance: 0.01);

    public ValueTask DisposeAsync() => live.DisposeAsync();
}
