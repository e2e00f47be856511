using System.CommandLine;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Publishing;

namespace VppWorker.Worker.Commands;

internal static class RepublishCommand
{
    public static Command Create()
    {
        var command = new Command(
            "republish", "Sends the current assignments and cancellations again, unchanged, for a consumer that has lost them.");
        Option<string> networkFlag = Flag.Add(command, "--network", "NAME", "Only this network's.");
        Option<string> poolFlag = Flag.Add(command, "--pool", "P", "Only this pool's.");
        Option<string> fromFlag = Flag.Add(
            command, "--from", "TIME", "Trips that arrive or were cancelled then or later. Default: a day ago.");
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            string? network = parsed.Name(networkFlag);
            string? name = parsed.Name(poolFlag);
            DateTimeOffset from = parsed.Time(fromFlag) ?? DateTimeOffset.UtcNow.AddDays(-1);
            List<Pool> pools = await database.ListPoolsAsync(network, name, cancellation);
            if (pools.Count == 0 && (network ?? name) is not null)
                throw new InputException("no batch has named that network and pool; 'vpp plans' lists those in use.");

            using var networks = new NetworkCache(database, WorkerSettings.Load().Cache.NetworkEdges);
            int count = 0;
            foreach (Pool pool in pools)
                count += await QueueAsync(PoolStore.Uncached(database), pool, from, networks, cancellation);
            Terminal.WriteLine($"Put {UserText.Count(count, "event")} in the outbox, from which any running worker sends them.");
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp republish", "vpp republish --network germany --pool north --from 2030-01-07");
    }

    private static async Task<int> QueueAsync(
        PoolStore store, Pool pool, DateTimeOffset from, NetworkCache networks, CancellationToken cancellation)
    {
        await using PoolTransaction view = await store.SnapshotAsync(pool, cancellation);
        int count = 0;
        for (string last = ""; await view.CurrentPageAsync(from, last) is [.., var final] page; last = final.TripId)
        {
            List<OutboxMessage> messages = [];
            foreach ((string tripId, int number, BatchStamp batch, DateTimeOffset storedAt, Assignment? trip) in page)
            {
                RoadNetwork? network = trip is null ? null : await networks.GetAsync(trip.NetworkId, cancellation);
                messages.Add(Events.Of(pool, new Revision(tripId, number, batch, trip, network), storedAt));
            }

            await view.AddMessagesAsync(messages, TimeProvider.System.Now());
            count += page.Count;
        }

        await view.CommitAsync();
        return count;
    }
}
