using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Telemetry;

/// <summary>Reads the backlog for the gauges. The relay cannot: it is stuck just when they matter.</summary>
internal sealed class BacklogWatch(Database database, WorkerMetrics metrics, ILogger<BacklogWatch> logger) : ResilientLoop(logger)
{
    protected override TimeSpan Interval => TimeSpan.FromSeconds(5);

    protected override async Task RunOnceAsync(CancellationToken stopping) => metrics.Outbox = await database.OutboxBacklogAsync(stopping);
}
