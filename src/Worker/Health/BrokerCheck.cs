using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Health;

/// <summary>Finds out whether the worker can publish and consume. On the way it declares again whatever has been deleted.</summary>
/// <param name="publisher">The worker's own, so that the check meets what its events meet.</param>
/// <param name="consumers">Holds MassTransit's check of the consumers, and no other.</param>
/// <param name="health">Where the result goes.</param>
/// <param name="logger">For the failures.</param>
internal sealed class BrokerCheck(SharedPublisher publisher, HealthCheckService consumers, WorkerHealth health, ILogger<BrokerCheck> logger)
    : ResilientLoop(logger, health.WatchCheck("Checking the broker"))
{
    protected override TimeSpan Interval => TimeSpan.FromSeconds(2);

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        await publisher.CheckAsync(stopping);
        HealthReport report = await consumers.CheckHealthAsync(stopping);
        if (report.Status != HealthStatus.Healthy)
            throw new BrokerException("The worker is not consuming. It has lost the broker or a queue, and is reconnecting.");
    }
}
