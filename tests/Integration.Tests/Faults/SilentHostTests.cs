using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Messaging;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>An address lists a host that is silent, before one that works. <see cref="FailoverTests"/> silences hosts at work.</summary>
public sealed class SilentHostTests
{
    private const string Postgres = "ConnectionStrings:Postgres";

    [Fact]
    public async Task A_worker_starts_behind_hosts_without_power_and_creates_its_database()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        await sandbox.Servers.AdministerPostgresAsync($"drop database {sandbox.Name}");
        using SilentHost silent = await SilentHost.PoweredOffAsync();
        sandbox.Settings[Postgres] = Behind(sandbox, silent);
        sandbox.Settings["ConnectionStrings:RabbitMq"] = BrokerBehind(sandbox, silent);
        var probe = new HealthProbe(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        await sandbox.StartWorkerAsync();
        await sandbox.Broker.PublishAsync("not JSON");

        Assert.Equal("unreadable", (await events.WaitForAsync(EventTypes.BatchRejected))[0]["code"]);
        await probe.ReadyAsync();
    }

    /// <summary>Together they take longer than the check of the database waits.</summary>
    [Fact]
    public async Task A_worker_that_has_found_the_primary_leaves_the_silent_hosts_alone()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using SilentHost first = SilentHost.Frozen(), second = SilentHost.Frozen();
        sandbox.Settings[Postgres] = Behind(sandbox, first, second);
        await sandbox.StartWorkerAsync();
        await AwaitReportsAsync(sandbox, 2);
        int calls = first.Callers + second.Callers;

        await AwaitReportsAsync(sandbox, 3);

        Assert.InRange(calls, 2, int.MaxValue);
        Assert.Equal(calls, first.Callers + second.Callers);
    }

    [Fact]
    public async Task A_wrong_password_behind_a_silent_host_still_ends_the_worker()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using SilentHost silent = await SilentHost.PoweredOffAsync();
        sandbox.Settings[Postgres] = $"{Behind(sandbox, silent)};Password=wrong";

        ProcessResult result = await sandbox.RunAsync("run");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("password authentication failed", result.Error);
        Assert.Contains($"Failed to connect to {silent.Address}", result.Error);
    }

    /// <summary>The nodes are tried in random order, so the address is read anew until the frozen one has come first.</summary>
    [Fact]
    public async Task A_frozen_node_of_the_broker_is_passed_over_and_not_asked_again()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        using var frozen = SilentHost.Frozen();
        BrokerAddress address;
        do
        {
            address = BrokerAddress.Parse(BrokerBehind(sandbox, frozen), Assert.Fail)!;
            await ConnectAsync(address);
        }
        while (frozen.Callers == 0);

        for (int again = 0; again < 5; again++)
            await ConnectAsync(address);

        Assert.Equal(1, frozen.Callers);

        static async Task ConnectAsync(BrokerAddress address)
        {
            await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(address, TestContext.Current.CancellationToken);
            Assert.True(broker.IsOpen);
        }
    }

    private static string BrokerBehind(Sandbox sandbox, SilentHost silent) =>
        sandbox.RabbitMqUrl.Replace("@", $"@{silent.Address},", StringComparison.Ordinal);

    private static string Behind(Sandbox sandbox, params SilentHost[] silent) =>
        $"{sandbox.PostgresConnection};Host={string.Join(',', silent.Select(host => host.Address))},{sandbox.Servers.Addresses.Host}";

    /// <summary>The worker writes its row every two seconds.</summary>
    private static Task AwaitReportsAsync(Sandbox sandbox, int count)
    {
        HashSet<DateTime> seen = [];
        return Eventually.TrueAsync(
            async () => seen.Add(await sandbox.ScalarAsync<DateTime>("SELECT reported_at FROM workers")) && seen.Count > count,
            () => $"{count} reports of the worker");
    }
}
