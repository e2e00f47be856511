using System.Text.Json;
using VppWorker.Contracts.Messages;

namespace VppWorker.Formats.Batches;

/// <summary>A line of a rehearsal that has nothing but <c>sentAt</c>, and so only moves the clock.</summary>
internal sealed record ClockLine(DateTimeOffset SentAt) : BatchReading
{
    /// <summary>A longer line is not parsed a second time for this.</summary>
    private const int MostBytes = 256;

    private static readonly FieldNames Fields = new("sentAt");

    /// <summary>The line, or its refusal if the time is bad; null if it is some other kind of line.</summary>
    public static BatchReading? Read(ReadOnlyMemory<byte> line)
    {
        if (line.Length > MostBytes)
            return null;
        try
        {
            using JsonDocument document = JsonDocument.Parse(JsonText.ToUtf8(line));
            Span<JsonElement> sentAt = [default];
            if (document.RootElement.ValueKind != JsonValueKind.Object || Fields.Pick(document.RootElement, sentAt))
                return null;

            var fields = new JsonFields(readOtherTime: null);
            DateTimeOffset time = fields.RequiredTime(sentAt[0], "sentAt");
            return fields.TakeFault() is { } fault ? new BatchRefusal(null, BatchRejectionCodes.Invalid, fault) : new ClockLine(time);
        }
        catch (Exception error) when (error is JsonException or FormatException)
        {
            return null;
        }
    }
}
