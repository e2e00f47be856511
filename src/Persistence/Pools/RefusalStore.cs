using Npgsql;
using VppWorker.Persistence.Outbox;

namespace VppWorker.Persistence.Pools;

/// <summary>A message that is refused as a whole. The same message always has the same <c>EventId</c>.</summary>
internal sealed record RefusedMessage(Guid EventId, string? BatchId, string Code, string Reason);

internal static class RefusalStore
{
    /// <summary>Notes that a message was refused, and puts the answer in the outbox, in one transaction.</summary>
    /// <param name="database">Where to store it.</param>
    /// <param name="refused">The message.</param>
    /// <param name="answer">Makes the event, given the time at which the message was first refused.</param>
    /// <param name="now">The time.</param>
    /// <param name="cancellation">Undoes it.</param>
    public static async Task AddRefusalAsync(
        this Database database,
        RefusedMessage refused,
        Func<DateTimeOffset, OutboxMessage> answer,
        DateTimeOffset now,
        CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        List<DateTimeOffset> firstRefusedAt = await connection.QueryAsync(
            """
            INSERT INTO refusals (event_id, refused_at, batch_id, code, message, last_refused_at) VALUES ($1, $2, $3, $4, $5, $2)
            ON CONFLICT (event_id) DO UPDATE SET last_refused_at = greatest(refusals.last_refused_at, excluded.last_refused_at)
            RETURNING refused_at
            """,
            [refused.EventId, now, refused.BatchId, refused.Code, refused.Reason],
            row => row.Time(0),
            cancellation);
        await OutboxMessage.AddAsync(connection, [answer(firstRefusedAt.Single())], now, cancellation);
        await transaction.CommitAsync(cancellation);
    }
}
