using System.Text.Json;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>Walks JSON of any size: its outer levels token by token, and what lies within as one small document at a time.</summary>
internal sealed class JsonStream(Stream utf8)
{
    private const byte RecordSeparator = 0x1E;

    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private bool isFinal;
    private JsonReaderState state = new(new JsonReaderOptions
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = FileLimits.JsonDepth,
    });

    /// <summary>Reads one token; none at the end of the input.</summary>
    public JsonTokenType Next(out string? propertyName)
    {
        for (; ; Fill())
        {
            var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), isFinal, state);
            bool hasToken = reader.Read();
            propertyName = hasToken && reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null;
            Keep(ref reader);
            if (hasToken || isFinal)
                return hasToken ? reader.TokenType : JsonTokenType.None;
        }
    }

    /// <summary>Reads the next value whole; null at the end of the list that it would be in.</summary>
    public JsonDocument? NextValue()
    {
        for (; ; Fill())
        {
            var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), isFinal, state);
            JsonDocument? value = null;
            if (reader.Read() && (reader.TokenType == JsonTokenType.EndArray || JsonDocument.TryParseValue(ref reader, out value)))
            {
                Keep(ref reader);
                return value;
            }

            if (isFinal)
                throw new InputException("the JSON is cut short.");
        }
    }

    private void Keep(ref Utf8JsonReader reader)
    {
        start += (int)reader.BytesConsumed;
        state = reader.CurrentState;
    }

    private void Fill()
    {
        if (end - start >= FileLimits.FeatureBytes)
            throw new InputException($"one feature is over the limit of {FileLimits.Describe(FileLimits.FeatureBytes)}.");

        byte[] target = end - start == buffer.Length ? new byte[2 * buffer.Length] : buffer;
        buffer.AsSpan(start, end - start).CopyTo(target);
        buffer = target;
        end -= start;
        start = 0;
        int count = utf8.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        buffer.AsSpan(end, count).Replace(RecordSeparator, (byte)' '); // It stands between the features of a GeoJSON sequence.
        end += count;
        isFinal = end < buffer.Length;
    }
}
