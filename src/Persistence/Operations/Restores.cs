using Npgsql;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Operations;

/// <summary>
/// Keeps "the highest revision stands" true after a restore. Subscribers hold revisions that the backup has never heard of, perhaps
/// from after an earlier restore of the same backup. Only the clock has outlived both, so revisions go on from the seconds since
/// <see cref="Epoch"/>. That is above all earlier ones unless a trip has had more than a revision a second, and fits an int until 2094.
/// </summary>
internal static class Restores
{
    private static readonly DateTimeOffset Epoch = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Task RecordRestoreAsync(this Database database, DateTimeOffset now, CancellationToken cancellation) =>
        database.QueryAsync(
            "INSERT INTO restores (restored_at, revision_floor) SELECT $1, greatest($2, max(revision)) FROM trips",
            [now, checked((int)(now - Epoch).TotalSeconds)],
            _ => true,
            cancellation);

    /// <summary>0 for a database that was never restored.</summary>
    public static async Task<int> RevisionFloorAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        const string Highest = "SELECT coalesce(max(revision_floor), 0) FROM restores";
        return (await connection.QueryAsync(Highest, [], row => row.GetInt32(0), cancellation))[0];
    }

    /// <summary>Gives the last revision of each of these trips the first number above the floor, unless it is above it already.</summary>
    public static Task RaiseRevisionsAsync(this PoolTransaction pool, string[] tripIds) => pool.ExecuteAsync(
        """
        WITH raised AS (
            UPDATE revisions r SET revision = $3 + 1 FROM trips t
            WHERE t.pool_id = $1 AND t.trip_id = ANY($2) AND t.revision <= $3
              AND (r.pool_id, r.trip_id, r.revision) = (t.pool_id, t.trip_id, t.revision)
            RETURNING r.trip_id)
        UPDATE trips SET revision = $3 + 1 WHERE pool_id = $1 AND trip_id IN (SELECT trip_id FROM raised)
        """,
        pool.Pool.Id,
        tripIds,
        pool.RevisionFloor);
}
