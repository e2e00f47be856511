using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Operations;

/// <summary>Deletes reports from the road, which say where people were, long before the rest of the history.</summary>
internal static class ReportRetention
{
    /// <summary>Rows that one statement deletes, so that the pool's lock is held briefly.</summary>
    private const int AtOnce = 500;

    /// <summary>The first condition is that of the index.</summary>
    private const string Expired = $"reports IN ('{StoredReports.Only}', '{StoredReports.Some}') AND received_at < $1";

    /// <summary>A trip that was cancelled has no arrival.</summary>
    private const string ExpiredTracks =
        "tracks JOIN trips USING (pool_id, trip_id) WHERE seen_at < $1 AND coalesce(arrival, seen_at) < $1";

    /// <summary>Deletes batches of only reports, takes them out of the others, and deletes old tracks.</summary>
    /// <param name="database">Where they are.</param>
    /// <param name="pools">Their locks, without which a batch could go while its repeat is compared with it.</param>
    /// <param name="before">Of those received earlier.</param>
    /// <param name="withoutReports">Gives the body that a batch keeps if it has more than reports.</param>
    /// <param name="cancellation">Ends it between two transactions.</param>
    public static async Task DeleteReportsAsync(
        this Database database, PoolStore pools, DateTimeOffset before, Func<byte[], byte[]> withoutReports, CancellationToken cancellation)
    {
        const string WithReports = $"""
            SELECT id, network, name FROM pools
            WHERE id IN (SELECT pool_id FROM batches WHERE {Expired} UNION SELECT pool_id FROM {ExpiredTracks})
            """;
        foreach (Pool pool in await database.QueryAsync(WithReports, [before], row => Pool.Read(row), cancellation))
        {
            for (int rows = 1; rows > 0;)
            {
                await using PoolTransaction locked = await pools.LockAsync(pool.Network, pool.Name, cancellation);
                rows = await DeleteBatchesAsync(locked, before)
                    + await StripOneAsync(locked, before, withoutReports)
                    + await DeleteTracksAsync(locked, before);
                await locked.CommitAsync();
            }
        }
    }

    /// <summary>Only rejections name a batch that has nothing but reports, and they go with it.</summary>
    private static Task<int> DeleteBatchesAsync(PoolTransaction pool, DateTimeOffset before) => pool.ExecuteAsync(
        $"""
        DELETE FROM batches WHERE id = ANY(ARRAY(
            SELECT id FROM batches WHERE {Expired} AND pool_id = $2 AND reports = '{StoredReports.Only}' LIMIT {AtOnce}))
        """,
        before,
        pool.Pool.Id);

    private static Task<int> DeleteTracksAsync(PoolTransaction pool, DateTimeOffset before) => pool.ExecuteAsync(
        $"DELETE FROM tracks WHERE pool_id = $2 AND trip_id IN (SELECT trip_id FROM {ExpiredTracks} AND pool_id = $2 LIMIT {AtOnce})",
        before,
        pool.Pool.Id);

    /// <summary>The rejections that may quote a place go too: those of reports that were off their routes, or could not be read.</summary>
    private static async Task<int> StripOneAsync(PoolTransaction pool, DateTimeOffset before, Func<byte[], byte[]> withoutReports)
    {
        List<(long Id, byte[] Body)> found = await pool.QueryAsync(
            $"SELECT id, body FROM batches WHERE {Expired} AND pool_id = $2 AND reports = '{StoredReports.Some}' LIMIT 1",
            [before, pool.Pool.Id],
            row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)));
        return found is not [var (id, body)] ? 0 : await pool.ExecuteAsync(
            $"""
            WITH quoting AS (DELETE FROM rejections WHERE batch = $1 AND (code = 'off_route' OR message LIKE 'reports[%'))
            UPDATE batches SET body = $2, reports = '{StoredReports.Deleted}' WHERE id = $1
            """,
            id,
            withoutReports(body));
    }
}
