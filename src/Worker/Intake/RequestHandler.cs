using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Contracts.Messages;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;
using VppWorker.Formats.Batches;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Trips;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Intake;

/// <summary>Reads a request and stores it, or answers that it is refused. However often it is delivered, it has one effect.</summary>
internal sealed partial class RequestHandler(
    IntakeQueues queues, Database database, INetworkSource networks, DispatchRules rules, TimeProvider clock,
    ILogger<RequestHandler> logger) : IDeliveryHandler
{
    private const int SuspectDeliveries = 2;

    private readonly LogThrottle clockLog = new();

    public string Queue => Topology.Requests;

    public async Task<string?> HandleAsync(Delivery delivery, CancellationToken cancellation)
    {
        using Activity? span = Pipeline.Spans.StartActivity("intake");
        BatchReading reading = BatchReader.Read(delivery.Body);
        if (reading is not ReadBatch { Batch: var batch } read)
            return await RefuseAsync(delivery, (BatchRefusal)reading, cancellation);

        span?.SetTag("vpp.batch.id", batch.BatchId).SetTag("vpp.network", batch.Network).SetTag("vpp.pool", batch.Pool)
            .SetTag("vpp.trips", batch.Trips.Count).SetTag("vpp.cancellations", batch.Cancel.Count)
            .SetTag("vpp.reports", batch.Reports?.Count ?? 0);
        var stamp = new BatchStamp(
            0, batch.BatchId, batch.SentAt?.ToMicroseconds(), delivery.ArrivedAt.ToMicroseconds(), TraceParentOf(delivery));
        if (stamp.Order.ClockAhead is { } ahead && clockLog.Allows())
            LogClockAhead(batch.BatchId, (long)ahead.TotalSeconds);
        Batch asked = read.ToBatch(stamp);
        var incoming = new IncomingBatch(read, asked, delivery.Body.ToArray(), await UrgencyOfAsync(asked, delivery, cancellation));
        IntakeOutcome outcome = await queues.StoreAsync(incoming, cancellation);
        span?.SetTag("vpp.repeat", outcome != IntakeOutcome.Accepted);
        if (outcome != IntakeOutcome.Conflicting)
            return null;

        return await RefuseAsync(delivery, BatchRefusal.ConflictingRepeat(batch.BatchId), cancellation);
    }

    public Task GiveUpAsync(Delivery delivery, CancellationToken cancellation)
    {
        const string Message =
            "The worker failed on this message again and again. Its log has the cause, and `vpp retry` puts the message back.";
        string? batchId = BatchReader.Read(delivery.Body) is ReadBatch read ? read.Batch.BatchId : null;
        return RefuseAsync(delivery, new BatchRefusal(batchId, BatchRejectionCodes.Failed, Message), cancellation);
    }

    private static string? TraceParentOf(Delivery delivery) => TraceContext.Of(delivery).ContinuedBy(Activity.Current).ToStored();

    private async Task<Urgency> UrgencyOfAsync(Batch batch, Delivery delivery, CancellationToken cancellation)
    {
        var earlyClose = new EarlyClose(rules);
        DateTimeOffset now = clock.Now();
        List<Trip> atRisk = earlyClose.TripsAtRisk(batch, now);
        Urgency waiting = earlyClose.ForWaitingVehicles(batch, now);
        if (atRisk.Count == 0)
            return waiting;

        // Routing may be what has killed workers over this message. A window counts such deaths and copes; intake cannot.
        if (delivery.EarlierDeliveries >= SuspectDeliveries)
            return Urgency.None with { CloseBy = now };
        try
        {
            return await networks.LatestAsync(batch.Network, null, cancellation) is { } network
                ? earlyClose.ForDeadlines(atRisk, network.Roads, now, cancellation).And(waiting)
                : Urgency.None;
        }
        catch (Exception error) when (error is not OperationCanceledException && !Outage.Explains(error))
        {
            // The window has its ways with a trip that the solver fails on.
            LogUnrouted(error, batch.Stamp.BatchId);
            return Urgency.None with { CloseBy = now };
        }
    }

    private async Task<string> RefuseAsync(Delivery delivery, BatchRefusal refusal, CancellationToken cancellation)
    {
        string? traceParent = TraceParentOf(delivery);
        Guid eventId = Events.IdOf(refusal, delivery.Body.Span, delivery.Properties.MessageId, delivery.Properties.ContentType);
        var refused = new RefusedMessage(eventId, refusal.BatchId, refusal.Code, refusal.Message);
        await database.AddRefusalAsync(refused, Answer, clock.Now(), cancellation);
        return $"{refusal.Code}: {refusal.Message}";

        OutboxMessage Answer(DateTimeOffset firstRefusedAt) => Events.Of(refusal, eventId, firstRefusedAt, traceParent);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The sentAt of batch {BatchId} is {Seconds} s ahead of this worker's clock. Until then, its trips outrank later changes to them")]
    private partial void LogClockAhead(string batchId, long seconds);

    [LoggerMessage(LogLevel.Error, "The deadlines of batch {BatchId} could not be checked, so its window closes at once")]
    private partial void LogUnrouted(Exception error, string batchId);
}
