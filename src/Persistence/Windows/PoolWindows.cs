using VppWorker.Dispatch;
using VppWorker.Dispatch.Windows;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.Windows;

/// <summary>The windows of one pool. Closed ones take turns in two lines, of which only the first have commands in the queues.</summary>
internal static class PoolWindows
{
    public static async Task<Window?> FindOpenWindowAsync(this PoolTransaction pool)
    {
        List<Window> open = await pool.QueryAsync(
            $"""
            SELECT id, opened_at, closes_at, trip_count, max_seconds, max_trips, {WindowTasks.Columns}
            FROM windows WHERE pool_id = $1 AND closed_at IS NULL
            """,
            [pool.Pool.Id],
            row => new Window(
                row.GetGuid(0), row.Time(1), row.Time(2), row.GetInt32(3), new WindowLimits(row.GetDouble(4), row.GetInt32(5)))
            {
                Task = WindowTasks.Read(row, first: 6),
            });
        return open.SingleOrDefault();
    }

    /// <summary>Closed windows get in line in the order given.</summary>
    public static async Task SaveWindowsAsync(this PoolTransaction pool, IEnumerable<Window> windows, IEnumerable<WindowEntry> entries)
    {
        foreach (Window window in windows)
        {
            await pool.ExecuteAsync(
                """
                INSERT INTO windows (id, pool_id, opened_at, closes_at, trip_count, max_seconds, max_trips, attempts, closed_at, turn,
                                     kind, departures_from, departures_to)
                VALUES ($1, $2, $3, $4, $5, $6, $7, 0, $8, CASE WHEN $8::timestamptz IS NOT NULL THEN nextval('window_turns') END,
                        $9, $10::timestamptz, $11::timestamptz)
                ON CONFLICT (id) DO UPDATE
                SET (closes_at, trip_count, closed_at, turn, kind)
                  = (excluded.closes_at, excluded.trip_count, excluded.closed_at, excluded.turn, excluded.kind)
                """,
                window.Id, pool.Pool.Id, window.OpenedAt, window.ClosesAt, window.TripCount,
                window.Limits.MaxSeconds, window.Limits.MaxTrips, window.ClosedAt,
                StoredNames.WindowKinds.NameOf(window.Task.Kind), window.Task.Range.From, window.Task.Range.To);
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
           AND NOT EXISTS (SELECT FROM windows WHERE pool_id = $1 AND planned_at IS NULL AND turn IS NOT NULL AND kind = 'bookings')
        """,
        [pool.Pool.Id],
        row => row.GetBoolean(0)))[0];

    /// <summary>Gives the first window of each line its turn, and returns those that did not have it already.</summary>
    public static Task<List<WindowTurn>> StartTurnAsync(this PoolTransaction pool, DateTimeOffset requeueAt) => pool.QueryAsync(
        $"""
        UPDATE windows SET requeue_at = $2
        WHERE requeue_at IS NULL AND id IN (
            SELECT DISTINCT ON (kind = 'urgent') id FROM windows
            WHERE pool_id = $1 AND planned_at IS NULL AND turn IS NOT NULL ORDER BY kind = 'urgent', turn)
        RETURNING {WindowTurn.Columns}
        """,
        [pool.Pool.Id, requeueAt],
        WindowTurn.Read);

    /// <summary>True, once, after the pool's network has been imported again.</summary>
    public static async Task<bool> TakeNewNetworkAsync(this PoolTransaction pool) =>
        await pool.ExecuteAsync("UPDATE pools SET has_new_network = false WHERE id = $1 AND has_new_network", pool.Pool.Id) == 1;

    public static async Task<bool> HasNetworkAfterAsync(this PoolTransaction pool, int networkId) => (await pool.QueryAsync(
        "SELECT EXISTS (SELECT FROM networks WHERE name = $1 AND id > $2)", [pool.Pool.Network, networkId], row => row.GetBoolean(0)))[0];
}
