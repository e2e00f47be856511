using Microsoft.Extensions.Time.Testing;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Health;
using VppWorker.Worker.Messaging;

namespace VppWorker.Integration.Tests.Operations;

public sealed class HealthTests
{
    [Fact]
    public async Task A_worker_on_a_read_only_database_is_unready_and_stuck_until_it_can_write_again()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var telemetry = new OtlpCollector(sandbox);
        var probe = new HealthProbe(sandbox);
        sandbox.Settings["Window:MaxTrips"] = "1";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        // As on a standby, a session that begins now stays read-only for as long as it lasts.
        await sandbox.Servers.AdministerPostgresAsync($"ALTER DATABASE {sandbox.Name} SET default_transaction_read_only = on");
        await sandbox.DropWorkersConnectionsAsync();
        await sandbox.Broker.PublishAsync(new SampleLoad(1).Batch(1));

        await probe.UnreadyAsync("database", "read-only");
        await Eventually.TrueAsync(() => telemetry.Gauge("vpp.worker.stuck") > 0, () => "the metric to rise");
        ProcessResult status = await sandbox.RunAsync("status");
        Assert.Equal(1, status.ExitCode);
        Assert.Contains("The database is read-only", status.Error);

        await sandbox.Servers.AdministerPostgresAsync($"ALTER DATABASE {sandbox.Name} RESET default_transaction_read_only");
        await events.WaitForAsync(EventTypes.PlatoonAssignment);
        await probe.ReadyAsync();
        await Eventually.TrueAsync(() => telemetry.Gauge("vpp.worker.stuck") == 0, () => "the metric to fall");
        Assert.Equal(1, await sandbox.ScalarAsync<long>("SELECT count(*) FROM workers"));
        (await worker.TerminateAsync()).EnsureSuccess();
        Assert.Equal(0, await sandbox.ScalarAsync<long>("SELECT count(*) FROM workers"));
    }

    [Fact]
    public void Work_that_hangs_without_any_error_is_a_problem_until_it_ends()
    {
        var clock = new FakeTimeProvider();
        var health = new WorkerHealth(clock);
        Duty message = health.Watch("A message", TimeSpan.FromSeconds(60));

        clock.Advance(TimeSpan.FromSeconds(60));
        Assert.Empty(health.Problems());
        clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal([new Problem("work", "A message has taken more than 60 s.", TimeSpan.FromSeconds(65))], health.Problems());
        message.Dispose();
        Assert.Empty(health.Problems());
    }

    [Fact]
    public void A_failed_check_is_a_problem_at_once_and_other_failures_only_when_they_last()
    {
        var clock = new FakeTimeProvider();
        var health = new WorkerHealth(clock);
        Duty check = health.WatchCheck("Checking");
        Duty loop = health.Watch("Sending");

        check.Failed(new BrokerException("Away."));
        loop.Failed(new InvalidOperationException("A bug."));
        Assert.Equal([new Problem("broker", "Away.", TimeSpan.Zero)], health.Problems());

        clock.Advance(TimeSpan.FromSeconds(31));
        check.GotOn();
        Assert.Equal([new Problem("work", "A bug.", TimeSpan.FromSeconds(31))], health.Problems());
    }
}
