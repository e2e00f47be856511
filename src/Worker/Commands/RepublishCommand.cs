using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Operations;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Operations;

namespace VppWorker.Worker.Commands;

internal static class RepublishCommand
{
    public static Command Create()
    {
        var command = new Command(
            "republish", "Sends the current assignments, cancellations and rejections again, for a consumer that has lost them.");
        Option<string> networkFlag = Flag.Add(command, "--network", "NAME", "Only this network's.");
        Option<string> poolFlag = Flag.Add(command, "--pool", "P", "Only this pool's.");
        Option<string> fromFlag = Flag.Add(
            command, "--from", "TIME", "Trips that arrive, or were cancelled or rejected, then or later. Default: a day ago.");
        var afterRestoreFlag = new Option<bool>("--after-restore")
        {
            Description = "The database was restored from a backup: lift these and all later revisions above any that consumers hold.",
        };
        command.Add(afterRestoreFlag);
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            DateTimeOffset now = TimeProvider.System.Now();
            DateTimeOffset from = parsed.Time(fromFlag) ?? now.AddDays(-1);
            List<Pool> pools = await FindPoolsAsync(database, parsed.Name(networkFlag), parsed.Name(poolFlag), cancellation);
            using NetworkCache networks = WorkerSettings.Load().Cache.NetworksOf(database);
            var republisher = new Republisher(PoolStore.Uncached(database), networks, from);
            if (parsed.GetValue(afterRestoreFlag))
            {
                await database.RecordRestoreAsync(now, cancellation);
                foreach (Pool pool in pools)
                    await republisher.RaiseRevisionsAsync(pool, cancellation);
            }

            int count = 0;
            foreach (Pool pool in pools)
                count += await republisher.QueueAsync(pool, cancellation);
            Terminal.WriteLine($"Put {UserText.Count(count, "event")} in the outbox, from which any running worker sends them.");
            return ExitCodes.Done;
        });
        return command.WithExamples(
            "vpp republish", "vpp republish --network germany --pool north --from 2030-01-07", "vpp republish --after-restore");
    }

    private static async Task<List<Pool>> FindPoolsAsync(Database database, string? network, string? name, CancellationToken cancellation)
    {
        List<Pool> pools = await database.ListPoolsAsync(network, name, cancellation);
        if (pools.Count == 0 && (network ?? name) is not null)
            throw new InputException("no batch has named that network and pool; 'vpp plans' lists those in use.");
        return pools;
    }
}
