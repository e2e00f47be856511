using Npgsql;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Windows;

/// <summary>A batch of nothing but trips, and the latest that its window may close.</summary>
internal sealed record WindowAddition(string Network, string Pool, StoredBatch Batch, string[] TripIds, DateTimeOffset CloseBy)
{
    /// <summary>True if all its trips are urgent, and false if none is.</summary>
    public bool IsUrgent { get; init; }
}

/// <summary>Stores batches that change nothing about their pool but its open window's count, in one round trip and one commit.</summary>
internal static class WindowAppender
{
    // It does nothing unless the batch and all its trips are new, and the window is as urgent as they, and stays open and due when it was.
    // Nor does it wait for a pool's lock, which would hold up the other pools' batches.
    private const string Append = """
        WITH room AS (
            SELECT w.id, w.pool_id FROM pools p JOIN windows w ON w.pool_id = p.id AND w.closed_at IS NULL
            WHERE p.network = $1 AND p.name = $2 AND w.closes_at > $3 AND w.closes_at <= $4 AND w.trip_count + cardinality($5) < w.max_trips
              AND (w.kind = 'urgent') = $11 AND NOT EXISTS (SELECT FROM trips WHERE pool_id = p.id AND trip_id = ANY($5))
            FOR NO KEY UPDATE SKIP LOCKED),
        batch AS (
            INSERT INTO batches (pool_id, batch_id, sent_at, received_at, trace_parent, body)
            SELECT pool_id, $6, $7, $8, $9, $10 FROM room
            ON CONFLICT (batch_id) DO NOTHING
            RETURNING id),
        entry AS (INSERT INTO window_entries (window_id, batch, trip_ids) SELECT room.id, batch.id, $5 FROM room, batch)
        UPDATE windows SET trip_count = trip_count + cardinality($5) WHERE id = (SELECT room.id FROM room, batch)
        """;

    /// <summary>Says of each whether it was stored.</summary>
    public static async Task<bool[]> TryAppendAsync(
        this Database database, IEnumerable<WindowAddition> additions, DateTimeOffset now, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        await using var statements = new NpgsqlBatch(connection);
        foreach (WindowAddition addition in additions)
        {
            BatchStamp stamp = addition.Batch.Stamp;
            statements.BatchCommands.Add(new NpgsqlBatchCommand(Append)
            {
                Parameters =
                {
                    Of(addition.Network), Of(addition.Pool), Of(now), Of(addition.CloseBy), Of(addition.TripIds),
                    Of(stamp.BatchId), Of(stamp.SentAt), Of(stamp.ReceivedAt), Of(stamp.TraceParent), Of(addition.Batch.Body),
                    Of(addition.IsUrgent),
                },
            });
        }

        await statements.PrepareAsync(cancellation);
        await statements.ExecuteNonQueryAsync(cancellation);
        return [.. statements.BatchCommands.Cast<NpgsqlBatchCommand>().Select(statement => statement.RecordsAffected == 1)];
    }

    private static NpgsqlParameter<T> Of<T>(T value) => new() { TypedValue = value };
}
