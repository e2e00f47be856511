using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Health;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Publishing;

/// <summary>
/// Moves messages from the outbox to the broker. Rows stay locked until the broker has answered, so when a worker dies another sends
/// them, perhaps for the second time. What a full queue refuses steps out of the line, and is offered again. Every replica runs one.
/// </summary>
internal sealed partial class OutboxRelay(
    Database database, SharedPublisher publisher, OutboxSignal signal, WorkerMetrics metrics, WorkerHealth health, TimeProvider clock,
    ILogger<OutboxRelay> logger)
    : ResilientLoop(logger, health.Watch("Sending the outbox"))
{
    private const int MostMessages = 1000;

    /// <summary>New rows announce themselves. Only those that a dead worker had locked need looking for.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromSeconds(1);

    private readonly RefusalPace pace = new();
    private readonly LogThrottle refusalLog = new();

    /// <summary>After the broker has found a group too large, so many are sent one by one, to find the one at fault.</summary>
    private int suspects;

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        // No rows are claimed while the broker is away.
        await publisher.ConnectAsync(stopping);
        bool hadNew = await SendNewAsync(stopping);
        if (pace.IsDue)
            await SendRefusedAsync(stopping);
        if (!hadNew && !pace.IsDue)
            await signal.WaitAsync(LookAgainAfter, stopping);
    }

    /// <summary>False if there was nothing to send.</summary>
    private async Task<bool> SendNewAsync(CancellationToken stopping)
    {
        await using OutboxClaim claim = await OutboxClaim.TakeNewAsync(database, suspects > 0 ? 1 : MostMessages, stopping);
        suspects = claim.Messages.Count == 0 ? 0 : Math.Max(0, suspects - 1);
        await SendAsync(claim, stopping);
        return claim.Messages.Count > 0;
    }

    private async Task SendRefusedAsync(CancellationToken stopping)
    {
        await using OutboxClaim claim = await OutboxClaim.TakeRefusedAsync(database, pace.GroupSize, stopping);
        int refused = await SendAsync(claim, stopping);
        pace.Record(claim.Messages.Count, refused);
    }

    /// <summary>Offers the messages, stores what became of each, and returns how many were not taken.</summary>
    private async Task<int> SendAsync(OutboxClaim claim, CancellationToken stopping)
    {
        List<ClaimedMessage> claimed = claim.Messages;
        if (claimed.Count == 0)
            return 0;

        int notTaken = claimed.Count;
        try
        {
            bool[] taken = await OfferAsync(claimed, stopping);
            List<ClaimedMessage> refused = [.. claimed.Where((_, index) => !taken[index])];
            await claim.MarkSentAsync(claimed.Where((_, index) => taken[index]), clock.GetUtcNow());
            if (refused.Count > 0)
                await SetAsideAsync(claim, refused);
            notTaken = refused.Count;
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
        return notTaken;
    }

    private async Task SetAsideAsync(OutboxClaim claim, List<ClaimedMessage> refused)
    {
        await claim.MarkRefusedAsync(refused);
        if (refusalLog.Allows())
            LogRefused(refused[0].Message.Destination);
    }

    private async Task<bool[]> OfferAsync(List<ClaimedMessage> claimed, CancellationToken stopping)
    {
        List<Activity?> spans = [];
        List<OutgoingMessage> outgoing = [];
        foreach ((_, OutboxMessage message) in claimed)
        {
            (Activity? span, TraceContext trace) = MessagingSpans.StartSending(message, publisher.Address);
            var next = OutgoingMessage.Json(message.Destination, message.RoutingKey, message.Body, trace);
            next.Properties.MessageId = message.MessageId.ToString();
            next.Properties.Type = message.RoutingKey.Length > 0 ? message.RoutingKey : null;
            spans.Add(span);
            outgoing.Add(next);
        }

        try
        {
            bool[] taken = await publisher.OfferAsync(outgoing, stopping);
            foreach (Activity? span in spans.Where((_, index) => !taken[index]))
                span.Fail("refused", "A queue refused the message.");
            return taken;
        }
        catch (BrokerException error)
        {
            spans.ForEach(span => span.Fail(error));
            throw;
        }
        finally
        {
            spans.ForEach(span => span?.Stop());
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The broker refuses events: a queue bound to {Exchange} is full or has lost its node. "
        + "The other queues get them, and they stay in the outbox until that one takes them too")]
    private partial void LogRefused(string exchange);

    [LoggerMessage(
        LogLevel.Error, "Message {MessageId} stays in the outbox until `vpp retry`. Raise the broker's max_message_size. {Cause}")]
    private partial void LogParked(Guid messageId, string cause);
}
