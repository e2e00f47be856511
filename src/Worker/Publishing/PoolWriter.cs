using VppWorker.Dispatch;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Windows;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Telemetry;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Publishing;

/// <summary>
/// Ends every transaction on a pool: its changes, their events and the next window's command commit together or not at all.
/// </summary>
internal sealed class PoolWriter(DispatchRules rules, WorkerMetrics metrics)
{
    /// <param name="pool">The transaction, which holds the pool's lock.</param>
    /// <param name="changes">What it does to the trips.</param>
    /// <param name="now">When the events occurred.</param>
    /// <param name="windowsMoved">True if it has closed or planned a window.</param>
    /// <param name="last">Further events, to follow those of the changes.</param>
    public async Task CommitAsync(
        PoolTransaction pool, PoolChanges changes, DateTimeOffset now, bool windowsMoved, params IEnumerable<OutboxMessage> last)
    {
        await pool.SaveAsync(changes, now);
        await pool.SaveWindowsAsync(changes.NextTasks.Select(task => Window.For(task, rules.Window, now)), []);
        List<WindowTurn> turn = [];
        if (windowsMoved || changes.NextTasks.Count > 0 || changes.Trips.Exists(trip => trip.Assignment is { Replanning: true }))
        {
            if (await pool.LacksWindowForReplansAsync())
                await pool.SaveWindowsAsync([Window.ForReplans(rules.Window, now)], []);
            turn = await pool.StartTurnAsync(requeueAt: now + PlanWindow.Patience);
        }

        IEnumerable<OutboxMessage> messages = turn.Select(PlanWindow.Message).Concat(Events.Of(pool.Pool, changes, now)).Concat(last);
        await pool.AddMessagesAsync(messages, now);
        await pool.CommitAsync();
        metrics.Committed(changes);
    }
}
