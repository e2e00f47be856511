using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.History;

/// <summary>Which stored batches to read. Null places no limit; <c>To</c> itself is outside the range.</summary>
internal sealed record BatchFilter(string[]? BatchIds, DateTimeOffset? From, DateTimeOffset? To, string? Network, string? Pool);

/// <summary>How some batches were planned at the time. The settings are those of their first window, and null if there was none.</summary>
internal sealed record OriginalRun(
    int Plans, double SolveSeconds, DateTimeOffset? SettledAt, PlanOptions? Options, double? MaxSeconds, int? MaxTrips, int OtherBatches);

/// <summary>Reads the past, for a replay.</summary>
internal static class PoolHistory
{
    /// <summary>In order of arrival.</summary>
    public static Task<List<(Pool Pool, StoredBatch Batch)>> FindBatchesAsync(
        this Database database, BatchFilter filter, CancellationToken cancellation) =>
        database.QueryAsync(
            $"""
            SELECT {BatchStore.StampColumns}, b.body, p.id, p.network, p.name
            FROM batches b JOIN pools p ON p.id = b.pool_id
            WHERE ($1::text[] IS NULL OR b.batch_id = ANY($1)) AND b.received_at >= $2 AND b.received_at < $3
              AND p.network = coalesce($4, p.network) AND p.name = coalesce($5, p.name)
            ORDER BY b.received_at, b.id
            """,
            [filter.BatchIds, filter.From ?? DateTimeOffset.MinValue, filter.To ?? DateTimeOffset.MaxValue, filter.Network, filter.Pool],
            row => (Pool.Read(row, BatchStore.StampWidth + 1), BatchStore.ReadBatch(row)),
            cancellation);

    /// <summary>
    /// The named trips as they stood at a time, with those that had yet to arrive and all others of their plans.
    /// Revisions that stem from <paramref name="exceptBatches"/> do not count.
    /// </summary>
    public static Task<List<TripState>> TripsAsOfAsync(
        this Database database, Pool pool, DateTimeOffset time, string[] tripIds, long[] exceptBatches, CancellationToken cancellation) =>
        database.QueryAsync(
            """
            WITH latest AS (
                SELECT DISTINCT ON (trip_id) id, trip_id, plan_id, arrival FROM revisions
                WHERE pool_id = $1 AND stored_at <= $2 AND batch <> ALL($4) ORDER BY trip_id, revision DESC)
            SELECT r.trip_id, r.revision, r.assignment,
                   coalesce(b.sent_at, b.received_at, r.stored_at), coalesce(b.received_at, r.stored_at)
            FROM latest JOIN revisions r USING (id) LEFT JOIN batches b ON b.id = r.batch
            WHERE latest.trip_id = ANY($3) OR latest.plan_id IN (SELECT plan_id FROM latest WHERE arrival >= $2 OR trip_id = ANY($3))
            """,
            [pool.Id, time, tripIds, exceptBatches],
            row =>
            {
                Assignment? assignment = row.JsonOrNull<StoredAssignment>(2)?.ToAssignment();
                return new TripState(row.GetString(0), new VersionOrder(row.Time(3), row.Time(4)))
                {
                    Seen = true,
                    Cancelled = assignment is null,
                    Revision = row.GetInt32(1),
                    Departure = assignment?.Departure,
                    Assignment = assignment,
                };
            },
            cancellation);

    /// <summary>
    /// It is settled once the batches' windows are planned, their cancellations applied, and the partners of those planned again.
    /// </summary>
    public static async Task<OriginalRun> OriginalRunAsync(
        this Database database, Pool pool, long[] batches, CancellationToken cancellation) =>
        (await database.QueryAsync(
            """
            WITH own AS (SELECT * FROM windows WHERE id IN (SELECT window_id FROM window_entries WHERE batch = ANY($2))),
            done AS (SELECT greatest(
                (SELECT max(planned_at) FROM own),
                (SELECT max(stored_at) FROM revisions WHERE pool_id = $1 AND plan_id IS NULL AND batch = ANY($2))) AS at),
            replans AS (SELECT windows.* FROM windows, done WHERE pool_id = $1 AND trip_count = 0
                        AND closed_at BETWEEN (SELECT min(received_at) FROM batches WHERE id = ANY($2)) AND done.at),
            made AS (SELECT * FROM plans WHERE window_id IN (SELECT id FROM own UNION ALL SELECT id FROM replans))
            SELECT (SELECT count(*)::int FROM made), (SELECT coalesce(sum(solve_seconds), 0) FROM made),
                   greatest(done.at, (SELECT max(planned_at) FROM replans)),
                   (SELECT document -> 'options' FROM plans WHERE id = (SELECT id FROM made ORDER BY created_at, id LIMIT 1)),
                   first.max_seconds, first.max_trips,
                   (SELECT count(DISTINCT batch)::int FROM window_entries WHERE window_id IN (SELECT id FROM own) AND batch <> ALL($2))
            FROM done LEFT JOIN (SELECT * FROM own ORDER BY opened_at LIMIT 1) first ON true
            """,
            [pool.Id, batches],
            row => new OriginalRun(
                row.GetInt32(0),
                row.GetDouble(1),
                row.TimeOrNull(2),
                row.JsonOrNull<PlanOptions>(3),
                row.GetFieldValue<double?>(4),
                row.GetFieldValue<int?>(5),
                row.GetInt32(6)),
            cancellation))[0];
}
