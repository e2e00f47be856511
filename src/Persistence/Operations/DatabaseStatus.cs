using Npgsql;
using VppWorker.Persistence.Outbox;

namespace VppWorker.Persistence.Operations;

/// <summary>Windows in one state: how many, with how many trips, and the <see cref="DatabaseStatus.Listed"/> oldest.</summary>
internal sealed record WindowBacklog(long Count, long Trips, IReadOnlyList<WindowStatus> Oldest);

/// <summary><c>ClosesAt</c> lies in the past for a closed window. <c>Attempts</c> counts solves that began and did not end.</summary>
internal sealed record WindowStatus(Guid WindowId, string Network, string Pool, int Trips, DateTimeOffset ClosesAt, int Attempts);

internal sealed record RefusalStatus(DateTimeOffset RefusedAt, string? BatchId, string Code, string Message);

internal sealed record FallbackStatus(DateTimeOffset CreatedAt, Guid PlanId, string Algorithm, string Reason);

/// <summary>What waits in the database, and what went wrong in the last day.</summary>
internal sealed record DatabaseStatus(
    WindowBacklog OpenWindows,
    WindowBacklog UnplannedWindows,
    OutboxBacklog Outbox,
    IReadOnlyDictionary<string, long> RejectedTrips,
    IReadOnlyList<RefusalStatus> RefusedMessages,
    IReadOnlyList<FallbackStatus> Fallbacks,
    IReadOnlyList<WorkerStatus> Workers,
    bool IsReadOnly)
{
    /// <summary>The longest that any list gets.</summary>
    public const int Listed = 20;

    public static async Task<DatabaseStatus> ReadAsync(Database database, DateTimeOffset now, CancellationToken cancellation)
    {
        OutboxBacklog outbox = await database.OutboxBacklogAsync(cancellation);
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        DateTimeOffset since = now.AddDays(-1);
        List<bool> isReadOnly = await connection.QueryAsync(
            "SELECT current_setting('transaction_read_only')::boolean", [], row => row.GetBoolean(0), cancellation);
        return new DatabaseStatus(
            await ReadWindowsAsync(connection, closed: false, cancellation),
            await ReadWindowsAsync(connection, closed: true, cancellation),
            outbox,
            (await CountRejectionsAsync(connection, since, cancellation)).ToDictionary(),
            await ReadRefusalsAsync(connection, since, cancellation),
            await ReadFallbacksAsync(connection, since, cancellation),
            await WorkerReports.ListAsync(connection, cancellation),
            isReadOnly[0]);
    }

    private static Task<List<(string Code, long Count)>> CountRejectionsAsync(
        NpgsqlConnection connection, DateTimeOffset since, CancellationToken cancellation) =>
        connection.QueryAsync(
            "SELECT code, count(*) FROM rejections WHERE rejected_at > $1 GROUP BY code ORDER BY 2 DESC",
            [since],
            row => (row.GetString(0), row.GetInt64(1)),
            cancellation);

    private static Task<List<RefusalStatus>> ReadRefusalsAsync(
        NpgsqlConnection connection, DateTimeOffset since, CancellationToken cancellation) =>
        connection.QueryAsync(
            "SELECT last_refused_at, batch_id, code, message FROM refusals WHERE last_refused_at > $1 ORDER BY 1 DESC LIMIT $2",
            [since, Listed],
            row => new RefusalStatus(row.Time(0), row.TextOrNull(1), row.GetString(2), row.GetString(3)),
            cancellation);

    private static Task<List<FallbackStatus>> ReadFallbacksAsync(
        NpgsqlConnection connection, DateTimeOffset since, CancellationToken cancellation) =>
        connection.QueryAsync(
            """
            SELECT created_at, id, algorithm, fallback FROM plans
            WHERE created_at > $1 AND replay_of IS NULL AND fallback IS NOT NULL ORDER BY created_at DESC LIMIT $2
            """,
            [since, Listed],
            row => new FallbackStatus(row.Time(0), row.GetGuid(1), row.GetString(2), row.GetString(3)),
            cancellation);

    private static WindowStatus ReadWindow(NpgsqlDataReader row) =>
        new(row.GetGuid(0), row.GetString(1), row.GetString(2), row.GetInt32(3), row.Time(4), row.GetInt32(5));

    private static async Task<WindowBacklog> ReadWindowsAsync(NpgsqlConnection connection, bool closed, CancellationToken cancellation)
    {
        var rows = await connection.QueryAsync(
            """
            SELECT w.id, p.network, p.name, w.trip_count, coalesce(w.closed_at, w.closes_at), w.attempts,
                count(*) OVER (), sum(w.trip_count) OVER ()
            FROM windows w JOIN pools p ON p.id = w.pool_id
            WHERE w.planned_at IS NULL AND (w.closed_at IS NOT NULL) = $1
            ORDER BY 5 LIMIT $2
            """,
            [closed, Listed],
            row => (Window: ReadWindow(row), Count: row.GetInt64(6), Trips: row.GetInt64(7)),
            cancellation);
        return new WindowBacklog(rows.FirstOrDefault().Count, rows.FirstOrDefault().Trips, [.. rows.Select(row => row.Window)]);
    }
}
