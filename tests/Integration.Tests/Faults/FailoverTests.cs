using System.Diagnostics;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using static VppWorker.Integration.Tests.Faults.FaultRun;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>The part of <c>scripts/fault-run</c> that needs replicated servers. It is too slow for CI, so it must be asked for.</summary>
public sealed class FailoverTests
{
    private const int TripsPerFailover = 1000;

    private static readonly TimeSpan ResumeWithin = TimeSpan.FromSeconds(30);

    /// <summary>In this order, the database that falls silent is always the first of the workers' two hosts.</summary>
    private static readonly (Service Service, bool IsSilent)[] Faults =
        [(Service.Postgres, true), (Service.RabbitMq, true), (Service.Postgres, false), (Service.RabbitMq, false)];

    [Fact(Explicit = true)]
    public async Task Work_resumes_within_30_seconds_of_each_failover_and_the_audit_passes()
    {
        await using var servers = new ReplicatedServers();
        await servers.StartAsync(Service.Postgres);
        await servers.StartAsync(Service.RabbitMq);
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        Configure(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();
        var fleet = new Fleet(sandbox, size: 3);
        await fleet.ReadyAsync();
        await SampleLoad.ImportAsync(sandbox);
        var ledger = new Ledger(sandbox, Seed, pools: 8);

        List<TimeSpan> pauses = [];
        for (int failover = 0; failover < Setting("FAILOVERS", Faults.Length); failover++)
        {
            (Service service, bool isSilent) = Faults[failover % Faults.Length];
            await servers.AwaitReplicasAsync(sandbox.Name);
            PrivateServers host = service == Service.RabbitMq ? await servers.BusiestNodeAsync() : servers.Primary;
            await ledger.SendAsync(TripsPerFailover / 2);

            // The workers are in the middle of that load, and the rest of it is sent while the server goes.
            long began = Stopwatch.GetTimestamp();
            Task<IDisposable?> failing = FailAsync(servers, host, service, isSilent);
            await Task.WhenAll(ledger.SendAsync(TripsPerFailover / 2), failing);
            using IDisposable? silence = await failing;
            await ResumedAsync(sandbox, fleet, ledger, events);
            pauses.Add(Stopwatch.GetElapsedTime(began));
            Report($"Failover {failover + 1}: {service} {(isSilent ? "falls silent" : "crashes")}. "
                + $"Work had resumed after {pauses[^1].TotalSeconds:0.0} s.");

            if (isSilent)
            {
                pauses.Add(await ReplaceWorkerAsync(fleet));
                Report($"  A new worker was ready after {pauses[^1].TotalSeconds:0.0} s.");
                await host.KillAsync(service);
            }

            await (service == Service.RabbitMq ? host.StartAsync(service) : host.JoinAsync(servers.Primary, service));
        }

        await new Audit(sandbox, ledger, events).VerifyAsync(fleet, Eventually.Patience);
        Report($"Audit passed on {ledger.Trips.Count} trips. Received {events}; {events.Deliveries.Count - events.All.Count} came again.");
        Assert.True(pauses.Max() <= ResumeWithin, $"Work paused for {pauses.Max().TotalSeconds:0} s. Logs:\n{fleet.Logs}");
    }

    [Fact(Explicit = true)]
    public async Task A_worker_whose_address_leads_to_a_hot_standby_is_unready_and_then_recovers()
    {
        await using var servers = new ReplicatedServers();
        await servers.StartAsync(Service.Postgres);
        await servers.Primary.StartAsync(Service.RabbitMq);
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers.Primary);
        using var address = new MovableAddress(servers.Primary.Addresses.PostgresPort);
        sandbox.Settings["ConnectionStrings:Postgres"] = $"{sandbox.PostgresConnection};Port={address.Port}";
        sandbox.Settings["Window:MaxTrips"] = "1";
        var probe = new HealthProbe(sandbox);
        await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        address.Target = servers.Standby.Addresses.PostgresPort;
        await sandbox.DropWorkersConnectionsAsync();
        await sandbox.Broker.PublishAsync(new SampleLoad(1).Batch(1));
        await probe.UnreadyAsync("database", "read-only");
        await Task.Delay(TimeSpan.FromSeconds(8), TestContext.Current.CancellationToken);
        address.Target = servers.Primary.Addresses.PostgresPort;
        long began = Stopwatch.GetTimestamp();

        await events.WaitForAsync(EventTypes.PlatoonAssignment);
        await probe.ReadyAsync();
        Report($"Back on the primary, work had resumed after {Stopwatch.GetElapsedTime(began).TotalSeconds:0.0} s.");
        Assert.InRange(Stopwatch.GetElapsedTime(began), TimeSpan.Zero, ResumeWithin);
    }

    /// <summary>Returns what keeps the host silent, or null if it has crashed. A database's standby is then promoted.</summary>
    private static async Task<IDisposable?> FailAsync(ReplicatedServers servers, PrivateServers host, Service service, bool isSilent)
    {
        IDisposable? silence = null;
        if (isSilent)
            silence = await host.SilenceAsync(service);
        else
            await host.KillAsync(service);
        if (service == Service.Postgres)
            await servers.PromoteStandbyAsync();
        return silence;
    }

    /// <summary>Returns how long it takes to stop one worker and have another ready.</summary>
    private static async Task<TimeSpan> ReplaceWorkerAsync(Fleet fleet)
    {
        long began = Stopwatch.GetTimestamp();
        await fleet.TerminateAsync(0);
        await fleet.ReadyAsync();
        return Stopwatch.GetElapsedTime(began);
    }

    /// <summary>Waits until a new trip has its answer in every pool, and every worker has since reported itself ready.</summary>
    private static async Task ResumedAsync(Sandbox sandbox, Fleet fleet, Ledger ledger, EventCollector events)
    {
        HashSet<string?> unanswered = [.. await ledger.SendToEachPoolAsync()];
        int seen = 0;
        await Eventually.TrueAsync(
            () =>
            {
                List<ReceivedEvent> fresh = [.. events.Deliveries.Skip(seen)];
                seen += fresh.Count;
                unanswered.ExceptWith(fresh.Select(received => received["tripId"]));
                return unanswered.Count == 0;
            },
            () => $"answers in {unanswered.Count} pools. Logs:\n{fleet.Logs}");

        const string Ready = "SELECT count(*) FROM workers WHERE problems = '{}' AND reported_at > $1";
        DateTime answeredAt = await sandbox.ScalarAsync<DateTime>("SELECT now()");
        await Eventually.TrueAsync(
            async () => await sandbox.ScalarAsync<long>(Ready, answeredAt) == fleet.Size, () => $"all workers. Logs:\n{fleet.Logs}");
    }
}
