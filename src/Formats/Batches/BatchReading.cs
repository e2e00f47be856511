using System.Text.Json;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;

namespace VppWorker.Formats.Batches;

/// <summary>What a message turned out to be: a <see cref="ReadBatch"/> or a <see cref="BatchRefusal"/>.</summary>
internal abstract record BatchReading;

/// <summary>The trips and cancellations that could be read, and those that could not.</summary>
internal sealed record ReadBatch(TripBatch Batch, IReadOnlyList<RejectedTripDocument> Rejected) : BatchReading
{
    /// <summary>How many entries its list of reports has, readable or not.</summary>
    public int ReportCount { get; init; }

    public bool HoldsReports => ReportCount > 0;

    /// <summary>Whether nothing but reports is in it, not even a trip that could not be read.</summary>
    public bool HoldsOnlyReports =>
        HoldsReports && Batch is { Trips: [], Cancel: [], Replan: null } && Rejected.Count + Batch.Reports?.Count == ReportCount;

    public bool HasSameContentAs(ReadBatch other) => Content().SequenceEqual(other.Content());

    /// <summary>The values that a repeat must have. Spacing, key order, unknown fields and an envelope make no difference.</summary>
    public IEnumerable<object?> Content() =>
    [
        Batch.Network, Batch.Pool, Batch.SentAt, Batch.Replan, Batch.NotDeparted && Batch.Cancel.Count > 0,
        .. Batch.Trips, .. Batch.Cancel, .. Batch.Reports ?? [], .. Rejected,
    ];
}

/// <summary>The whole message is refused, with one of the <see cref="BatchRejectionCodes"/>.</summary>
internal sealed record BatchRefusal(string? BatchId, string Code, string Message) : BatchReading
{
    public static BatchRefusal ConflictingRepeat(string batchId) => new(
        batchId,
        BatchRejectionCodes.ConflictingRepeat,
        $"batchId '{batchId}' was accepted before with other content. Give new or changed trips a new batchId.");
}

/// <summary>How a batch is read. The defaults are those of a message.</summary>
internal sealed record BatchReadOptions
{
    /// <summary>
    /// A file needs no <c>batchId</c> or <c>network</c> (they are then empty), and its reader sets its own limits on size.
    /// </summary>
    public bool IsFile { get; init; }

    /// <summary>Whether a misspelt field is answered. Release 1 ignored it, and what that release accepted must stay accepted.</summary>
    public bool FindsSlips { get; init; } = true;

    /// <summary>
    /// Reads a time that is not ISO 8601 with a zone, or throws <see cref="FormatException"/> with the reason. Null rejects all such times.
    /// </summary>
    public Func<string, DateTimeOffset>? ReadOtherTime { get; init; }

    /// <summary>Is shown the values of the batch's known fields, once it is out of any envelope.</summary>
    public Action<JsonElement[]>? SeesFields { get; init; }
}
