using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;
using VppWorker.Worker.Health;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// Sees one delivery through. It is acknowledged only when it has been handled, or when the broker has confirmed a copy of it.
/// During an outage it is held and tried again here: handing it back would use up its delivery limit.
/// </summary>
internal sealed partial class QueueConsumer(
    IDeliveryHandler handler, SharedPublisher publisher, WorkerSettings settings, WorkerMetrics metrics, WorkerHealth health,
    TimeProvider clock, ILogger<QueueConsumer> logger)
{
    /// <summary>Failures that no outage explains, before the message goes to the error queue.</summary>
    private const int MostFailures = 4;

    /// <summary>
    /// RabbitMQ 4 drops a message after 20 deliveries. From this many on it is replaced by a copy, whose count starts anew.
    /// </summary>
    private const int MostDeliveries = 10;

    private readonly ArrivalClock arrivals = new(clock);

    /// <summary>After this long with one message, the worker counts as stuck. A window may need two solves.</summary>
    private TimeSpan UsualAtMost =>
        TimeSpan.FromSeconds(60 + (handler.Queue is Queues.PlanWindows or Queues.PlanUrgent ? 2 * settings.Planning.TimeLimitSeconds : 0));

    public async Task ConsumeAsync(ConsumeContext<RawMessage> context)
    {
        var transport = context.GetPayload<RabbitMqBasicConsumeContext>();
        DateTimeOffset receivedAt =
            arrivals.Stamp(context.GetPayload<MassTransit.RabbitMqTransport.ChannelContext>().Channel, transport.DeliveryTag);
        var delivery = new Delivery(context.ReceiveContext.Body.GetBytes(), transport.Properties, receivedAt);

        Activity.Current = null;
        using Activity? span = MessagingSpans.StartProcessing(handler.Queue, delivery, transport, settings.RabbitMq);
        using Duty duty = health.WatchMessage($"A message of {handler.Queue}", UsualAtMost);
        if (delivery.EarlierDeliveries >= MostDeliveries)
            await RenewAsync(delivery, $"it has been delivered {delivery.EarlierDeliveries} times", context.CancellationToken);
        else if (!await TrySettleAsync(delivery, span, duty, context.CancellationToken))
            await RenewAsync(delivery, "the broker's acknowledgement timeout is near", context.CancellationToken);
    }

    /// <summary>
    /// False when time has run out. An attempt starts only in the first third of the broker's patience, since it may need half
    /// (two solves). Whatever is still running at nine tenths is cancelled.
    /// </summary>
    private async Task<bool> TrySettleAsync(Delivery delivery, Activity? span, Duty duty, CancellationToken cancellation)
    {
        var patience = TimeSpan.FromSeconds(settings.Broker.AckTimeoutSeconds);
        long began = Stopwatch.GetTimestamp();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(patience * 0.9);
        int unexplained = 0;
        bool isSettled = false;
        try
        {
            await Backoff.RetryAsync(AttemptAsync, TriesAgain, cancellation);
            if (!isSettled)
                span.Fail("timeout", "The message could not be handled in time, and goes back to its queue.");
            return isSettled;
        }
        catch (Exception error) when (unexplained == MostFailures)
        {
            span.Fail(error);
            await GiveUpAsync(delivery, cancellation);
            await SetAsideAsync(delivery, $"failed: {error.GetType().Name}: {error.Message}", cancellation);
            return true;
        }

        async Task AttemptAsync(CancellationToken _)
        {
            if (Stopwatch.GetElapsedTime(began) >= patience / 3)
                return;
            if (await handler.HandleAsync(delivery, deadline.Token) is { } refusal)
            {
                span.Fail(type: refusal.Split(':')[0], refusal);
                await SetAsideAsync(delivery, refusal, cancellation);
            }

            isSettled = true;
        }

        bool TriesAgain(Failure failure)
        {
            duty.Failed(failure.Error);
            // A cancellation may also be another delivery's, with which this one shared a transaction.
            if (deadline.IsCancellationRequested || failure.Error is OperationCanceledException || Outage.Explains(failure.Error))
                return Hold(failure);

            unexplained++;
            LogFailure(failure.Error, handler.Queue, unexplained, MostFailures);
            span?.AddException(failure.Error);
            return unexplained < MostFailures;
        }
    }

    private bool Hold(Failure failure)
    {
        if (failure.IsWorthLogging)
            LogHolding(handler.Queue, Outage.Describe(failure.Error));
        return true;
    }

    private async Task GiveUpAsync(Delivery delivery, CancellationToken cancellation)
    {
        try
        {
            await handler.GiveUpAsync(delivery, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            LogUnanswered(error, handler.Queue);
        }
    }

    private async Task SetAsideAsync(Delivery delivery, string reason, CancellationToken cancellation)
    {
        string errorQueue = Queues.ErrorQueueOf(handler.Queue);
        await CopyAsync(delivery.CopyTo(errorQueue, reason), cancellation);
        metrics.DeadLetter(handler.Queue);
        LogSetAside(errorQueue, reason);
    }

    private async Task RenewAsync(Delivery delivery, string reason, CancellationToken cancellation)
    {
        await CopyAsync(delivery.CopyTo(handler.Queue), cancellation);
        LogRenewed(handler.Queue, reason);
    }

    private async Task CopyAsync(OutgoingMessage copy, CancellationToken cancellation) => await Backoff.RetryAsync(
        token => publisher.PublishAsync([copy], token), failure => failure.Error is BrokerException && Hold(failure), cancellation);

    [LoggerMessage(LogLevel.Warning, "Holding a message of {Queue} through an outage. {Cause}")]
    private partial void LogHolding(string queue, string cause);

    [LoggerMessage(LogLevel.Error, "A message of {Queue} failed, attempt {Attempt} of {Attempts}")]
    private partial void LogFailure(Exception error, string queue, int attempt, int attempts);

    [LoggerMessage(LogLevel.Error, "A failed message of {Queue} could not be answered")]
    private partial void LogUnanswered(Exception error, string queue);

    [LoggerMessage(LogLevel.Warning, "A message is kept in {ErrorQueue}: {Reason}")]
    private partial void LogSetAside(string errorQueue, string reason);

    [LoggerMessage(LogLevel.Warning, "A message was moved to the end of {Queue}, because {Reason}")]
    private partial void LogRenewed(string queue, string reason);
}
