using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace VppWorker.Worker.Hosting;

/// <summary>Background work that goes on, round after round, whatever fails in one of them.</summary>
internal abstract partial class ResilientLoop(ILogger logger) : BackgroundService
{
    /// <summary>One round, including its wait for the next. It may throw.</summary>
    protected abstract Task RunOnceAsync(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
            await RunUntilDoneAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [LoggerMessage(LogLevel.Warning, "Waiting out an outage. {Cause}")]
    private static partial void LogOutage(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Error, "Background work failed and will be tried again")]
    private static partial void LogFailure(ILogger logger, Exception error);

    [LoggerMessage(LogLevel.Information, "Working again after {Failures} failed attempts")]
    private static partial void LogRecovered(ILogger logger, int failures);

    /// <summary>Only the end of the worker makes it throw.</summary>
    private async Task RunUntilDoneAsync(CancellationToken stopping)
    {
        int failures = await Backoff.RetryAsync(RunOnceAsync, Report, stopping);
        if (failures > 0)
            LogRecovered(logger, failures);
    }

    private bool Report(Failure failure)
    {
        if (!failure.IsWorthLogging)
            return true;

        if (Outage.Explains(failure.Error))
            LogOutage(logger, Outage.Describe(failure.Error));
        else
            LogFailure(logger, failure.Error);
        return true;
    }
}
