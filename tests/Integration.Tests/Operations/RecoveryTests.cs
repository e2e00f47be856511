using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>The steps under "Backup" in <c>docs/operations.md</c>, each as it is written there.</summary>
public sealed class RecoveryTests
{
    private readonly SampleLoad load = new(1);

    [Fact]
    public async Task After_the_broker_is_reset_resending_and_republishing_answer_every_trip()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        ChildProcess worker = await StartAsync(sandbox);
        await SampleLoad.ImportAsync(sandbox);
        EventCollector before = await sandbox.CollectEventsAsync();
        TripRequest lost = load.Trip() with { Origin = new Location { Node = "Atlantis" } };
        TripRequest mended = load.Trip();
        TripBatch first = load.Batch(0) with { Trips = [load.Trip(), lost, mended with { Origin = lost.Origin }], Cancel = ["unheard-of"] };
        TripBatch second = load.Batch(0) with { Trips = [mended] };
        await PlanAsync(sandbox, before, first, second);
        List<ReceivedEvent> answers = [.. before.All.Where(received => received["tripId"] is not null)];

        await sandbox.Servers.AdministerBrokerAsync(HttpMethod.Delete, $"vhosts/{sandbox.Name}");
        await sandbox.CreateVirtualHostAsync();
        EventCollector after = await sandbox.CollectEventsAsync();
        await sandbox.Broker.PublishOnceRoutedAsync(first);
        await sandbox.Broker.PublishOnceRoutedAsync(second);
        Assert.Contains("Put 4 events", (await sandbox.RunAsync("republish")).EnsureSuccess().Error);

        // The very same events, but for the rejection of the trip that has since been mended.
        List<ReceivedEvent> again = await after.WaitForAsync(received => received["tripId"] is not null, 4);
        Assert.All(again, copy => Assert.Equal(answers.Single(answer => answer["eventId"] == copy["eventId"]).Body, copy.Body));
        Assert.Equal(lost.TripId, Assert.Single(after.OfType(EventTypes.TripRejected))["tripId"]);
        TripCancelled unknown = Assert.Single(after.OfType(EventTypes.TripCancelled)).As<TripCancelled>();
        Assert.True(unknown.TripUnknown);
        Assert.Contains("No trip of this id was known in pool 'default'", unknown.Message);
        Assert.False(worker.HasExited);
    }

    [Fact]
    public async Task After_a_restore_a_subscriber_that_keeps_the_highest_revision_ends_up_right()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        ChildProcess worker = await StartAsync(sandbox);
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();
        TripBatch early = load.Batch(3);
        TripBatch late = load.Batch(1);
        (TripRequest cancelledLater, TripRequest changedAndNotResent) = (early.Trips[0], early.Trips[1]);
        await PlanAsync(sandbox, events, early);
        string dump = $"/tmp/{sandbox.Name}.dump";
        await sandbox.Servers.RunPostgresClientAsync("pg_dump", "--format=custom", $"--file={dump}", sandbox.Name);

        // What the backup lacks: higher revisions of its own trips, and a trip that it has never heard of.
        TripRequest[] changed = [cancelledLater, changedAndNotResent, late.Trips[0]];
        await PlanAsync(sandbox, events, late, Delayed(changed, hours: 1), Delayed(changed, hours: 2));

        (await worker.TerminateAsync()).EnsureSuccess();
        await sandbox.Servers.RunPostgresClientAsync("dropdb", "--force", sandbox.Name);
        await sandbox.Servers.RunPostgresClientAsync("pg_restore", "--create", "--exit-on-error", "--dbname=postgres", dump);
        File.Delete(dump);
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        (await sandbox.RunAsync("republish", "--after-restore")).EnsureSuccess();
        await StartAsync(sandbox);
        await PlanAsync(sandbox, events, late, load.Batch(0) with { Cancel = [cancelledLater.TripId] });

        var subscriber = new Subscriber();
        events.All.ForEach(received => subscriber.Take(received.RoutingKey, received.Body));
        Assert.Equal([cancelledLater.TripId], subscriber.Cancelled.Keys);
        Assert.Equal(
            await sandbox.QueryAsync(
                "SELECT trip_id, revision, departure FROM current_assignments ORDER BY trip_id",
                row => (row.GetString(0), row.GetInt32(1), row.GetFieldValue<DateTimeOffset?>(2))),
            subscriber.Assigned.Values.OrderBy(trip => trip.TripId).Select(trip => (trip.TripId, trip.Revision, trip.Departure)));
        Assert.Equal(3, subscriber.Assigned.Count);
    }

    private static Task<ChildProcess> StartAsync(Sandbox sandbox)
    {
        sandbox.Settings["Window:MaxSeconds"] = "0";
        return sandbox.StartWorkerAsync();
    }

    /// <summary>Sends each batch, and waits until all that comes of it has arrived.</summary>
    private static async Task PlanAsync(Sandbox sandbox, EventCollector events, params TripBatch[] batches)
    {
        const string Done =
            "SELECT EXISTS (SELECT FROM batches WHERE batch_id = $1) AND NOT EXISTS (SELECT FROM windows WHERE planned_at IS NULL)";
        foreach (TripBatch batch in batches)
        {
            await sandbox.Broker.PublishAsync(batch);
            await Eventually.TrueAsync(() => sandbox.ScalarAsync<bool>(Done, batch.BatchId), () => $"the plan of {batch.BatchId}");
        }

        List<string> written = await sandbox.QueryAsync<string>("SELECT message_id::text FROM outbox WHERE routing_key <> ''");
        await Eventually.TrueAsync(() => !written.Except(events.All.Select(each => each["eventId"])).Any(), () => $"all events: {events}");
    }

    private TripBatch Delayed(TripRequest[] trips, int hours) =>
        load.Batch(0) with { Trips = [.. trips.Select(trip => trip with { EarliestDeparture = trip.EarliestDeparture?.AddHours(hours) })] };
}
