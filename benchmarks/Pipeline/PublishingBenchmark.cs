using System.Diagnostics;
using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>
/// Real assignments go to the dispatch queue: from a full outbox by a worker, and from memory by a bare client with confirms.
/// </summary>
internal static class PublishingBenchmark
{
    private const int Trips = 1000, Copies = 30, Rounds = 5;

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        sandbox.Settings["Window:MaxTrips"] = $"{Trips}";
        await sandbox.StartWorkerAsync();
        await sandbox.Broker.PublishAsync(new SampleLoad(1).Batch(Trips));
        await Eventually.TrueAsync(async () => await sandbox.Broker.CountAsync(Topology.Dispatch) > Trips, () => "the first plan");
        await sandbox.ExecuteAsync(
            $"CREATE TABLE assignments AS SELECT * FROM outbox WHERE routing_key = '{EventTypes.PlatoonAssignment}'");
        List<byte[]> bodies = await sandbox.QueryAsync<byte[]>("SELECT body FROM assignments");

        List<double> ours = [], bare = [];
        for (int round = 0; round <= Rounds; round++)
        {
            bare.Add(await PublishBareAsync(sandbox, bodies));
            ours.Add(await RelayAsync(sandbox));
        }

        // The first round warms both up.
        double rate = Figure.Median(ours.Skip(1)), ratio = rate / Figure.Median(bare.Skip(1));
        string measure = $"Publishing, assignments of {bodies.Average(body => body.Length) / 1000:0.0} kB";
        return [new Figure(measure, $"{rate:N0} events/s, {ratio:0.00} of bare confirmed publishing")];
    }

    private static async Task<double> PublishBareAsync(Sandbox sandbox, List<byte[]> bodies)
    {
        IChannel channel = await sandbox.Broker.ChannelAsync();
        await channel.QueuePurgeAsync(Topology.Dispatch);
        var properties = new BasicProperties { Persistent = true };
        long began = Stopwatch.GetTimestamp();
        for (int copy = 0; copy < Copies; copy++)
        {
            await Task.WhenAll(bodies.Select(body =>
                channel.BasicPublishAsync(Topology.Events, EventTypes.PlatoonAssignment, mandatory: false, properties, body).AsTask()));
        }

        return Trips * Copies / Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static async Task<double> RelayAsync(Sandbox sandbox)
    {
        await sandbox.ExecuteAsync("TRUNCATE outbox");
        await (await sandbox.Broker.ChannelAsync()).QueuePurgeAsync(Topology.Dispatch);
        await sandbox.ExecuteAsync($"""
            INSERT INTO outbox (destination, routing_key, message_id, body, trace_parent, created_at)
            SELECT destination, routing_key, gen_random_uuid(), body, trace_parent, now() FROM assignments, generate_series(1, {Copies});
            NOTIFY vpp_outbox
            """);
        long began = Stopwatch.GetTimestamp();
        await Eventually.TrueAsync(async () => await sandbox.Broker.CountAsync(Topology.Dispatch) >= Trips * Copies, () => "the relay");
        return Trips * Copies / Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
