using System.Globalization;
using System.Text;
using RabbitMQ.Client;

namespace VppWorker.Worker.Messaging;

/// <summary>A message as it came from a queue.</summary>
internal sealed record Delivery(ReadOnlyMemory<byte> Body, IReadOnlyBasicProperties Properties, DateTimeOffset ReceivedAt)
{
    public const string ErrorHeader = "vpp-error";
    public const string FailedAtHeader = "vpp-failed-at";

    private const string ArrivedAtHeader = "vpp-arrived-at";
    private const string DeliveryCountHeader = "x-delivery-count";
    private const int LongestError = 1000;

    /// <summary>All headers must fit one frame of 128 KiB, ours included, or the copy could never be published.</summary>
    private const int MostHeaderBytes = 100_000;

    // The broker acts on CC and BCC, and counts the deliveries of the copy anew.
    private static readonly string[] NotCopied = ["CC", "BCC", DeliveryCountHeader, ErrorHeader, FailedAtHeader];

    /// <summary>When it first reached a worker. A copy keeps this, so an old request put back cannot outrank a later amendment.</summary>
    public DateTimeOffset ArrivedAt =>
        DateTimeOffset.TryParseExact(
            Header(ArrivedAtHeader), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTimeOffset first)
        && first < ReceivedAt
            ? first.ToUniversalTime()
            : ReceivedAt;

    /// <summary>How often the broker has delivered it before.</summary>
    public long EarlierDeliveries => Properties.Headers?.TryGetValue(DeliveryCountHeader, out object? count) == true
        ? count switch { long many => many, int many => many, _ => 0 }
        : 0;

    public string? Header(string name) => Properties.Headers?.TryGetValue(name, out object? value) == true
        ? value switch { byte[] text => Encoding.UTF8.GetString(text), string text => text, _ => null }
        : null;

    /// <summary>The same message for the end of a queue.</summary>
    public OutgoingMessage CopyTo(string queue, string? error = null)
    {
        var headers = (Properties.Headers?.AsEnumerable() ?? []).Where(header => !NotCopied.Contains(header.Key)).ToDictionary();
        if (SizeOf(headers) > MostHeaderBytes)
            headers.Clear();
        headers[ArrivedAtHeader] = ArrivedAt.ToString("O", CultureInfo.InvariantCulture);
        if (error is not null)
        {
            headers[ErrorHeader] = string.Concat(error.EnumerateRunes().Take(LongestError));
            headers[FailedAtHeader] = ReceivedAt.ToString("O", CultureInfo.InvariantCulture);
        }

        // A copy must not expire, and the broker refuses a user id that is not the publisher's.
        return new OutgoingMessage(
            queue, "", Body, new BasicProperties(Properties) { Headers = headers, Expiration = null, UserId = null });
    }

    // At least the size on the wire.
    private static int SizeOf(object? value) => 9 + value switch
    {
        byte[] text => text.Length,
        BinaryTableValue binary => binary.Bytes.Length,
        IDictionary<string, object?> table => table.Sum(entry => Encoding.UTF8.GetByteCount(entry.Key) + SizeOf(entry.Value)),
        IEnumerable<object?> list => list.Sum(SizeOf),
        _ => 0,
    };
}
