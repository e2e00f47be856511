using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Formats.Batches;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;

namespace VppWorker.Worker.Publishing;

/// <summary>Turns what happened into messages. An event about a trip continues the trace of the batch that it answers.</summary>
internal static class Events
{
    /// <summary>Half of what RabbitMQ 4 takes by default. Only an assignment can come near it.</summary>
    public const int MaxBytes = 8 * 1024 * 1024;

    public static IEnumerable<OutboxMessage> Of(Pool pool, PoolChanges changes, DateTimeOffset now) =>
        changes.Rejections.Select(rejection => Of(pool, rejection, now))
            .Concat(changes.Revisions.Select(revision => Of(pool, revision, now)));

    /// <summary>The same revision always gives the same event, so it can be sent again.</summary>
    public static OutboxMessage Of(Pool pool, Revision revision, DateTimeOffset storedAt)
    {
        string identity = FormattableString.Invariant($"{pool.Id}\0{revision.TripId}\0{revision.Number}\0{storedAt.UtcTicks}");
        Guid id = IdFrom(Encoding.UTF8.GetBytes(identity));
        if (revision.IsCancellation)
        {
            var cancelled = new TripCancelled
            {
                EventId = id,
                OccurredAt = storedAt,
                Network = pool.Network,
                Pool = pool.Name,
                BatchId = revision.Batch.BatchId,
                TripId = revision.TripId,
                Revision = revision.Number,
                TripUnknown = revision.TripUnknown,
                Cost = revision.Assignment?.Trip.Cost,
                Share = revision.Assignment?.Trip.Share,
                Message = revision.TripUnknown ? NoSuchTrip(pool) : null,
            };
            return ToMessage(cancelled, revision.Batch.TraceParent);
        }

        return AssignmentEvents.FullestFirst(AssignmentEvents.Of(pool, revision, id, storedAt))
            .Select(assignment => ToMessage(assignment, revision.Batch.TraceParent))
            .First(message => message.Body.Length <= MaxBytes);
    }

    /// <summary>The same rejection always gives the same event too.</summary>
    public static OutboxMessage Of(Pool pool, Rejection rejection, DateTimeOffset rejectedAt) => ToMessage(
        new TripRejected
        {
            EventId = IdOf(rejection, rejectedAt),
            OccurredAt = rejectedAt,
            Network = pool.Network,
            Pool = pool.Name,
            BatchId = rejection.Batch.BatchId,
            TripId = rejection.Refusal.TripId,
            Code = rejection.Refusal.Code,
            Message = rejection.Refusal.Message,
            AssignmentStands = rejection.AssignmentStands,
        },
        rejection.Batch.TraceParent);

    public static OutboxMessage Of(Pool pool, PlanDocument plan, DateTimeOffset now, string? traceParent) => ToMessage(
        new PlanCompleted
        {
            EventId = Guid.CreateVersion7(),
            OccurredAt = now,
            Network = pool.Network,
            Pool = pool.Name,
            PlanId = plan.PlanId,
            Algorithm = plan.Algorithm,
            Fallback = plan.Fallback,
            TripCount = plan.Trips.Count,
            RejectedCount = plan.Rejected.Count,
            PlatoonCount = plan.Platoons.Count,
            JoinedCount = plan.JoinedTrips.Count,
            Cost = plan.Cost,
            SoloCost = plan.SoloCost,
            TimeCost = plan.TimeCost,
            HeldSeconds = plan.HeldSeconds,
            HoldCost = plan.HoldCost,
            MoneySaved = plan.MoneySaved,
            SolveSeconds = plan.SolveSeconds,
        },
        traceParent);

    public static OutboxMessage Of(BatchRefusal refusal, Guid eventId, DateTimeOffset refusedAt, string? traceParent) => ToMessage(
        new BatchRejected
        {
            EventId = eventId,
            OccurredAt = refusedAt,
            BatchId = refusal.BatchId,
            Code = refusal.Code,
            Message = refusal.Message,
        },
        traceParent);

    /// <summary>The same message is always refused under the same id.</summary>
    public static Guid IdOf(BatchRefusal refusal, ReadOnlySpan<byte> body, string? messageId, string? contentType) =>
        IdFrom([.. SHA256.HashData(body), .. Encoding.UTF8.GetBytes($"{refusal.Code}\0{messageId}\0{contentType}")]);

    public static OutboxMessage ToMessage<T>(T content, string? traceParent)
        where T : IEvent
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(content, ContractJson.Options);
        return new OutboxMessage(Topology.Events, content.Type, content.EventId, body, traceParent);
    }

    /// <summary>A UUID of version 8 that depends on the content alone.</summary>
    public static Guid IdFrom(ReadOnlySpan<byte> content)
    {
        Span<byte> hash = SHA256.HashData(content);
        hash[6] = (byte)(0x80 | (hash[6] & 0x0F));
        hash[8] = (byte)(0x80 | (hash[8] & 0x3F));
        return new Guid(hash[..16], bigEndian: true);
    }

    private static Guid IdOf(Rejection rejection, DateTimeOffset rejectedAt)
    {
        (string tripId, _, string message) = rejection.Refusal;
        return IdFrom(Encoding.UTF8.GetBytes(
            FormattableString.Invariant($"{rejection.Batch.BatchId}\0{tripId}\0{message}\0{rejectedAt.UtcTicks}")));
    }

    private static string NoSuchTrip(Pool pool) =>
        $"No trip of this id was known in pool '{pool.Name}' of network '{pool.Network}'. If the trip is in another pool, it still stands: "
        + "cancel it there. If it has yet to arrive, this cancellation is remembered.";
}
