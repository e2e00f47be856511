using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.History;

/// <summary>A rejection as it was published, with its row's id.</summary>
internal sealed record StandingRejection(long Id, Rejection Rejection, DateTimeOffset RejectedAt);

internal static class StandingRejections
{
    private const int PageSize = 1000;

    /// <summary>
    /// The next in the order in which they were made, or none at the end; start with the id 0. They are the rejections from a time on,
    /// without those whose trip a later batch has since had assigned or cancelled.
    /// </summary>
    public static Task<List<StandingRejection>> RejectionPageAsync(this PoolTransaction pool, DateTimeOffset from, long afterId) =>
        pool.QueryAsync(
            $"""
            SELECT {BatchStore.StampColumns}, j.id, j.trip_id, j.code, j.message, j.rejected_at,
                   coalesce(j.assignment_stands, t.assignment_id IS NOT NULL)
            FROM rejections j JOIN batches b ON b.id = j.batch
            LEFT JOIN trips t ON t.pool_id = b.pool_id AND t.trip_id = j.trip_id
            WHERE b.pool_id = $1 AND j.rejected_at >= $2 AND j.id > $3 AND NOT EXISTS (
                SELECT FROM revisions r JOIN batches later ON later.id = r.batch
                WHERE r.pool_id = $1 AND r.trip_id = j.trip_id AND later.received_at > b.received_at)
            ORDER BY j.id LIMIT {PageSize}
            """,
            [pool.Pool.Id, from, afterId],
            row =>
            {
                const int First = BatchStore.StampWidth;
                var refusal = new Refusal(row.GetString(First + 1), row.GetString(First + 2), row.GetString(First + 3));
                var rejection = new Rejection(BatchStore.ReadStamp(row), refusal, row.GetBoolean(First + 5));
                return new StandingRejection(row.GetInt64(First), rejection, row.Time(First + 4));
            });
}
