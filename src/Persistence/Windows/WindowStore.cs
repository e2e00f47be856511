using Npgsql;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Windows;

/// <summary>What is asked of windows without their pool's lock.</summary>
internal static class WindowStore
{
    private const int AtOnce = 200;

    /// <summary>When the next open window closes, and when the next command is overdue.</summary>
    public static async Task<(DateTimeOffset? Closing, DateTimeOffset? Requeue)> NextDueAsync(
        this Database database, CancellationToken cancellation)
    {
        const string Next = "SELECT (SELECT min(closes_at) FROM windows WHERE closed_at IS NULL), (SELECT min(requeue_at) FROM windows)";
        return (await database.QueryAsync(Next, [], row => (row.TimeOrNull(0), row.TimeOrNull(1)), cancellation)).Single();
    }

    /// <summary>The closed windows that have no plan yet, and those of them whose turn it is.</summary>
    public static async Task<(long Unplanned, long Runnable)> CountUnplannedAsync(this Database database, CancellationToken cancellation)
    {
        const string Count = "SELECT count(*), count(requeue_at) FROM windows WHERE planned_at IS NULL AND turn IS NOT NULL";
        return (await database.QueryAsync(Count, [], row => (row.GetInt64(0), row.GetInt64(1)), cancellation)).Single();
    }

    public static Task<List<Pool>> PoolsDueAsync(this Database database, DateTimeOffset now, CancellationToken cancellation) =>
        database.QueryAsync(
            $"""
            SELECT p.id, p.network, p.name FROM windows w JOIN pools p ON p.id = w.pool_id
            WHERE w.closed_at IS NULL AND w.closes_at <= $1 ORDER BY w.closes_at LIMIT {AtOnce}
            """,
            [now],
            row => Pool.Read(row),
            cancellation);

    /// <summary>The pools that have a new version of their network, or trips that are due to be reviewed by then.</summary>
    public static Task<List<Pool>> PoolsToReplanAsync(this Database database, DateTimeOffset time, CancellationToken cancellation) =>
        database.QueryAsync(
            """
            SELECT id, network, name FROM pools
            WHERE id IN (SELECT id FROM pools WHERE has_new_network UNION SELECT pool_id FROM trips WHERE review_at <= $1)
            """,
            [time],
            row => Pool.Read(row),
            cancellation);

    /// <summary>Queues the overdue commands again. The wait grows with a window's age, so that a mere backlog breeds few copies.</summary>
    public static async Task<List<WindowTurn>> RequeueAsync(
        this Database database, DateTimeOffset now, TimeSpan leastWait, Func<WindowTurn, OutboxMessage> command,
        CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        List<WindowTurn> windows = await connection.QueryAsync(
            $"""
            UPDATE windows SET requeue_at = $1 + least(greatest($1 - closed_at, $2), interval '15 minutes')
            WHERE id IN (SELECT id FROM windows WHERE requeue_at <= $1 LIMIT {AtOnce} FOR NO KEY UPDATE SKIP LOCKED)
            RETURNING {WindowTurn.Columns}
            """,
            [now, leastWait],
            WindowTurn.Read,
            cancellation);
        await OutboxMessage.AddAsync(connection, windows.Select(command), now, cancellation);
        await transaction.CommitAsync(cancellation);
        return windows;
    }

    /// <summary>
    /// Hands over each batch of a window in order of arrival, with the ids of its trips that the window holds. No body is kept.
    /// </summary>
    public static Task<List<BatchStamp>> ReadEntriesAsync(
        this Database database, Guid windowId, Action<StoredBatch, string[]> take, CancellationToken cancellation) =>
        database.QueryAsync(
            $"""
            SELECT {BatchStore.StampColumns}, b.body, e.trip_ids
            FROM window_entries e JOIN batches b ON b.id = e.batch
            WHERE e.window_id = $1 ORDER BY b.received_at, b.id
            """,
            [windowId],
            row =>
            {
                StoredBatch batch = BatchStore.ReadBatch(row);
                take(batch, row.GetFieldValue<string[]>(BatchStore.StampWidth + 1));
                return batch.Stamp;
            },
            cancellation);

    /// <summary>
    /// Changes the count of a window's attempts in a transaction of its own. Null, with nothing changed, when it is not the window's
    /// turn, or when it has had more than <paramref name="mostSoFar"/> attempts.
    /// </summary>
    public static async Task<WindowAttempt?> CountAttemptAsync(
        this Database database, Guid windowId, int change, int mostSoFar, DateTimeOffset requeueAt, CancellationToken cancellation)
    {
        List<WindowAttempt> counted = await database.QueryAsync(
            $"""
            UPDATE windows w SET attempts = attempts + $2, requeue_at = $3 FROM pools p
            WHERE w.id = $1 AND w.requeue_at IS NOT NULL AND w.attempts <= $4 AND p.id = w.pool_id
            RETURNING p.id, p.network, p.name, w.attempts, {WindowTasks.Columns}
            """,
            [windowId, change, requeueAt, mostSoFar],
            row => new WindowAttempt(windowId, Pool.Read(row), row.GetInt32(3), WindowTasks.Read(row, first: 4)),
            cancellation);
        return counted.SingleOrDefault();
    }
}
