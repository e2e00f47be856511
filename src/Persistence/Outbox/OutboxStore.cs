using Npgsql;

namespace VppWorker.Persistence.Outbox;

/// <summary>What the outbox has yet to send.</summary>
/// <param name="Waiting">Messages that the broker has not yet answered.</param>
/// <param name="Oldest">When the first of those was stored.</param>
/// <param name="Parked">Messages that are too large for the broker, and wait for an operator.</param>
/// <param name="Refused">Messages for which some queue had no room, and which the relays go on offering.</param>
internal sealed record OutboxBacklog(long Waiting, DateTimeOffset? Oldest, long Parked, long Refused);

/// <summary>Watching and tidying the outbox. <see cref="OutboxClaim"/> is for sending.</summary>
internal static class OutboxStore
{
    private static readonly TimeSpan CheckConnectionAfter = TimeSpan.FromSeconds(10);

    /// <summary>Calls back whenever messages may have been added, until the connection fails or the token is cancelled.</summary>
    public static async Task ListenToOutboxAsync(this Database database, Action added, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        connection.Notification += (_, _) => added();
        bool hasHeard = false;
        while (true)
        {
            if (!hasHeard)
            {
                // Saying it again is harmless, and finds out a connection that has died in silence.
                await connection.ExecuteAsync($"LISTEN {OutboxMessage.Channel}", [], cancellation);
                added();
            }

            hasHeard = await connection.WaitAsync(CheckConnectionAfter, cancellation);
        }
    }

    /// <summary>Lets the relays try the parked messages again, and returns how many there were.</summary>
    public static async Task<int> ReleaseParkedAsync(this Database database, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        return await connection.ExecuteAsync(
            "UPDATE outbox SET refusal = NULL WHERE sent_at IS NULL AND refusal <> $1", [OutboxClaim.RefusedByQueue], cancellation);
    }

    public static async Task<OutboxBacklog> OutboxBacklogAsync(this Database database, CancellationToken cancellation)
    {
        List<OutboxBacklog> rows = await database.QueryAsync(
            """
            SELECT * FROM (SELECT count(*), min(created_at) FROM outbox WHERE sent_at IS NULL AND refusal IS NULL) waiting,
                          (SELECT count(*) FILTER (WHERE refusal <> $1), count(*) FILTER (WHERE refusal = $1)
                           FROM outbox WHERE sent_at IS NULL AND refusal IS NOT NULL) refused
            """,
            [OutboxClaim.RefusedByQueue],
            row => new OutboxBacklog(row.GetInt64(0), row.TimeOrNull(1), row.GetInt64(2), row.GetInt64(3)),
            cancellation);
        return rows[0];
    }

    /// <summary>Deletes in short transactions. Each looks only at the oldest rows, so a call that finds nothing is cheap.</summary>
    public static async Task DeleteSentAsync(this Database database, DateTimeOffset sentBefore, CancellationToken cancellation)
    {
        const string DeleteOldest = """
            DELETE FROM outbox WHERE id = ANY(ARRAY(
                SELECT id FROM outbox
                WHERE id = ANY(ARRAY(SELECT id FROM outbox WHERE sent_at IS NOT NULL ORDER BY id LIMIT 5000)) AND sent_at <= $1
                FOR UPDATE SKIP LOCKED))
            """;
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        int deleted;
        do
        {
            deleted = await connection.ExecuteAsync(DeleteOldest, [sentBefore], cancellation);
        }
        while (deleted > 0);
    }
}
