using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts.Messages;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// The queue that keeps every event for a day, however often its consumer dies with events in hand. It lifts RabbitMQ 4's delivery limit.
/// A policy can set a limit all the same, so what the queue drops for that reason goes to <see cref="Returned"/>, and from there back.
/// </summary>
internal static class DispatchQueue
{
    public const string Name = Topology.Dispatch;

    /// <summary>Events on their way back to the queue, and the exchange that leads them there.</summary>
    public const string Returned = $"{Name}_returned";

    public const string AllEvents = "#";

    private const int LifeMilliseconds = 24 * 60 * 60 * 1000;

    /// <summary>A queue of that name that is there already keeps its arguments.</summary>
    public static async Task DeclareAsync(IConnection connection, IChannel channel, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(Returned, ExchangeType.Headers, durable: true, cancellationToken: cancellation);
        await Queues.DeclareIfMissingAsync(connection, channel, Returned, Queues.QuorumWithoutLimit, cancellation);
        if (HasOldQuorumQueues(connection))
        {
            await Queues.DeclareWithExchangeAsync(connection, channel, Name, Expiring("classic"), cancellation);
        }
        else
        {
            // Events that have expired, or that a consumer has rejected, match no binding and are gone, as they should be.
            var overLimit = new Dictionary<string, object?> { ["x-match"] = "all-with-x", ["x-first-death-reason"] = "delivery_limit" };
            await channel.QueueBindAsync(Returned, Returned, "", overLimit, cancellationToken: cancellation);

            Dictionary<string, object?> arguments = Expiring("quorum");
            arguments[Queues.DeliveryLimitArgument] = int.MaxValue;
            arguments[Headers.XDeadLetterExchange] = Returned;
            await Queues.DeclareWithExchangeAsync(connection, channel, Name, arguments, cancellation);
        }

        await BindAsync(channel, cancellation);
    }

    /// <summary>Restores a binding that was removed, and fails if the queue or an exchange was.</summary>
    public static async Task BindAsync(IChannel channel, CancellationToken cancellation)
    {
        await BindToEventsAsync(channel, cancellation);
        await channel.ExchangeDeclarePassiveAsync(Returned, cancellation);
        // The exchange of its own name lets an event return with its routing key, and to this queue alone.
        await channel.QueueBindAsync(Name, Name, "", cancellationToken: cancellation);
    }

    public static Task BindToEventsAsync(IChannel channel, CancellationToken cancellation) =>
        channel.QueueBindAsync(Name, Topology.Events, AllEvents, cancellationToken: cancellation);

    /// <summary>AMQP cannot read a queue's arguments. But a declaration succeeds only if its own are the same.</summary>
    public static async Task<bool> IsOfReleaseOneAsync(IConnection connection, CancellationToken cancellation)
    {
        if (HasOldQuorumQueues(connection) || await Queues.InspectAsync(connection, Name, cancellation) is null)
            return false;

        await using IChannel channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        try
        {
            await Queues.DeclareQueueAsync(channel, Name, Expiring("quorum"), cancellation);
            return true;
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.PreconditionFailed)
        {
            return false;
        }
    }

    private static Dictionary<string, object?> Expiring(string type) =>
        new() { [Headers.XQueueType] = type, [Headers.XMessageTTL] = LifeMilliseconds };

    /// <summary>Ubuntu 22.04 ships RabbitMQ 3.9, whose quorum queues refuse a message TTL.</summary>
    private static bool HasOldQuorumQueues(IConnection connection)
    {
        object? text = null;
        connection.ServerProperties?.TryGetValue("version", out text);
        return text is byte[] bytes
            && Version.TryParse(Encoding.UTF8.GetString(bytes), out Version? version)
            && version < new Version(3, 10);
    }
}
