using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts.Messages;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// Puts back the events that the <see cref="DispatchQueue"/> dropped at a delivery limit. It also replaces the queue that release 1
/// declared, which drops them for good: a queue's arguments cannot be changed. Every replica runs one, and one at a time acts.
/// </summary>
internal sealed partial class DispatchQueueKeeper(SharedPublisher publisher, WorkerSettings settings, ILogger<DispatchQueueKeeper> logger)
    : ResilientLoop(logger)
{
    /// <summary>An exclusive queue, which only one connection can have, and which ends with that connection.</summary>
    private const string LockQueue = $"{DispatchQueue.Name}_lock";

    /// <summary>Passes over a queue that events keep arriving in, before its replacement is left to a later round.</summary>
    private const int MostPasses = 10;

    private bool mayBeOfReleaseOne = true;
    private bool hasWarned;

    protected override TimeSpan Interval => TimeSpan.FromSeconds(1);

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        bool hasWork = false;
        await publisher.UseAsync(
            open => open.UseChannelAsync(
                $"Cannot look after {DispatchQueue.Name}",
                async (channel, timeout) => hasWork = await HasWorkAsync(open.Connection, channel, timeout),
                stopping),
            stopping);
        if (!hasWork)
            return;

        // A connection of its own, so that a long move holds up no event.
        await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(settings.RabbitMq, stopping);
        try
        {
            await WorkAsync(broker, stopping);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.ResourceLocked)
        {
            // Another worker is at it.
        }
        catch (RabbitMQClientException error)
        {
            throw new BrokerException($"Cannot look after {DispatchQueue.Name}", error);
        }
    }

    private async Task<bool> HasWorkAsync(IConnection connection, IChannel channel, CancellationToken cancellation)
    {
        if (await channel.MessageCountAsync(DispatchQueue.Returned, cancellation) > 0)
            return true;

        mayBeOfReleaseOne = mayBeOfReleaseOne && await DispatchQueue.IsOfReleaseOneAsync(connection, cancellation);
        if (!mayBeOfReleaseOne)
            return false;
        if (await channel.ConsumerCountAsync(DispatchQueue.Name, cancellation) == 0)
            return true;

        if (!hasWarned)
            LogWaitingForConsumers(DispatchQueue.Name);
        hasWarned = true;
        return false;
    }

    /// <summary>If the worker dies at any step, the events are in one of the two queues, and the next round goes on.</summary>
    private async Task WorkAsync(BrokerPublisher broker, CancellationToken cancellation)
    {
        await using IChannel channel = await broker.Connection.CreateChannelAsync(cancellationToken: cancellation);
        await channel.QueueDeclareAsync(LockQueue, durable: false, exclusive: true, autoDelete: false, cancellationToken: cancellation);
        bool isReplaced = mayBeOfReleaseOne
            && await DispatchQueue.IsOfReleaseOneAsync(broker.Connection, cancellation)
            && await TryReplaceAsync(broker, channel, cancellation);

        await DispatchQueue.DeclareAsync(broker.Connection, channel, cancellation);
        await channel.QueueUnbindAsync(DispatchQueue.Returned, Topology.Events, DispatchQueue.AllEvents, cancellationToken: cancellation);
        await channel.QueueUnbindAsync(DispatchQueue.Returned, LockQueue, "", cancellationToken: cancellation);
        long moved = await QueueMover.MoveAsync(broker, DispatchQueue.Returned, DispatchQueue.Name, cancellation);
        if (isReplaced)
            LogReplaced(DispatchQueue.Name, moved);
        else if (moved > 0)
            LogPutBack(moved, DispatchQueue.Name);
    }

    /// <summary>Deletes the queue once it is empty, unless a consumer has come: it would be cancelled, and lose what it holds.</summary>
    private static async Task<bool> TryReplaceAsync(BrokerPublisher broker, IChannel channel, CancellationToken cancellation)
    {
        // A way into the other queue that keeps routing keys. The exchange goes when its binding does.
        await channel.ExchangeDeclareAsync(
            LockQueue, ExchangeType.Fanout, durable: true, autoDelete: true, cancellationToken: cancellation);
        await channel.QueueBindAsync(DispatchQueue.Returned, LockQueue, "", cancellationToken: cancellation);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            if (await channel.ConsumerCountAsync(DispatchQueue.Name, cancellation) > 0)
                return false;
            await QueueMover.MoveAsync(broker, DispatchQueue.Name, LockQueue, cancellation);

            // From here on, new events reach the other queue too, so none falls into the moment without a queue.
            await channel.QueueBindAsync(DispatchQueue.Returned, Topology.Events, DispatchQueue.AllEvents, cancellationToken: cancellation);
            if (await channel.QueueDeclarePassiveAsync(DispatchQueue.Name, cancellation) is { MessageCount: 0, ConsumerCount: 0 })
            {
                await channel.QueueDeleteAsync(DispatchQueue.Name, cancellationToken: cancellation);
                return true;
            }
        }

        return false;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Queue} is as release 1 declared it, and drops events at a delivery limit. Stop its consumers for a moment, and it is replaced")]
    private partial void LogWaitingForConsumers(string queue);

    [LoggerMessage(LogLevel.Information, "Replaced {Queue} by one that drops no event at a delivery limit, and kept its {Events} events")]
    private partial void LogReplaced(string queue, long events);

    [LoggerMessage(LogLevel.Warning, "Put {Events} events back in {Queue}. Does its consumer keep dying without acknowledging them?")]
    private partial void LogPutBack(long events, string queue);
}
