using VppWorker.Dispatch.Pools;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Operations;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Publishing;

namespace VppWorker.Worker.Operations;

/// <summary>Puts the last word on each trip in the outbox again.</summary>
/// <param name="store">The pools.</param>
/// <param name="networks">For the routes' shapes.</param>
/// <param name="from">Trips that were over before then are left out.</param>
internal sealed class Republisher(PoolStore store, INetworkSource networks, DateTimeOffset from)
{
    /// <summary>Lifts the revisions that <see cref="QueueAsync"/> would send above the floor of the last restore.</summary>
    public async Task RaiseRevisionsAsync(Pool pool, CancellationToken cancellation)
    {
        await using PoolTransaction locked = await store.LockAsync(pool.Network, pool.Name, cancellation);
        await foreach (List<CurrentRevision> page in CurrentPagesAsync(locked))
            await locked.RaiseRevisionsAsync([.. page.Select(revision => revision.TripId)]);
        await locked.CommitAsync();
    }

    /// <summary>Returns the number of events.</summary>
    public async Task<int> QueueAsync(Pool pool, CancellationToken cancellation)
    {
        await using PoolTransaction view = await store.SnapshotAsync(pool, cancellation);
        int count = await QueueRejectionsAsync(view);
        await foreach (List<CurrentRevision> page in CurrentPagesAsync(view))
        {
            List<OutboxMessage> messages = [];
            foreach (CurrentRevision current in page)
                messages.Add(Events.Of(pool, await WithNetworkAsync(current, cancellation), current.StoredAt));
            await view.AddMessagesAsync(messages, TimeProvider.System.Now());
            count += page.Count;
        }

        await view.CommitAsync();
        return count;
    }

    private async Task<int> QueueRejectionsAsync(PoolTransaction view)
    {
        int count = 0;
        List<StandingRejection> page = await view.RejectionPageAsync(from, afterId: 0);
        while (page.Count > 0)
        {
            IEnumerable<OutboxMessage> messages = page.Select(each => Events.Of(view.Pool, each.Rejection, each.RejectedAt));
            await view.AddMessagesAsync(messages, TimeProvider.System.Now());
            count += page.Count;
            page = await view.RejectionPageAsync(from, page[^1].Id);
        }

        return count;
    }

    private async IAsyncEnumerable<List<CurrentRevision>> CurrentPagesAsync(PoolTransaction pool)
    {
        List<CurrentRevision> page = await pool.CurrentPageAsync(from, afterTripId: "");
        while (page.Count > 0)
        {
            yield return page;
            page = await pool.CurrentPageAsync(from, page[^1].TripId);
        }
    }

    private async Task<Revision> WithNetworkAsync(CurrentRevision current, CancellationToken cancellation)
    {
        RoadNetwork? network = current.Assignment is { } assignment ? await networks.GetAsync(assignment.NetworkId, cancellation) : null;
        return new Revision(current.TripId, current.Number, current.Batch, current.Assignment, network)
        {
            TripUnknown = current.TripUnknown,
        };
    }
}
