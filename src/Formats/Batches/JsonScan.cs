using System.Text;
using System.Text.Json;

namespace VppWorker.Formats.Batches;

/// <summary>What can still be learnt from a body that will not be parsed, so that its refusal can name the batch and the cause.</summary>
internal readonly record struct JsonScan(string? BatchId, bool IsTooDeep)
{
    public static JsonScan Of(ReadOnlySpan<byte> body)
    {
        var reader = new Utf8JsonReader(
            body[..Math.Min(body.Length, BatchLimits.MaxBytes)], new JsonReaderOptions { MaxDepth = BatchLimits.MaxDepth + 1 });
        string? batchId = null;
        try
        {
            while (reader.Read())
            {
                bool opensLevel = reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject;
                if (opensLevel && reader.CurrentDepth >= BatchLimits.MaxDepth)
                    return new JsonScan(batchId, IsTooDeep: true);
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: <= 2 }
                    && (Ascii.EqualsIgnoreCase(reader.ValueSpan, "batchId"u8) || Ascii.EqualsIgnoreCase(reader.ValueSpan, "batch_id"u8)))
                {
                    batchId ??= ValueAfter(reader);
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The scan ends at the first fault; the caller reports it.
        }

        return new JsonScan(batchId, IsTooDeep: false);
    }

    private static string? ValueAfter(Utf8JsonReader copy) =>
        copy.Read() && copy.TokenType is JsonTokenType.String or JsonTokenType.Number
            ? new JsonFields(readOtherTime: null).Id(JsonElement.ParseValue(ref copy), "batchId")
            : null;
}
