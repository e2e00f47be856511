using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Operations;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Health;

/// <summary>Finds out whether the worker can write, by writing what <c>vpp status</c> shows of it.</summary>
internal sealed class DatabaseCheck(
    Database database, WorkerHealth health, IHostApplicationLifetime lifetime, ILogger<DatabaseCheck> logger)
    : ResilientLoop(logger, health.WatchCheck("Checking the database"))
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly string Name = $"{Environment.MachineName}/{Environment.ProcessId}";

    private readonly Guid id = Guid.CreateVersion7();

    protected override TimeSpan Interval => TimeSpan.FromSeconds(2);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);

        // If the database is away, the row stays as a killed worker's does.
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await database.ForgetWorkerAsync(id, timeout.Token).WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async Task ReportAsync(CancellationToken cancellation)
    {
        // If this write gets through, an earlier failure of the database is over.
        string[] causes = [.. health.Problems().Where(problem => problem.Part != Outage.DatabaseName).Select(problem => problem.Cause)];
        try
        {
            await WriteAsync(causes, cancellation).WaitAsync(Patience, cancellation);
        }
        catch (TimeoutException)
        {
            throw DatabaseFaults.Stalled(Patience);
        }
    }

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        try
        {
            await ReportAsync(stopping);
        }
        catch (Exception error) when (DatabaseFaults.IsOutdated(error))
        {
            health.EndedBy = error;
            lifetime.StopApplication();
        }
        catch
        {
            // The pool may hold connections to a server that has vanished, or that is no longer the primary.
            database.Reconnect();
            throw;
        }
    }

    /// <summary>A stalled write is cancelled once nobody waits for it, since the cancelling stalls on a silent server too.</summary>
    private async Task WriteAsync(string[] causes, CancellationToken cancellation)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        abandon.CancelAfter(Patience + Interval);
        await database.ReportWorkerAsync(id, Name, WorkerHost.Version, causes, abandon.Token);
    }
}
