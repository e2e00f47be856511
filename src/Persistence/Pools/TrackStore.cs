using VppWorker.Dispatch.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.Pools;

/// <summary>What positions have shown. Its rows are narrow and have no index but their key, since each position rewrites one.</summary>
internal static class TrackStore
{
    public static async Task<Dictionary<string, Track>> FindAsync(PoolTransaction pool, string[] tripIds) => (await pool.QueryAsync(
        "SELECT trip_id, track FROM tracks WHERE pool_id = $1 AND trip_id = ANY($2)",
        [pool.Pool.Id, tripIds],
        row => (row.GetString(0), row.Json<StoredTrack>(1).ToTrack()))).ToDictionary();

    public static Task<List<RoadSeen>> FindRoadsAsync(PoolTransaction pool, DateTimeOffset from) => pool.QueryAsync(
        "SELECT network_id, edge, seen_at, slowness FROM slow_roads WHERE pool_id = $1 AND seen_at >= $2",
        [pool.Pool.Id, from],
        row => new RoadSeen(row.GetInt32(0), row.GetInt32(1), row.Time(2).ToUnixTimeMilliseconds(), row.GetDouble(3)));

    public static async Task SaveAsync(PoolTransaction pool, PoolChanges changes)
    {
        if (changes.Tracks.Count > 0)
        {
            await pool.ExecuteAsync(
                """
                INSERT INTO tracks (pool_id, trip_id, seen_at, track)
                SELECT $1, trip_id, seen_at, convert_from(track, 'UTF8')::json FROM unnest($2, $3, $4) AS new(trip_id, seen_at, track)
                ON CONFLICT (pool_id, trip_id) DO UPDATE SET seen_at = excluded.seen_at, track = excluded.track
                """,
                pool.Pool.Id,
                changes.Tracks.Keys.ToArray(),
                changes.Tracks.Values.Select(track => DateTimeOffset.FromUnixTimeMilliseconds(track.At)).ToArray(),
                changes.Tracks.Values.Select(track => StoredJson.Write(StoredTrack.Of(track))).ToArray());
        }

        if (changes.RoadsSeen.Count > 0)
        {
            await pool.ExecuteAsync(
                """
                INSERT INTO slow_roads (pool_id, network_id, edge, seen_at, slowness) SELECT $1, * FROM unnest($2, $3, $4, $5)
                ON CONFLICT (pool_id, network_id, edge) DO UPDATE SET seen_at = excluded.seen_at, slowness = excluded.slowness
                """,
                pool.Pool.Id,
                changes.RoadsSeen.Select(road => road.NetworkId).ToArray(),
                changes.RoadsSeen.Select(road => road.Edge).ToArray(),
                changes.RoadsSeen.Select(road => DateTimeOffset.FromUnixTimeMilliseconds(road.At)).ToArray(),
                changes.RoadsSeen.Select(road => road.Slowness).ToArray());
        }
    }
}
