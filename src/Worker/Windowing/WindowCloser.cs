using Microsoft.Extensions.Logging;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Windows;
using VppWorker.Persistence;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Health;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Publishing;

namespace VppWorker.Worker.Windowing;

/// <summary>Closes windows on time, and queues a window's command again when it seems lost. Every replica runs one.</summary>
internal sealed partial class WindowCloser(
    Database database, PoolStore pools, PoolWriter writer, DispatchRules rules, TimeProvider clock, WorkerHealth health,
    ILogger<WindowCloser> logger) : ResilientLoop(logger, health.Watch("Closing windows"))
{
    /// <summary>A worker knows when its own windows are due. Only those of a dead one need looking for.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromSeconds(1);

    /// <summary>A locked pool is passed by, so that it holds up no other, and tried again after this long.</summary>
    private static readonly TimeSpan BusyPause = TimeSpan.FromMilliseconds(25);

    private readonly SemaphoreSlim woken = new(0);

    /// <summary>Call it once a window has opened, or must close sooner.</summary>
    public void Wake()
    {
        if (woken.CurrentCount == 0)
            woken.Release();
    }

    public override void Dispose()
    {
        base.Dispose();
        woken.Dispose();
    }

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        (DateTimeOffset? closing, DateTimeOffset? requeue) = await database.NextDueAsync(stopping);
        DateTimeOffset now = clock.Now();
        if (requeue <= now)
        {
            foreach (WindowTurn turn in await database.RequeueAsync(now, PlanWindow.Patience, PlanWindow.Message, stopping))
                LogRequeued(turn.WindowId);
        }

        if (closing <= now)
        {
            var limits = new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stopping };
            bool skipped = false;
            await Parallel.ForEachAsync(await database.PoolsDueAsync(now, stopping), limits, async (pool, cancellation) =>
            {
                if (!await TryCloseAsync(pool, cancellation))
                    skipped = true;
            });
            if (skipped)
                await Task.Delay(BusyPause, stopping);
            return;
        }

        await using ITimer due = clock.CreateTimer(_ => Wake(), null, closing - now ?? Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        if (!(closing <= clock.Now()))
            await woken.WaitAsync(LookAgainAfter, stopping);
    }

    private async Task<bool> TryCloseAsync(Pool due, CancellationToken cancellation)
    {
        await using PoolTransaction? pool = await pools.TryLockAsync(due, cancellation);
        if (pool is null)
            return false;

        DateTimeOffset now = clock.Now();
        var windows = new WindowFiller(await pool.FindOpenWindowAsync(), rules.Window);
        windows.CloseIfDue(now);
        await pool.SaveWindowsAsync(windows.Closed, []);
        await writer.CommitAsync(pool, new PoolChanges(), now, windowsMoved: windows.Closed.Count > 0);
        return true;
    }

    [LoggerMessage(LogLevel.Warning, "Window {WindowId} is still unplanned, so its command is queued again")]
    private partial void LogRequeued(Guid windowId);
}
