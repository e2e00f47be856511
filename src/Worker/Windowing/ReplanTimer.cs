using Microsoft.Extensions.Logging;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Reviews;
using VppWorker.Persistence;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Publishing;

namespace VppWorker.Worker.Windowing;

/// <summary>
/// Puts the windows in line that no batch asks for: for a new version of a network, and to plan ahead. Every replica runs one.
/// </summary>
internal sealed class ReplanTimer(
    Database database, PoolStore pools, INetworkSource networks, PoolWriter writer, DispatchRules rules, TimeProvider clock,
    ILogger<ReplanTimer> logger) : ResilientLoop(logger)
{
    protected override TimeSpan Interval => TimeSpan.FromSeconds(1);

    private bool PlansAhead => rules.ReplanAhead > TimeSpan.Zero;

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        foreach (Pool due in await database.PoolsToReplanAsync(PlansAhead ? clock.Now() : DateTimeOffset.MinValue, stopping))
        {
            // A locked pool is still due in the next round.
            await using PoolTransaction? pool = await pools.TryLockAsync(due, stopping);
            if (pool is null)
                continue;

            DateTimeOffset now = clock.Now();
            PoolChanges changes = PlansAhead
                ? await ReviewsAhead.StartDueAsync(new TripBook(pool, networks, stopping), now)
                : new PoolChanges();
            if (await pool.TakeNewNetworkAsync())
                changes.NextTasks.Insert(0, WindowTask.NewNetwork);
            await writer.CommitAsync(pool, changes, now, windowsMoved: false);
        }
    }
}
