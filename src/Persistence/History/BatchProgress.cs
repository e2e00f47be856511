using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.History;

/// <summary>How many trips a review planned again, how many got a new revision by it, and what those save more than before.</summary>
internal sealed record ReviewOutcome(int Trips, int Revised, double Gain);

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

    /// <summary>What the planned review that a batch asked for has done.</summary>
    public static async Task<ReviewOutcome> ReviewOutcomeAsync(this Database database, string batchId, CancellationToken cancellation) =>
        (await database.QueryAsync(
            """
            WITH review AS (
                SELECT w.* FROM batches b JOIN window_entries e ON e.batch = b.id JOIN windows w ON w.id = e.window_id
                WHERE b.batch_id = $1 AND w.kind = 'review'),
            revised AS (
                SELECT (earlier.assignment -> 'trip' ->> 'cost')::float8 - (later.assignment -> 'trip' ->> 'cost')::float8 AS gain
                FROM review JOIN revisions later ON later.pool_id = review.pool_id AND later.stored_at = review.planned_at
                CROSS JOIN LATERAL (SELECT assignment FROM revisions
                                    WHERE pool_id = later.pool_id AND trip_id = later.trip_id AND revision < later.revision
                                    ORDER BY revision DESC LIMIT 1) earlier)
            SELECT coalesce((SELECT trip_count FROM plans WHERE window_id IN (SELECT id FROM review)), 0),
                   count(*)::int, coalesce(sum(gain), 0)
            FROM revised
            """,
            [batchId],
            row => new ReviewOutcome(row.GetInt32(0), row.GetInt32(1), row.GetDouble(2)),
            cancellation))[0];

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
