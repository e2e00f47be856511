using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using static System.FormattableString;

namespace VppWorker.Formats.Batches;

/// <summary>Reads a batch from plain JSON or from MassTransit's envelope. It goes by content alone, and throws for no input.</summary>
internal static class BatchReader
{
    private static readonly BatchReadOptions MessageOptions = new();
    private static readonly string[] EnvelopeFields = ["message", "messageType"];
    private static readonly string[] BatchFields = ["batchId", "network", "pool", "sentAt", "trips", "cancel", "requires", "notDeparted"];

    public static BatchReading Read(ReadOnlyMemory<byte> body, BatchReadOptions? options = null)
    {
        options ??= MessageOptions;
        if (!options.IsFile && body.Length > BatchLimits.MaxBytes)
        {
            return OverLimit(
                body, Invariant($"The message has {body.Length:N0} bytes; the limit is {BatchLimits.MaxBytes:N0}. Split the batch."));
        }

        try
        {
            body = JsonText.ToUtf8(body);
            if (body.Span.Trim(" \t\r\n"u8).IsEmpty)
                return new BatchRefusal(null, BatchRejectionCodes.Unreadable, "The body is empty. Send a batch as JSON.");
            using JsonDocument document = JsonDocument.Parse(body, new JsonDocumentOptions { MaxDepth = BatchLimits.MaxDepth });
            return Unwrap(document.RootElement, options);
        }
        catch (FormatException error)
        {
            return new BatchRefusal(JsonScan.Of(body.Span).BatchId, BatchRejectionCodes.Unreadable, error.Message);
        }
        catch (JsonException error)
        {
            JsonScan scan = JsonScan.Of(body.Span);
            return scan.IsTooDeep
                ? OverLimit(body, $"The JSON is nested more than {BatchLimits.MaxDepth} deep, which is the limit.")
                : new BatchRefusal(scan.BatchId, BatchRejectionCodes.Unreadable, Describe(error));
        }
    }

    private static BatchRefusal OverLimit(ReadOnlyMemory<byte> body, string message) =>
        new(JsonScan.Of(body.Span).BatchId, BatchRejectionCodes.OverLimit, message);

    private static string Describe(JsonException error)
    {
        // The parser quotes the input, at any length and with any control character.
        string cause = error.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0];
        cause = string.Concat(cause.EnumerateRunes().Take(200).Select(rune => rune.Value < ' ' ? " " : rune.ToString()));
        return $"Not valid JSON at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}: {cause}";
    }

    private static BatchReading Unwrap(JsonElement root, BatchReadOptions options)
    {
        Span<JsonElement> envelope = [default, default];
        if (root.ValueKind == JsonValueKind.Object)
            JsonFields.Pick(root, EnvelopeFields, envelope);
        if (envelope[0].ValueKind != JsonValueKind.Object || JsonFields.IsAbsent(envelope[1]))
            return ReadContent(root, options);

        // Clients declare the batch under type names of their own, so an envelope is judged by what it holds.
        BatchReading reading = ReadContent(envelope[0], options);
        return reading is BatchRefusal { BatchId: null } refusal
            ? refusal with { Message = $"The envelope of messageType {JsonFields.Shown(envelope[1])} holds no batch: {refusal.Message}" }
            : reading;
    }

    private static BatchReading ReadContent(JsonElement root, BatchReadOptions options)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            return new BatchRefusal(
                null, BatchRejectionCodes.Invalid, $"A batch is an object with batchId, network and trips, not {JsonFields.Shown(root)}.");
        }

        Span<JsonElement> values = [default, default, default, default, default, default, default, default];
        JsonFields.Pick(root, BatchFields, values);
        var fields = new JsonFields(options.ReadOtherTime);
        string? batchId = options.IsFile ? fields.OptionalId(values[0], "batchId") : fields.RequiredId(values[0], "batchId");
        string? network = options.IsFile ? fields.OptionalId(values[1], "network") : fields.RequiredId(values[1], "network");
        string? pool = fields.OptionalId(values[2], "pool");
        DateTimeOffset? sentAt = fields.Time(values[3], "sentAt");
        int count = LengthOf(values[4], "trips", fields) + LengthOf(values[5], "cancel", fields);
        JsonElement[] required = LengthOf(values[6], "requires", fields) > 0 ? [.. values[6].EnumerateArray()] : [];
        bool notDeparted = fields.Flag(values[7], "notDeparted");

        if (fields.TakeFault() is { } fault)
            return new BatchRefusal(batchId, BatchRejectionCodes.Invalid, fault);
        int unknown = Array.FindIndex(required, name => FeatureNamed(name) is null);
        if (unknown >= 0)
        {
            string message = $"The batch requires {JsonFields.Shown(required[unknown])}, which this version does not have. "
                + $"It has {string.Join(", ", Features.All)}.";
            return new BatchRefusal(batchId, BatchRejectionCodes.UnsupportedFeature, message);
        }

        if (!options.IsFile && count > BatchLimits.MaxTrips)
        {
            string message = Invariant(
                $"The batch has {count:N0} trips and cancellations; the limit is {BatchLimits.MaxTrips:N0}. Split it.");
            return new BatchRefusal(batchId, BatchRejectionCodes.OverLimit, message);
        }

        var lists = new BatchTrips(fields);
        var batch = new TripBatch
        {
            BatchId = batchId ?? "",
            Network = network ?? "",
            Pool = pool ?? TripBatch.DefaultPool,
            SentAt = sentAt,
            Trips = lists.ReadTrips(values[4], notDeparted),
            Cancel = lists.ReadCancellations(values[5]),
            Requires = [.. required.Select(FeatureNamed).OfType<string>().Distinct()],
        };
        return new ReadBatch(batch, lists.Rejected);
    }

    private static string? FeatureNamed(JsonElement name) =>
        Features.All.FirstOrDefault(feature => JsonFields.Shown(name) == $"\"{feature}\"");

    private static int LengthOf(JsonElement list, string field, JsonFields fields)
    {
        if (list.ValueKind == JsonValueKind.Array)
            return list.GetArrayLength();
        if (!JsonFields.IsAbsent(list))
            fields.Fail($"{field} must be a list, not {JsonFields.Shown(list)}.");
        return 0;
    }
}
