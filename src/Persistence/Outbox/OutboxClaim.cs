using Npgsql;

namespace VppWorker.Persistence.Outbox;

internal sealed record ClaimedMessage(long Id, OutboxMessage Message);

/// <summary>
/// Unsent messages that one relay has locked. Without <see cref="CommitAsync"/> they stay unsent, and another relay takes them.
/// Marks cannot be cancelled: once the broker has answered, dropping its answer would only repeat messages.
/// </summary>
internal sealed class OutboxClaim : IAsyncDisposable
{
    /// <summary>In the column <c>refusal</c>: a queue had no room, which passes. Any other text there parks a message.</summary>
    public const string RefusedByQueue = "refused by a queue";

    /// <summary>Bounds a relay's memory. One message may take a claim past it.</summary>
    private const long MostBytes = 8 * 1024 * 1024;

    private readonly NpgsqlConnection connection;
    private readonly NpgsqlTransaction transaction;

    private OutboxClaim(NpgsqlConnection connection, NpgsqlTransaction transaction, List<ClaimedMessage> messages)
    {
        this.connection = connection;
        this.transaction = transaction;
        Messages = messages;
    }

    /// <summary>Oldest first.</summary>
    public List<ClaimedMessage> Messages { get; }

    /// <summary>Locks the oldest messages that the broker has not yet answered, and that no other relay holds.</summary>
    public static Task<OutboxClaim> TakeNewAsync(Database database, int most, CancellationToken cancellation) =>
        TakeAsync(database, "refusal IS NULL", most, cancellation);

    /// <summary>Locks the oldest messages that a queue has refused, and that no other relay holds.</summary>
    public static Task<OutboxClaim> TakeRefusedAsync(Database database, int most, CancellationToken cancellation) =>
        TakeAsync(database, $"refusal = '{RefusedByQueue}'", most, cancellation);

    public Task MarkSentAsync(IEnumerable<ClaimedMessage> sent, DateTimeOffset now) => connection.ExecuteAsync(
        "UPDATE outbox SET sent_at = $2, refusal = NULL WHERE id = ANY($1)", [IdsOf(sent), now], CancellationToken.None);

    /// <summary>Moves messages out of the way of new ones, to where <see cref="TakeRefusedAsync"/> finds them.</summary>
    public Task MarkRefusedAsync(IEnumerable<ClaimedMessage> refused) => connection.ExecuteAsync(
        "UPDATE outbox SET refusal = $2 WHERE id = ANY($1)", [IdsOf(refused), RefusedByQueue], CancellationToken.None);

    /// <summary>Keeps a message that the broker will never take as it is out of the way of those behind it.</summary>
    public Task ParkAsync(ClaimedMessage message, string refusal) =>
        connection.ExecuteAsync("UPDATE outbox SET refusal = $2 WHERE id = $1", [message.Id, refusal], CancellationToken.None);

    public Task CommitAsync() => transaction.CommitAsync(CancellationToken.None);

    /// <summary>Closing the connection rolls back what was not committed.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static long[] IdsOf(IEnumerable<ClaimedMessage> messages) => [.. messages.Select(message => message.Id)];

    private static async Task<OutboxClaim> TakeAsync(Database database, string condition, int most, CancellationToken cancellation)
    {
        NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        try
        {
            NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
            // A mark lost in a crash only repeats a message, so the commit need not wait for the disk.
            await connection.ExecuteAsync("SET LOCAL synchronous_commit = off", [], cancellation);
            return new OutboxClaim(connection, transaction, await LockAsync(connection, condition, most, cancellation));
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private static Task<List<ClaimedMessage>> LockAsync(
        NpgsqlConnection connection, string condition, int most, CancellationToken cancellation) =>
        connection.QueryAsync(
            $"""
            SELECT id, destination, routing_key, message_id, body, trace_parent
            FROM (SELECT *, sum(octet_length(body)) OVER (ORDER BY id) - octet_length(body) AS bytes_before
                  FROM (SELECT * FROM outbox WHERE sent_at IS NULL AND {condition}
                        ORDER BY id LIMIT $1 FOR UPDATE SKIP LOCKED) locked) sized
            WHERE bytes_before < $2
            ORDER BY id
            """,
            [most, MostBytes],
            ReadMessage,
            cancellation);

    private static ClaimedMessage ReadMessage(NpgsqlDataReader row) => new(
        row.GetInt64(0),
        new OutboxMessage(row.GetString(1), row.GetString(2), row.GetGuid(3), row.GetFieldValue<byte[]>(4), row.TextOrNull(5)));
}
