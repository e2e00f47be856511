using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Npgsql;

namespace VppWorker.Persistence.Stored;

/// <summary>
/// The form of the JSON columns. Unlike a message it keeps times to the tick, as an exact replay needs.
/// Only the records of this folder are written in it, and the contract's plan document and options, whose names are promised too.
/// A stored name never changes: old rows have it, and the SQL views read it. A new one needs a default for the rows that lack it.
/// </summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException($"A stored {typeof(T).Name} is null.");

    public static T Json<T>(this NpgsqlDataReader row, int column) => Read<T>(row.GetFieldValue<byte[]>(column));

    public static T? JsonOrNull<T>(this NpgsqlDataReader row, int column)
        where T : class => row.IsDBNull(column) ? null : row.Json<T>(column);

    /// <summary>Durations are stored in seconds. Rounding, where a plain conversion would cut off, gives back the very tick.</summary>
    public static TimeSpan Duration(double seconds) => TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
}
