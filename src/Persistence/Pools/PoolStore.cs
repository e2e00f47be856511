using System.Data;
using Npgsql;
using VppWorker.Persistence.Operations;

namespace VppWorker.Persistence.Pools;

/// <summary>Opens transactions on pools. All that change a pool hold its row's lock, so they take effect one after another.</summary>
internal sealed class PoolStore(Database database, AssignmentCache assignments)
{
    /// <summary>For a command that reads each assignment once.</summary>
    public static PoolStore Uncached(Database database) => new(database, new AssignmentCache(maxBytes: 0));

    /// <summary>Waits for the pool's lock, and creates the pool if it is new.</summary>
    public Task<PoolTransaction> LockAsync(string network, string name, CancellationToken cancellation) =>
        BeginAsync(IsolationLevel.ReadCommitted, async connection =>
        {
            const string Lock = "SELECT id FROM pools WHERE network = $1 AND name = $2 FOR NO KEY UPDATE";
            while (true)
            {
                List<int> ids = await connection.QueryAsync(Lock, [network, name], row => row.GetInt32(0), cancellation);
                if (ids.Count > 0)
                    return new Pool(ids[0], network, name);

                await connection.ExecuteAsync(
                    "INSERT INTO pools (network, name) VALUES ($1, $2) ON CONFLICT DO NOTHING", [network, name], cancellation);
            }
        }, cancellation);

    /// <summary>Null, at once, if another transaction holds the pool's lock.</summary>
    public async Task<PoolTransaction?> TryLockAsync(Pool pool, CancellationToken cancellation)
    {
        bool isLocked = false;
        PoolTransaction transaction = await BeginAsync(IsolationLevel.ReadCommitted, async connection =>
        {
            const string Lock = "SELECT FROM pools WHERE id = $1 FOR NO KEY UPDATE SKIP LOCKED";
            isLocked = (await connection.QueryAsync(Lock, [pool.Id], _ => 1, cancellation)).Count == 1;
            return pool;
        }, cancellation);
        if (isLocked)
            return transaction;
        await transaction.DisposeAsync();
        return null;
    }

    /// <summary>A view for reading that holds nobody up.</summary>
    public Task<PoolTransaction> SnapshotAsync(Pool pool, CancellationToken cancellation) =>
        BeginAsync(IsolationLevel.RepeatableRead, _ => Task.FromResult(pool), cancellation);

    private async Task<PoolTransaction> BeginAsync(
        IsolationLevel isolation, Func<NpgsqlConnection, Task<Pool>> enter, CancellationToken cancellation)
    {
        NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        try
        {
            NpgsqlTransaction transaction = await connection.BeginTransactionAsync(isolation, cancellation);
            return new PoolTransaction(await enter(connection), connection, transaction, assignments, cancellation)
            {
                RevisionFloor = await Restores.RevisionFloorAsync(connection, cancellation),
            };
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
