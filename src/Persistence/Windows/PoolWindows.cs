using VppWorker.Dispatch.Windows;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Windows;

/// <summary>The windows of one pool. Closed ones take turns, and only the first in line has a command in the queue.</summary>
internal static class PoolWindows
{
    public static async Task<Window?> FindOpenWindowAsync(this PoolTransaction pool)
    {
        List<Window> open = await pool.QueryAsync(
            "SELECT id, opened_at, closes_at, trip_count, max_seconds, max_trips FROM windows WHERE pool_id = $1 AND closed_at IS NULL",
            [pool.Pool.Id],
            row => new Window(
                row.GetGuid(0), row.Time(1), row.Time(2), row.GetInt32(3), new WindowLimits(row.GetDouble(4), row.GetInt32(5))));
        return open.SingleOrDefault();
    }

    /// <summary>Closed windows get in line in the order given.</summary>
    public static async Task SaveWindowsAsync(this PoolTransaction pool, IEnumerable<Window> windows, IEnumerable<WindowEntry> entries)
    {
        foreach (Window window in windows)
        {
            await pool.ExecuteAsync(
                """
                INSERT INTO windows (id, pool_id, opened_at, closes_at, trip_count, max_seconds, max_trips, attempts, closed_at, turn)
                VALUES ($1, $2, $3, $4, $5, $6, $7, 0, $8, CASE WHEN $8::timestamptz IS NOT NULL THEN nextval('window_turns') END)
                ON CONFLICT (id) DO UPDATE
                SET (closes_at, trip_count, closed_at, turn) = (excluded.closes_at, excluded.trip_count, excluded.closed_at, excluded.turn)
                """,
                window.Id, pool.Pool.Id, window.OpenedAt, window.ClosesAt, window.TripCount,
                window.Limits.MaxSeconds, window.Limits.MaxTrips, window.ClosedAt);
        }

        await pool.Connection.CopyAsync(
            "window_entries (window_id, batch, trip_ids)",
            entries,
            (copy, entry) =>
            {
                copy.Write(entry.WindowId);
                copy.Write(entry.Batch.Id);
                copy.Write(entry.TripIds);
            },
            pool.Cancellation);
    }

    /// <summary>False if another worker has planned it.</summary>
    public static async Task<bool> MarkPlannedAsync(this PoolTransaction pool, Guid windowId, DateTimeOffset now) =>
        await pool.ExecuteAsync(
            "UPDATE windows SET planned_at = $2, requeue_at = NULL WHERE id = $1 AND planned_at IS NULL", windowId, now) == 1;

    /// <summary>True when trips wait to be planned again and no closed window is in line to take them along.</summary>
    public static async Task<bool> LacksWindowForReplansAsync(this PoolTransaction pool) => (await pool.QueryAsync(
        """
        SELECT EXISTS (SELECT FROM trips WHERE pool_id = $1 AND replanning)
           AND NOT EXISTS (SELECT FROM windows WHERE pool_id = $1 AND planned_at IS NULL AND turn IS NOT NULL)
        """,
        [pool.Pool.Id],
        row => row.GetBoolean(0)))[0];

    /// <summary>Gives the first window in line its turn, and returns it; none if it already had it.</summary>
    public static Task<List<WindowTurn>> StartTurnAsync(this PoolTransaction pool, DateTimeOffset requeueAt) => pool.QueryAsync(
        """
        UPDATE windows SET requeue_at = $2
        WHERE requeue_at IS NULL
          AND id = (SELECT id FROM windows WHERE pool_id = $1 AND planned_at IS NULL AND turn IS NOT NULL ORDER BY turn LIMIT 1)
        RETURNING id, attempts
        """,
        [pool.Pool.Id, requeueAt],
        row => new WindowTurn(row.GetGuid(0), row.GetInt32(1)));
}
