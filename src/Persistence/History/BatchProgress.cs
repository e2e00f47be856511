using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.History;

/// <summary>What has become of some batches, for whoever sent them.</summary>
internal static class BatchProgress
{
    /// <summary>How many of them a worker has taken in, and how many of their windows are yet to be planned.</summary>
    public static async Task<(int Stored, int Unplanned)> ProgressAsync(
        this Database database, string[] batchIds, CancellationToken cancellation) =>
        (await database.QueryAsync(
            """
            SELECT count(DISTINCT b.id)::int, count(DISTINCT w.id) FILTER (WHERE w.planned_at IS NULL)::int
            FROM batches b LEFT JOIN window_entries e ON e.batch = b.id LEFT JOIN windows w ON w.id = e.window_id
            WHERE b.batch_id = ANY($1)
            """,
            [batchIds],
            row => (row.GetInt32(0), row.GetInt32(1)),
            cancellation))[0];

    /// <summary>Why any of them was refused as a whole, and is not stored.</summary>
    public static Task<List<string>> RefusalsAsync(
        this Database database, string[] batchIds, DateTimeOffset since, CancellationToken cancellation) =>
        database.QueryAsync(
            """
            SELECT message FROM refusals r
            WHERE batch_id = ANY($1) AND last_refused_at >= $2 AND NOT EXISTS (SELECT FROM batches WHERE batch_id = r.batch_id)
            """,
            [batchIds, since],
            row => row.GetString(0),
            cancellation);

    public static Task<List<Refusal>> RejectionsAsync(this PoolTransaction pool, long[] batches) => pool.QueryAsync(
        "SELECT trip_id, code, message FROM rejections WHERE batch = ANY($1) ORDER BY id",
        [batches],
        row => new Refusal(row.GetString(0), row.GetString(1), row.GetString(2)));

    public static async Task<bool> HasNetworkAsync(this Database database, string name, CancellationToken cancellation)
    {
        const string Exists = "SELECT EXISTS (SELECT FROM networks WHERE name = $1)";
        return (await database.QueryAsync(Exists, [name], row => row.GetBoolean(0), cancellation)).Single();
    }
}
