using System.Security.Cryptography;
using System.Text.Json;
using VppWorker.Formats.Batches;
using VppWorker.Worker.Intake;

namespace VppWorker.Worker.Rehearsing;

/// <summary>Tells a new batch from a repeat. It keeps a hash of each one's content, and that only for a time.</summary>
internal sealed class AcceptedBatches
{
    private readonly Dictionary<string, (UInt128 Content, DateTimeOffset KeptUntil)> byId = [];

    public IntakeOutcome Add(ReadBatch read, DateTimeOffset keptUntil)
    {
        UInt128 content = BitConverter.ToUInt128(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(read.Content())));
        if (byId.TryAdd(read.Batch.BatchId, (content, keptUntil)))
            return IntakeOutcome.Accepted;
        return byId[read.Batch.BatchId].Content == content ? IntakeOutcome.Repeated : IntakeOutcome.Conflicting;
    }

    public void ForgetExpired(DateTimeOffset now)
    {
        foreach ((string batchId, _) in byId.Where(batch => batch.Value.KeptUntil < now))
            byId.Remove(batchId);
    }
}
