using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using VppWorker.Worker.Health;

namespace VppWorker.Worker.Hosting;

/// <summary>Background work that goes on, round after round, whatever fails in one of them.</summary>
/// <param name="logger">For the failures.</param>
/// <param name="duty">Given for a loop without which the worker is not ready.</param>
internal abstract partial class ResilientLoop(ILogger logger, Duty? duty = null) : BackgroundService
{
    /// <summary>The pause after a round that went well. A loop that waits for something within its round needs none.</summary>
    protected virtual TimeSpan Interval => TimeSpan.Zero;

    /// <summary>One round. It may throw.</summary>
    protected abstract Task RunOnceAsync(CancellationToken stopping);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        duty?.GotOn();
        return base.StartAsync(cancellationToken);
    }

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
        duty?.GotOn();
        if (failures > 0)
            LogRecovered(logger, failures);
        await Task.Delay(Interval, stopping);
    }

    private bool Report(Failure failure)
    {
        duty?.Failed(failure.Error);
        if (!failure.IsWorthLogging)
            return true;

        if (Outage.Explains(failure.Error))
            LogOutage(logger, Outage.Describe(failure.Error));
        else
            LogFailure(logger, failure.Error);
        return true;
    }
}
