using System.Diagnostics;
using Npgsql;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>The same pools, at default effort, planned by one worker and by two, each with one thread.</summary>
internal static class ScalingBenchmark
{
    private const int Pools = 40, WarmUpPoolsPerWorker = 10, TripsPerPool = 300;

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers)
    {
        double one = await SecondsAsync(servers, workers: 1), two = await SecondsAsync(servers, workers: 2);
        string measure = $"Two workers against one, {Pools} pools of {TripsPerPool} trips";
        return [new Figure(measure, $"{one / two:0.00} times as fast ({one:0.0} s, {two:0.0} s)")];
    }

    private static async Task<double> SecondsAsync(Servers servers, int workers)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        sandbox.Settings["Window:MaxTrips"] = $"{TripsPerPool}";
        sandbox.Settings["Planning:Threads"] = "1";
        for (int worker = 0; worker < workers; worker++)
            await sandbox.StartWorkerAsync();

        await PlanAsync(sandbox, seed: 1, WarmUpPoolsPerWorker * workers);
        long began = Stopwatch.GetTimestamp();
        await PlanAsync(sandbox, seed: 2, Pools);
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static async Task PlanAsync(Sandbox sandbox, int seed, int pools)
    {
        await using NpgsqlConnection connection = await sandbox.OpenDatabaseAsync();
        long plans = await sandbox.ScalarAsync<long>("SELECT count(*) FROM plans") + pools;
        var load = new SampleLoad(seed);
        for (int pool = 0; pool < pools; pool++)
            await sandbox.Broker.PublishAsync(load.Batch(TripsPerPool, $"pool-{seed}-{pool}"));

        await using var done = new NpgsqlCommand(
            $"SELECT count(*) = {plans} AND NOT EXISTS (SELECT FROM outbox WHERE sent_at IS NULL AND refusal IS NULL) FROM plans",
            connection);
        await Eventually.TrueAsync(async () => await done.ExecuteScalarAsync() is true, () => $"{pools} plans", TimeSpan.FromMinutes(10));
    }
}
