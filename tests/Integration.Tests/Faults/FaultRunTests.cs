using System.Diagnostics;
using VppWorker.Integration.Tests.Services;
using static VppWorker.Integration.Tests.Faults.FaultRun;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>Three workers under load and faults, then an audit. <c>scripts/fault-run</c> runs it at full size.</summary>
[Collection(nameof(OwnServers))]
public sealed class FaultRunTests(OwnServers servers)
{
    private static readonly int Trips = Setting("TRIPS", 1500);
    private static readonly int Faults = Setting("FAULTS", 10);

    /// <summary>How long each server stays away the first time that it is stopped.</summary>
    private static readonly TimeSpan LongOutage = TimeSpan.FromSeconds(Setting("OUTAGE_SECONDS", 2));

    [Fact]
    public async Task No_trip_is_lost_planned_twice_or_left_stuck()
    {
        long began = Stopwatch.GetTimestamp();
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        Configure(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        // The database is empty: all three migrate at once, and each migration is applied by one of them.
        var fleet = new Fleet(sandbox, size: 3);
        await fleet.ReadyAsync();
        Assert.Equal(
            await sandbox.ScalarAsync<long>("SELECT count(*) FROM \"__EFMigrationsHistory\""),
            fleet.Logs.Split('\n').Count(line => line.Contains("Applied migration", StringComparison.Ordinal)));
        await SampleLoad.ImportAsync(sandbox);

        var ledger = new Ledger(sandbox, Seed, pools: 8);
        var boxes = new Boxes(sandbox, ledger, events, Seed);
        var random = new Random(Seed);
        List<(string Name, Func<Func<Task>, Task> Inject)> kinds = Kinds(sandbox, fleet, random);
        for (int fault = 0; fault < Faults; fault++)
        {
            // Each round has every kind once, in a new order.
            if (fault % kinds.Count == 0)
                kinds = [.. kinds.OrderBy(_ => random.Next())];
            (string name, Func<Func<Task>, Task> inject) = kinds[fault % kinds.Count];
            Report($"{Stopwatch.GetElapsedTime(began).TotalSeconds,5:0} s, {ledger.Trips.Count} trips sent. Fault {fault + 1}: {name}");
            int due = (int)(Trips * (fault + 1L) / Faults);
            await ledger.SendAsync(Trips / Faults / 2);
            await inject(async () =>
            {
                await boxes.SendAsync();
                await ledger.SendAsync(Math.Max(10, due - ledger.Trips.Count));
            });
        }

        await boxes.SendLastAsync();
        await new Audit(sandbox, ledger, events).VerifyAsync(fleet, Eventually.Patience + TimeSpan.FromMilliseconds(20.0 * Trips));
        await boxes.VerifyAsync();
        Assert.DoesNotContain(sandbox.Servers.Addresses.Password, fleet.Logs);
        Report($"Audit passed after {Stopwatch.GetElapsedTime(began).TotalSeconds:0} s and {Faults} faults.");
        Report($"Sent {ledger.Trips.Count} trips and {boxes.Positions} positions in {ledger.Batches.Count} batches, "
            + $"and {ledger.Poison.Count} poison messages.");
        Report($"Received {events}; {events.Deliveries.Count - events.All.Count} came again.");
    }

    /// <summary>Each fault is handed the load to send while it lasts.</summary>
    private static List<(string, Func<Func<Task>, Task>)> Kinds(Sandbox sandbox, Fleet fleet, Random random)
    {
        var ambush = new Ambush(sandbox, fleet);
        List<(string, Func<Func<Task>, Task>)> kinds =
            [("SIGTERM", feed => Task.WhenAll(feed(), fleet.TerminateAsync(random.Next(fleet.Size))))];
        foreach (Moment moment in Enum.GetValues<Moment>())
            kinds.Add(($"kill -9 {moment}", feed => ambush.KillAsync(moment, feed)));
        foreach (Service service in Enum.GetValues<Service>())
        {
            int stops = 0;
            kinds.Add(($"{service} stops", feed => Task.WhenAll(
                feed(), AwayAsync(sandbox.Servers.StopAsync, stops++ == 0 ? LongOutage : TimeSpan.Zero))));
            kinds.Add(($"{service} crashes", feed => Task.WhenAll(feed(), AwayAsync(sandbox.Servers.KillAsync, TimeSpan.Zero))));

            async Task AwayAsync(Func<Service, Task> end, TimeSpan outage)
            {
                await end(service);
                await Task.Delay(outage);
                await sandbox.Servers.StartAsync(service);
            }
        }

        return kinds;
    }
}
