using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.History;

/// <summary>A trip's last revision, as it was published. A cancellation has no assignment.</summary>
internal sealed record CurrentRevision(
    string TripId, int Number, BatchStamp Batch, DateTimeOffset StoredAt, Assignment? Assignment, bool TripUnknown);

internal static class CurrentRevisions
{
    private const int PageSize = 1000;

    /// <summary>
    /// The next in order of trip id, or none at the end; start with the empty id. They are the assignments that arrive from a time on,
    /// and the cancellations made since then or of a trip that was to arrive since then.
    /// </summary>
    public static Task<List<CurrentRevision>> CurrentPageAsync(this PoolTransaction pool, DateTimeOffset from, string afterTripId) =>
        pool.QueryAsync(
        $"""
        SELECT {BatchStore.StampColumns}, r.trip_id, r.revision, r.stored_at, r.assignment, r.trip_unknown
        FROM trips t JOIN revisions r USING (pool_id, trip_id, revision) JOIN batches b ON b.id = r.batch
        WHERE t.pool_id = $1 AND t.trip_id > $3
          AND (t.arrival >= $2 OR t.assignment_id IS NULL AND (r.stored_at >= $2 OR EXISTS (
              SELECT FROM revisions earlier WHERE earlier.pool_id = $1 AND earlier.trip_id = t.trip_id AND earlier.arrival >= $2)))
        ORDER BY t.trip_id LIMIT {PageSize}
        """,
        [pool.Pool.Id, from, afterTripId],
        row => new CurrentRevision(
            row.GetString(BatchStore.StampWidth),
            row.GetInt32(BatchStore.StampWidth + 1),
            BatchStore.ReadStamp(row),
            row.Time(BatchStore.StampWidth + 2),
            row.JsonOrNull<StoredAssignment>(BatchStore.StampWidth + 3)?.ToAssignment(),
            row.GetBoolean(BatchStore.StampWidth + 4)));
}
