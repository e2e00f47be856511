using Microsoft.Extensions.Logging;
using VppWorker.Formats.Batches;
using VppWorker.Persistence;
using VppWorker.Persistence.Operations;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Operations;

/// <summary>Deletes what the <c>Retention</c> settings no longer keep, in short transactions. Every replica runs it.</summary>
internal sealed partial class Housekeeping(
    Database database, PoolStore pools, WorkerSettings settings, TimeProvider clock, ILogger<Housekeeping> logger)
    : ResilientLoop(logger)
{
    private static readonly TimeSpan OutboxInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan HistoryInterval = TimeSpan.FromHours(1);

    private DateTimeOffset historyDue;

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        DateTimeOffset now = clock.Now();
        await database.DeleteSentAsync(now.AddSeconds(-settings.Retention.SentMessageSeconds), stopping);
        await database.ForgetSilentWorkersAsync(stopping);
        await database.DeleteReportsAsync(
            pools, now.AddDays(-settings.Retention.ReportDays), body => BatchReader.WithoutReports(body), stopping);
        if (settings.Retention.HistoryDays is { } days && now >= historyDue)
        {
            if (await database.DeleteHistoryAsync(pools, now.AddDays(-days), stopping) is > 0 and var rows)
                LogDeleted(rows, days);
            historyDue = now + HistoryInterval;
        }

        await Task.Delay(OutboxInterval, clock, stopping);
    }

    [LoggerMessage(LogLevel.Information, "Deleted {Rows} rows of history older than {Days} days")]
    private partial void LogDeleted(long rows, double days);
}
