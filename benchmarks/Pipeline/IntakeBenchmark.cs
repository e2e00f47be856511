using System.Diagnostics;
using System.Text.Json;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using VppWorker.Contracts;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>Drains a full queue into the database: a worker that plans nothing, and a consumer that only stores each body.</summary>
internal static class IntakeBenchmark
{
    private const int TripsPerBatch = 100, Batches = 6000, WarmUpBatches = 2000, Rounds = 3;

    /// <summary>The worker's default.</summary>
    private const ushort Concurrency = 32;

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers) =>
        [await CompareAsync(servers, pools: 1), await CompareAsync(servers, pools: 16)];

    private static async Task<Figure> CompareAsync(Servers servers, int pools)
    {
        var load = new SampleLoad(pools);
        byte[][] bodies = [.. Enumerable.Range(0, Batches)
            .Select(i => JsonSerializer.SerializeToUtf8Bytes(load.Batch(TripsPerBatch, $"pool-{i % pools}"), ContractJson.Options))];
        List<double> ours = [], bare = [];
        for (int round = 0; round < Rounds; round++)
        {
            bare.Add(await MeasureAsync(servers, bodies, DrainBareAsync));
            ours.Add(await MeasureAsync(servers, bodies, DrainWithWorkerAsync));
        }

        double rate = Figure.Median(ours), ratio = rate / Figure.Median(bare);
        return new Figure(
            $"Intake, batches of {TripsPerBatch}, {(pools == 1 ? "one pool" : $"{pools} pools")}",
            $"{rate:N0} trips/s, {ratio:0.00} of a bare consumer");
    }

    private static async Task<double> MeasureAsync(Servers servers, byte[][] bodies, Func<Sandbox, Task<double>> drain)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        (await sandbox.RunAsync("status")).EnsureSuccess(); // declares the queue
        foreach (byte[][] group in bodies.Chunk(200))
            await Task.WhenAll(group.Select(body => sandbox.Broker.PublishAsync(body)));
        await sandbox.ExecuteAsync("CHECKPOINT");
        return await drain(sandbox);
    }

    private static async Task<double> DrainWithWorkerAsync(Sandbox sandbox)
    {
        // Windows fill and close as usual. A trigger denies them their turn, so that no solver competes for the cores.
        await sandbox.ExecuteAsync("""
            CREATE FUNCTION no_turn() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
            CREATE TRIGGER no_turn BEFORE UPDATE OF requeue_at ON windows FOR EACH ROW EXECUTE FUNCTION no_turn()
            """);
        sandbox.Start("run");
        return await TripsPerSecondAsync(sandbox, "batches");
    }

    private static async Task<double> DrainBareAsync(Sandbox sandbox)
    {
        await sandbox.ExecuteAsync("CREATE TABLE bodies (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body bytea COMPRESSION lz4)");
        await using var database = NpgsqlDataSource.Create(sandbox.PostgresConnection);
        var factory = new ConnectionFactory { Uri = new Uri(sandbox.RabbitMqUrl), ConsumerDispatchConcurrency = Concurrency };
        await using IConnection connection = await factory.CreateConnectionAsync();
        await using IChannel channel = await connection.CreateChannelAsync();
        await channel.BasicQosAsync(0, Concurrency, global: false);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            await using NpgsqlCommand insert = database.CreateCommand("INSERT INTO bodies (body) VALUES ($1)");
            insert.Parameters.Add(new NpgsqlParameter { Value = delivery.Body });
            await insert.ExecuteNonQueryAsync();
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(BrokerClient.Requests, autoAck: false, consumer);
        return await TripsPerSecondAsync(sandbox, "bodies");
    }

    private static async Task<double> TripsPerSecondAsync(Sandbox sandbox, string table)
    {
        await using NpgsqlConnection connection = await sandbox.OpenDatabaseAsync();
        await using var count = new NpgsqlCommand($"SELECT count(*) FROM {table}", connection);
        long stored = 0;
        Task ReachAsync(int batches) => Eventually.TrueAsync(
            async () => (stored = (long)(await count.ExecuteScalarAsync())!) >= batches,
            () => $"{batches} batches; {stored} are stored",
            TimeSpan.FromMinutes(10));

        await ReachAsync(WarmUpBatches);
        (long before, long began) = (stored, Stopwatch.GetTimestamp());
        await ReachAsync(Batches);
        return (stored - before) * TripsPerBatch / Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
