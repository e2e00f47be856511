using System.Buffers;
using System.Buffers.Text;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using static System.FormattableString;

namespace VppWorker.Formats.Batches;

/// <summary>
/// Reads a batch from JSON that is plain, in MassTransit's envelope or in a structured CloudEvent, and perhaps gzipped.
/// It goes by content alone, and throws for no input.
/// </summary>
internal static class BatchReader
{
    private static readonly BatchReadOptions MessageOptions = new();
    private static readonly FieldNames EnvelopeFields =
        new("message", "messageType", "specversion", "data", "data_base64", "trips", "cancel");
    private static readonly FieldNames BatchFields =
        new("batchId", "network", "pool", "sentAt", "trips", "cancel", "requires", "notDeparted", "reports", "replan");

    private static readonly FieldNames ReplanFields = new("from", "to");

    public static BatchReading Read(ReadOnlyMemory<byte> body, BatchReadOptions? options = null) =>
        Parse(body, options ?? MessageOptions, Unwrap);

    /// <summary>A batch that can be read, as plain JSON with only its known fields, and without its reports.</summary>
    public static byte[] WithoutReports(ReadOnlyMemory<byte> body)
    {
        var plain = new ArrayBufferWriter<byte>();
        Read(body, MessageOptions with { SeesFields = Write });
        return plain.WrittenSpan.ToArray();

        void Write(JsonElement[] values)
        {
            using var json = new Utf8JsonWriter(plain);
            json.WriteStartObject();
            foreach ((string name, JsonElement value) in BatchFields.Names.Zip(values))
            {
                if (name == "reports" || JsonFields.IsAbsent(value))
                    continue;
                json.WritePropertyName(name);
                json.WriteRawValue(JsonMarshal.GetRawUtf8Value(value), skipInputValidation: true);
            }

            json.WriteEndObject();
        }
    }

    private static BatchReading Parse(
        ReadOnlyMemory<byte> body, BatchReadOptions options, Func<JsonElement, BatchReadOptions, BatchReading> read)
    {
        if (!options.IsFile && body.Length > BatchLimits.MaxBytes)
        {
            return OverLimit(
                body, Invariant($"The message has {body.Length:N0} bytes; the limit is {BatchLimits.MaxBytes:N0}. Split the batch."));
        }

        try
        {
            if (Zipped.Is(body.Span))
            {
                body = Zipped.Unzip(body, BatchLimits.MaxBytes);
                if (body.Length > BatchLimits.MaxBytes)
                    return OverLimit(body, Invariant($"Unzipped, the message is over the limit of {BatchLimits.MaxBytes:N0} bytes."));
            }

            body = JsonText.ToUtf8(body);
            if (body.Span.Trim(" \t\r\n"u8).IsEmpty)
                return new BatchRefusal(null, BatchRejectionCodes.Unreadable, "The body is empty. Send a batch as JSON.");
            using JsonDocument document = JsonDocument.Parse(body, new JsonDocumentOptions { MaxDepth = BatchLimits.MaxDepth });
            return read(document.RootElement, options);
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

    /// <summary>Clients send the batch under type names of their own, so an envelope is judged by what it holds.</summary>
    private static BatchReading Unwrap(JsonElement root, BatchReadOptions options)
    {
        var envelope = new JsonElement[EnvelopeFields.Count];
        if (root.ValueKind == JsonValueKind.Object)
            EnvelopeFields.Pick(root, envelope);
        if (envelope is not [var message, var messageType, var specVersion, var data, var dataBase64, var trips, var cancel])
            throw new UnreachableException();

        if (message.ValueKind == JsonValueKind.Object && !JsonFields.IsAbsent(messageType))
            return Within($"The envelope of messageType {JsonFields.Shown(messageType)}", ReadContent(message, options));

        // A CloudEvent in binary mode has the batch for its body, to which a client may have added the attributes.
        bool isCloudEvent = !JsonFields.IsAbsent(specVersion) && JsonFields.IsAbsent(trips) && JsonFields.IsAbsent(cancel);
        if (isCloudEvent && !JsonFields.IsAbsent(data))
            return Within("The CloudEvent's data", ReadData(data, options));
        if (isCloudEvent && !JsonFields.IsAbsent(dataBase64))
            return Within("The CloudEvent's data_base64", ReadBase64(dataBase64, options));
        return ReadContent(root, options);
    }

    private static BatchReading Within(string envelope, BatchReading content) => content is BatchRefusal { BatchId: null } refusal
        ? refusal with { Message = $"{envelope} holds no batch: {refusal.Message}" }
        : content;

    /// <summary>Some libraries put JSON that is text already into a string.</summary>
    private static BatchReading ReadData(JsonElement data, BatchReadOptions options) =>
        data.ValueKind == JsonValueKind.String && JsonFields.Text(data) is { } text
            ? Parse(Encoding.UTF8.GetBytes(text), options, ReadContent)
            : ReadContent(data, options);

    private static BatchReading ReadBase64(JsonElement data, BatchReadOptions options)
    {
        string? text = data.ValueKind == JsonValueKind.String ? JsonFields.Text(data) : null;
        return text is not null && Base64.IsValid(text)
            ? Parse(Convert.FromBase64String(text), options, ReadContent)
            : new BatchRefusal(null, BatchRejectionCodes.Unreadable, $"{JsonFields.Shown(data)} is not Base64.");
    }

    private static BatchReading ReadContent(JsonElement root, BatchReadOptions options)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            return new BatchRefusal(
                null, BatchRejectionCodes.Invalid, $"A batch is an object with batchId, network and trips, not {JsonFields.Shown(root)}.");
        }

        var values = new JsonElement[BatchFields.Count];
        bool hasUnknownFields = BatchFields.Pick(root, values);
        options.SeesFields?.Invoke(values);
        var fields = new JsonFields(options.ReadOtherTime);
        string? batchId = options.IsFile ? fields.OptionalId(values[0], "batchId") : fields.RequiredId(values[0], "batchId");
        string? network = options.IsFile ? fields.OptionalId(values[1], "network") : fields.RequiredId(values[1], "network");
        string? pool = fields.OptionalId(values[2], "pool");
        DateTimeOffset? sentAt = fields.Time(values[3], "sentAt");
        int count = LengthOf(values[4], "trips", fields) + LengthOf(values[5], "cancel", fields) + LengthOf(values[8], "reports", fields);
        JsonElement[] required = LengthOf(values[6], "requires", fields) > 0 ? [.. values[6].EnumerateArray()] : [];
        bool notDeparted = fields.Flag(values[7], "notDeparted");
        ReplanRequest? replan = ReadReplan(values[9], fields);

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
                $"The batch has {count:N0} trips, cancellations and reports; the limit is {BatchLimits.MaxTrips:N0}. Split it.");
            return new BatchRefusal(batchId, BatchRejectionCodes.OverLimit, message);
        }

        // A batch with nothing else in it is refused, so that its id stays free. Otherwise the rest goes on.
        List<RejectedTripDocument> misnamed = [];
        bool hasNoList = JsonFields.IsAbsent(values[4]) && JsonFields.IsAbsent(values[5]) && JsonFields.IsAbsent(values[8])
            && replan is null;
        if (hasUnknownFields && options.FindsSlips
            && MisnamedLists.Find(BatchFields.Others(root), values[4], values[5], hasNoList) is { } list)
        {
            if (count == 0)
                return new BatchRefusal(batchId, BatchRejectionCodes.Invalid, list.Message);
            misnamed.Add(new RejectedTripDocument(list.Field, RejectionCodes.Invalid, list.Message));
        }

        var lists = new BatchTrips(fields, options.FindsSlips);
        var reports = new BatchReports(fields);
        var batch = new TripBatch
        {
            BatchId = batchId ?? "",
            Network = network ?? "",
            Pool = pool ?? TripBatch.DefaultPool,
            SentAt = sentAt,
            Trips = lists.ReadTrips(values[4], notDeparted),
            Cancel = lists.ReadCancellations(values[5]),
            Reports = reports.Read(values[8]),
            NotDeparted = notDeparted,
            Replan = replan,
            Requires = [.. required.Select(FeatureNamed).OfType<string>().Distinct()],
        };
        return new ReadBatch(batch, [.. lists.Rejected, .. reports.Rejected, .. misnamed])
        {
            ReportCount = LengthOf(values[8], "reports", fields),
        };
    }

    /// <summary>A field that is not known is refused, since a range that was misspelt would move every trip of the pool.</summary>
    private static ReplanRequest? ReadReplan(JsonElement value, JsonFields fields)
    {
        if (JsonFields.IsAbsent(value) || value.ValueKind == JsonValueKind.False)
            return null;
        if (value.ValueKind == JsonValueKind.True)
            return new ReplanRequest();

        Span<JsonElement> range = [default, default];
        if (value.ValueKind != JsonValueKind.Object || ReplanFields.Pick(value, range))
            fields.Fail($"replan must be true, or an object with no fields but from and to, not {JsonFields.Shown(value)}.");
        var replan = new ReplanRequest { From = fields.Time(range[0], "replan.from"), To = fields.Time(range[1], "replan.to") };
        if (replan.To <= replan.From)
            fields.Fail($"replan.to {JsonFields.Shown(range[1])} is not after replan.from {JsonFields.Shown(range[0])}.");
        return replan;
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
