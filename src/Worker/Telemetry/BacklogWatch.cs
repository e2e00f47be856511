using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Telemetry;

/// <summary>Reads the backlogs for the gauges. The relay and the planner cannot: they are stuck or busy just when those matter.</summary>
internal sealed class BacklogWatch(Database database, WorkerMetrics metrics, ILogger<BacklogWatch> logger) : ResilientLoop(logger)
{
    protected override TimeSpan Interval => TimeSpan.FromSeconds(5);

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        metrics.Outbox = await database.OutboxBacklogAsync(stopping);
        metrics.Windows = await database.CountUnplannedAsync(stopping);
    }
}
