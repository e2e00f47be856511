using System.Data.Common;
using System.Net;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence;

namespace VppWorker.Integration.Tests.Faults;

[Collection(nameof(OwnServers))]
public sealed class OutageTests(OwnServers servers)
{
    private readonly SampleLoad load = new(1);

    [Fact]
    public async Task A_worker_waits_for_servers_that_are_not_up_yet_and_stays_live_while_they_are_away()
    {
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        var probe = new HealthProbe(sandbox);
        await sandbox.Servers.StopAsync(Service.Postgres);
        await sandbox.Servers.StopAsync(Service.RabbitMq);

        ChildProcess worker = sandbox.Start("run");
        await worker.WaitForLogAsync("Waiting to start. The database is not answering");
        await worker.WaitForLogAsync("Waiting to start. Cannot use the broker");
        Assert.Equal((HttpStatusCode.OK, """{"status":"live"}"""), await probe.AskAsync("live"));
        Assert.Equal((HttpStatusCode.ServiceUnavailable, """{"status":"starting"}"""), await probe.AskAsync("ready"));
        Assert.Equal(0, (await worker.TerminateAsync()).ExitCode);

        worker = sandbox.Start("run");
        await worker.WaitForLogAsync("Waiting to start");
        await sandbox.Servers.StartAsync(Service.RabbitMq);
        await sandbox.Servers.StartAsync(Service.Postgres);
        await probe.ReadyAsync();

        await sandbox.Servers.KillAsync(Service.RabbitMq);
        await probe.UnreadyAsync("broker", "Cannot use the broker");
        Assert.Equal(HttpStatusCode.OK, (await probe.AskAsync("live")).Status);
        ProcessResult status = await sandbox.RunAsync("status");
        Assert.Equal(1, status.ExitCode);
        Assert.Contains("Open windows: none", status.Output);
        Assert.Contains("Cannot use the broker", status.Error);

        await sandbox.Servers.StartAsync(Service.RabbitMq);
        await probe.ReadyAsync();
        Assert.DoesNotContain(sandbox.Servers.Addresses.Password, worker.Error);
    }

    [Fact]
    public async Task While_the_database_is_away_the_backlog_waits_in_the_broker_and_no_delivery_is_used_up()
    {
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        var probe = new HealthProbe(sandbox);
        sandbox.Settings["Broker:IntakeConcurrency"] = "4";
        sandbox.Settings["Window:MaxTrips"] = "30";
        // With this limit, one message handed back to the broker is one message lost.
        await sandbox.SetPolicyAsync(@"^vpp\.trip-requests$", "delivery-limit", 0);
        // So short that the outage outlasts it: the held messages must be renewed as well.
        sandbox.Settings["Broker:AckTimeoutSeconds"] = "20";
        sandbox.Settings["Planning:TimeLimitSeconds"] = "5";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        await sandbox.Servers.KillAsync(Service.Postgres);
        for (int batch = 0; batch < 30; batch++)
            await sandbox.Broker.PublishAsync(load.Batch(1));
        await worker.WaitForLogAsync("acknowledgement timeout is near");
        await probe.UnreadyAsync("database", "not answering");
        await Eventually.TrueAsync(
            async () => await sandbox.Broker.CountAsync(BrokerClient.Requests) == 26, () => "all but four messages in the broker");
        await sandbox.Servers.StartAsync(Service.Postgres);

        Assert.Equal(30, (await events.WaitForAsync(EventTypes.PlatoonAssignment, 30)).DistinctBy(e => e["tripId"]).Count());
        Assert.Equal(0, await sandbox.Broker.CountAsync(BrokerClient.RequestErrors));
        await probe.ReadyAsync();
    }

    [Fact]
    public async Task A_statement_on_a_server_that_has_vanished_fails_as_soon_as_another_primary_answers()
    {
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        using var address = new MovableAddress(sandbox.Servers.Addresses.PostgresPort) { HidesClosing = true };
        await using var database = new Database($"{sandbox.PostgresConnection};Port={address.Port};Command Timeout=0");
        Task stranded = database.QueryAsync("SELECT pg_sleep(3600)", [], _ => true, CancellationToken.None);
        await Eventually.TrueAsync(
            () => sandbox.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep')"), () => "it");
        await sandbox.Servers.KillAsync(Service.Postgres);
        await sandbox.Servers.StartAsync(Service.Postgres);
        Assert.False(stranded.IsCompleted);

        await database.QueryAsync("SELECT 1", [], _ => true, CancellationToken.None);

        Exception failure = await Assert.ThrowsAnyAsync<DbException>(
            () => stranded.WaitAsync(Eventually.Patience, TestContext.Current.CancellationToken));
        Assert.True(DatabaseFaults.IsOutage(failure));
    }

    [Fact]
    public async Task A_memory_alarm_is_named_in_the_log_in_health_and_in_status_and_work_goes_on_after_it()
    {
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        var probe = new HealthProbe(sandbox);
        ChildProcess worker = await sandbox.StartWorkerAsync();
        EventCollector events = await sandbox.CollectEventsAsync();
        try
        {
            await sandbox.Servers.RabbitMqCtlAsync("set_vm_memory_high_watermark", "absolute", "1MB");

            await probe.UnreadyAsync("broker", "memory alarm");
            await worker.WaitForLogAsync("The broker has a memory alarm");
            await sandbox.ExecuteAsync("""
                INSERT INTO outbox (destination, routing_key, message_id, body, created_at)
                VALUES ('vpp.events', 'test', gen_random_uuid(), '{"eventId": 1}', now())
                """);
            await Eventually.TrueAsync(
                () => sandbox.ScalarAsync<bool>("SELECT problems <> '{}' FROM workers"), () => "the worker's report");
            ProcessResult status = await sandbox.RunAsync("status");
            Assert.Equal(1, status.ExitCode);
            Assert.Contains("The broker has a memory alarm", status.Error);
            Assert.Contains("not ready. The broker has a memory alarm", status.Output);
        }
        finally
        {
            await sandbox.Servers.RabbitMqCtlAsync("set_vm_memory_high_watermark", "0.6");
        }

        await events.WaitForAsync("test");
        await probe.ReadyAsync();
        Assert.Single(events.Deliveries);
    }
}
