using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Publishing;

/// <summary>
/// Moves messages from the outbox to the broker. Rows stay locked until the broker has confirmed them, so when a worker dies
/// another sends them, perhaps for the second time. Every replica runs one.
/// </summary>
internal sealed partial class OutboxRelay(
    Database database, SharedPublisher publisher, OutboxSignal signal, WorkerMetrics metrics, TimeProvider clock,
    ILogger<OutboxRelay> logger)
    : ResilientLoop(logger)
{
    private const int MostMessages = 1000;

    /// <summary>New rows announce themselves. Only those that a dead worker had locked need looking for.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromSeconds(1);

    // After the broker has refused a group of messages, so many are sent one by one, to find the one at fault.
    private int suspects;

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        // No rows are claimed while the broker is away.
        await publisher.ConnectAsync(stopping);
        if (!await RelayAsync(stopping))
            await signal.WaitAsync(LookAgainAfter, stopping);
    }

    /// <summary>False if there was nothing to send.</summary>
    private async Task<bool> RelayAsync(CancellationToken stopping)
    {
        await using OutboxClaim claim = await OutboxClaim.TakeAsync(database, suspects > 0 ? 1 : MostMessages, stopping);
        List<ClaimedMessage> claimed = claim.Messages;
        suspects = claimed.Count == 0 ? 0 : Math.Max(0, suspects - 1);
        if (claimed.Count == 0)
            return false;

        try
        {
            await PublishAsync(claimed, stopping);
            await claim.MarkSentAsync(claimed, clock.GetUtcNow());
        }
        catch (BrokerException refusal) when (refusal.IsTooLarge && claimed.Count > 1)
        {
            suspects = claimed.Count;
        }
        catch (BrokerException refusal) when (refusal.IsTooLarge)
        {
            await claim.ParkAsync(claimed[0], refusal.Message);
            metrics.DeadLetter("outbox");
            LogParked(claimed[0].Message.MessageId, refusal.Message);
        }

        await claim.CommitAsync();
        return true;
    }

    private async Task PublishAsync(List<ClaimedMessage> claimed, CancellationToken stopping)
    {
        var spans = new Activity?[claimed.Count];
        var outgoing = new OutgoingMessage[claimed.Count];
        for (int i = 0; i < claimed.Count; i++)
        {
            OutboxMessage message = claimed[i].Message;
            spans[i] = MessagingSpans.StartSending(message);
            outgoing[i] =
                OutgoingMessage.Json(message.Destination, message.RoutingKey, message.Body, MessagingSpans.TraceParent(spans[i], message));
            outgoing[i].Properties.MessageId = message.MessageId.ToString();
            outgoing[i].Properties.Type = message.RoutingKey.Length > 0 ? message.RoutingKey : null;
        }

        try
        {
            await publisher.PublishAsync(outgoing, stopping);
        }
        catch (BrokerException error)
        {
            Array.ForEach(spans, span => span?.SetStatus(ActivityStatusCode.Error, error.Message));
            throw;
        }
        finally
        {
            Array.ForEach(spans, span => span?.Stop());
        }
    }

    [LoggerMessage(
        LogLevel.Error, "Message {MessageId} stays in the outbox until `vpp retry`. Raise the broker's max_message_size. {Cause}")]
    private partial void LogParked(Guid messageId, string cause);
}
