using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts.Messages;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// The exchanges and queues, but for <see cref="DispatchQueue"/>. Declaring them again changes nothing, and a queue that an operator has
/// declared beforehand keeps its type and arguments.
/// </summary>
internal static class Queues
{
    public const string PlanWindows = "vpp.plan-windows";

    /// <summary>For the windows of urgent trips, which must not wait for a worker to end a long solve.</summary>
    public const string PlanUrgent = "vpp.plan-urgent";

    /// <summary>An exchange with no queue, for finding out whether the broker takes messages.</summary>
    public const string Probe = "vpp.probe";

    public const string DeliveryLimitArgument = "x-delivery-limit";

    /// <summary>The queues that workers consume. Each has an exchange of its own name, and an error queue.</summary>
    public static IReadOnlyList<string> Consumed { get; } = [Topology.Requests, PlanWindows, PlanUrgent];

    /// <summary>For a queue whose messages must outlast any number of deliveries. RabbitMQ 4 would drop them at the twentieth.</summary>
    public static Dictionary<string, object?> QuorumWithoutLimit =>
        new() { [Headers.XQueueType] = "quorum", [DeliveryLimitArgument] = int.MaxValue };

    public static string ErrorQueueOf(string queue) => $"{queue}_error";

    public static async Task DeclareAsync(IConnection connection, IChannel channel, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(Topology.Events, ExchangeType.Topic, durable: true, cancellationToken: cancellation);
        await channel.ExchangeDeclareAsync(Probe, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        foreach (string name in Consumed)
        {
            // The type is the only argument, so that a client which declares the queue too has nothing else to match.
            await DeclareWithExchangeAsync(connection, channel, name, new() { [Headers.XQueueType] = "quorum" }, cancellation);
            // Each look at a dead letter counts as a delivery.
            await DeclareWithExchangeAsync(connection, channel, ErrorQueueOf(name), QuorumWithoutLimit, cancellation);
        }

        await BindAsync(channel, cancellation);
    }

    /// <summary>Restores a binding that was removed, and fails if an exchange or a queue was.</summary>
    public static async Task BindAsync(IChannel channel, CancellationToken cancellation)
    {
        await channel.ExchangeDeclarePassiveAsync(Topology.Events, cancellation);
        foreach (string name in Consumed.Concat(Consumed.Select(ErrorQueueOf)))
            await channel.QueueBindAsync(name, name, "", cancellationToken: cancellation);
    }

    /// <summary>A queue's counts, or null if there is no such queue.</summary>
    public static async Task<QueueDeclareOk?> InspectAsync(IConnection connection, string queue, CancellationToken cancellation)
    {
        // The broker answers "no such queue" by closing the channel.
        await using IChannel channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        try
        {
            return await channel.QueueDeclarePassiveAsync(queue, cancellation);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    public static async Task DeclareWithExchangeAsync(
        IConnection connection, IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        await DeclareIfMissingAsync(connection, channel, name, arguments, cancellation);
    }

    public static async Task DeclareIfMissingAsync(
        IConnection connection, IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation)
    {
        if (await InspectAsync(connection, name, cancellation) is null)
            await DeclareQueueAsync(channel, name, arguments, cancellation);
    }

    public static Task<QueueDeclareOk> DeclareQueueAsync(
        IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation) =>
        channel.QueueDeclareAsync(name, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: cancellation);
}
