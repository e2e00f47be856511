using System.Diagnostics;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>A worker's peak memory when it starts on a backlog, and on one ten times as large in trips, pools and networks.</summary>
internal static class OverloadBenchmark
{
    private const int TripsPerPool = 100, PoolsPerNetwork = 50, Networks = 30, Pools = Networks * PoolsPerNetwork;

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers)
    {
        double small = await PeakMegabytesAsync(servers, Networks / 10), large = await PeakMegabytesAsync(servers, Networks);
        string measure = $"Peak memory on a backlog of {Pools * TripsPerPool:N0} trips in {Pools:N0} pools of {Networks} networks";
        return [new Figure(measure, $"{large:N0} MB, {large / small:0.00} of that on a tenth of each")];
    }

    private static async Task<double> PeakMegabytesAsync(Servers servers, int networks)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        (await sandbox.RunAsync("status")).EnsureSuccess(); // declares the queue
        var load = new SampleLoad(1);
        for (int network = 0; network < networks; network++)
        {
            await SampleLoad.ImportAsync(sandbox, $"network-{network}");
            for (int pool = 0; pool < PoolsPerNetwork; pool++)
                await sandbox.Broker.PublishAsync(load.Batch(TripsPerPool, $"pool-{pool}") with { Network = $"network-{network}" });
        }

        sandbox.Settings["Window:MaxTrips"] = $"{TripsPerPool}";
        sandbox.Settings["Planning:Effort"] = "0.02";
        // So small that both backlogs fill it. At the default, only the larger would.
        sandbox.Settings["Cache:AssignmentMegabytes"] = "16";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        int events = networks * PoolsPerNetwork * (TripsPerPool + 1);
        await Eventually.TrueAsync(
            async () => await sandbox.Broker.CountAsync(Topology.Dispatch) >= events, () => "the backlog", TimeSpan.FromMinutes(20));
        using var process = Process.GetProcessById(worker.Id);
        return process.PeakWorkingSet64 / 1e6;
    }
}
