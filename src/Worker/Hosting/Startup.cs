using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Operations;
using VppWorker.Worker.Health;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Hosting;

/// <summary>
/// Holds back the other services until the schema and the queues are there. It waits for a server that is not up yet,
/// but ends the worker on a refusal, such as a wrong password, which waiting would only hide.
/// </summary>
internal sealed partial class Startup(
    WorkerSettings settings, SharedPublisher publisher, Database workersPool, DatabaseCheck check, ILogger<Startup> logger)
    : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken)
    {
        foreach (string warning in settings.Warnings)
            LogSetting(warning);
        return Task.CompletedTask;
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // Side by side: once the queues exist, clients can publish while the database is still away.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task[] steps = [WaitForAsync(publisher.ConnectAsync, stop), WaitForAsync(PrepareDatabaseAsync, stop)];
        await Task.WhenAll(steps);
    }

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        LogReady(settings.RabbitMq);
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        LogStopping();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static bool IsRefusal(Exception error) =>
        error is not SchemaBehindException && (!Outage.Explains(error) || Outage.IsRefusal(error));

    /// <summary>A refusal also ends the wait for the other server.</summary>
    private async Task WaitForAsync(Func<CancellationToken, Task> step, CancellationTokenSource stop)
    {
        try
        {
            // The database's driver goes on with a login to a silent host, whatever it is told.
            await Backoff.RetryAsync(step, GoesOnWaiting, stop.Token).WaitAsync(stop.Token);
        }
        catch
        {
            await stop.CancelAsync();
            throw;
        }
    }

    private bool GoesOnWaiting(Failure failure)
    {
        if (IsRefusal(failure.Error))
            return false;
        if (failure.IsWorthLogging)
            LogWaiting(Outage.Describe(failure.Error));
        return true;
    }

    private async Task PrepareDatabaseAsync(CancellationToken cancellation)
    {
        // Not the worker's own pool: a migration may take longer than its limit on stalls.
        await using var database = new Database(settings.Postgres);
        if (settings.Database.Migrate)
        {
            foreach (string migration in await database.MigrateAsync(cancellation))
                LogMigrated(migration);
        }
        else if (await database.PendingMigrationsAsync(cancellation) is [_, ..])
        {
            throw new SchemaBehindException();
        }

        await database.RequirePrivilegesToWorkAsync(cancellation);
        workersPool.Follow(database);
        await check.ReportAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogSetting(string warning);

    [LoggerMessage(LogLevel.Warning, "Waiting to start. {Cause}")]
    private partial void LogWaiting(string cause);

    [LoggerMessage(LogLevel.Information, "Applied migration {Migration}")]
    private partial void LogMigrated(string migration);

    [LoggerMessage(LogLevel.Information, "Worker is ready, consuming from {Broker}")]
    private partial void LogReady(BrokerAddress broker);

    [LoggerMessage(LogLevel.Information, "Worker is stopping")]
    private partial void LogStopping();

    private sealed class SchemaBehindException() : Exception("The database needs `vpp migrate`, and Database:Migrate is off.");
}
