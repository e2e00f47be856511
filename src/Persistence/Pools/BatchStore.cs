using Npgsql;
using VppWorker.Dispatch.Requests;

namespace VppWorker.Persistence.Pools;

/// <summary>A batch as it was received.</summary>
internal sealed record StoredBatch(BatchStamp Stamp, byte[] Body)
{
    /// <summary>One of the <see cref="StoredReports"/>; null if it has none.</summary>
    public string? Reports { get; init; }
}

/// <summary>The values of <c>batches.reports</c>, by which retention finds reports without reading a body.</summary>
internal static class StoredReports
{
    public const string Only = "only";

    public const string Some = "some";

    /// <summary>The body has been written again without them.</summary>
    public const string Deleted = "deleted";
}

internal static class BatchStore
{
    /// <summary>The first columns of a query on <c>batches b</c>, for <see cref="ReadStamp"/>.</summary>
    public const string StampColumns = "b.id, b.batch_id, b.sent_at, b.received_at, b.trace_parent";

    public const int StampWidth = 5;

    public static BatchStamp ReadStamp(NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetString(1), row.TimeOrNull(2), row.Time(3), row.TextOrNull(4));

    /// <summary>From the stamp's columns and then <c>b.body</c>.</summary>
    public static StoredBatch ReadBatch(NpgsqlDataReader row) => new(ReadStamp(row), row.GetFieldValue<byte[]>(StampWidth));

    /// <summary>Stores those whose <c>BatchId</c> is new, and returns their rows by it. Of two with one id, the first is stored.</summary>
    public static async Task<Dictionary<string, long>> AddBatchesAsync(this PoolTransaction pool, IReadOnlyList<StoredBatch> batches)
    {
        return (await pool.QueryAsync(
            """
            INSERT INTO batches (pool_id, batch_id, sent_at, received_at, trace_parent, body, reports)
            SELECT $1, * FROM unnest($2, $3, $4, $5, $6, $7)
            ON CONFLICT (batch_id) DO NOTHING
            RETURNING batch_id, id
            """,
            [
                pool.Pool.Id, Column(b => b.Stamp.BatchId), Column(b => b.Stamp.SentAt), Column(b => b.Stamp.ReceivedAt),
                Column(b => b.Stamp.TraceParent), Column(b => b.Body), Column(b => b.Reports),
            ],
            row => (row.GetString(0), row.GetInt64(1)))).ToDictionary();

        T[] Column<T>(Func<StoredBatch, T> value) => [.. batches.Select(value)];
    }

    public static async Task<StoredBatch> FindBatchAsync(this PoolTransaction pool, string batchId) => (await pool.QueryAsync(
        $"SELECT {StampColumns}, b.body, b.reports FROM batches b WHERE batch_id = $1",
        [batchId],
        row => ReadBatch(row) with { Reports = row.TextOrNull(StampWidth + 1) })).Single();

    public static async Task<bool> HasNetworkAsync(this PoolTransaction pool) =>
        (await pool.QueryAsync("SELECT EXISTS (SELECT FROM networks WHERE name = $1)", [pool.Pool.Network], row => row.GetBoolean(0)))[0];
}
