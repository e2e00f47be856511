using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts.Messages;
using static VppWorker.Contracts.Messages.Topology;

namespace VppWorker.Worker.Messaging;

/// <summary>The exchanges and queues. Declaring them again changes nothing.</summary>
internal static class Queues
{
    public const string PlanWindows = "vpp.plan-windows";

    private const int DispatchLifeMilliseconds = 24 * 60 * 60 * 1000;

    /// <summary>The queues that workers consume. Each has an exchange of its own name, and an error queue.</summary>
    public static IReadOnlyList<string> Consumed { get; } = [Requests, PlanWindows];

    public static string ErrorQueueOf(string queue) => $"{queue}_error";

    public static async Task DeclareAsync(IChannel channel, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(Events, ExchangeType.Topic, durable: true, cancellationToken: cancellation);
        foreach (string name in Consumed)
        {
            // The type is the only argument, so that a client which declares the queue too has nothing else to match.
            await DeclareWithExchangeAsync(channel, name, new() { [Headers.XQueueType] = "quorum" }, cancellation);
            // Each look at a dead letter counts as a delivery, and RabbitMQ 4 would drop it at the twentieth.
            await DeclareWithExchangeAsync(
                channel, ErrorQueueOf(name), new() { [Headers.XQueueType] = "quorum", ["x-delivery-limit"] = int.MaxValue }, cancellation);
        }
    }

    /// <summary>Binds the dispatch queue to every event. A queue of that name that an operator has made keeps its arguments.</summary>
    public static async Task DeclareDispatchAsync(IConnection connection, IChannel channel, CancellationToken cancellation)
    {
        if (await InspectAsync(connection, Topology.Dispatch, cancellation) is null)
        {
            string type = ExpiresInQuorumQueues(connection) ? "quorum" : "classic";
            await DeclareQueueAsync(
                channel,
                Topology.Dispatch,
                new() { [Headers.XQueueType] = type, [Headers.XMessageTTL] = DispatchLifeMilliseconds },
                cancellation);
        }

        await channel.QueueBindAsync(Topology.Dispatch, Events, "#", cancellationToken: cancellation);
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

    private static async Task DeclareWithExchangeAsync(
        IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        await DeclareQueueAsync(channel, name, arguments, cancellation);
        await channel.QueueBindAsync(name, name, "", cancellationToken: cancellation);
    }

    private static Task<QueueDeclareOk> DeclareQueueAsync(
        IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation) =>
        channel.QueueDeclareAsync(name, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: cancellation);

    // Ubuntu 22.04 ships RabbitMQ 3.9, whose quorum queues refuse a message TTL.
    private static bool ExpiresInQuorumQueues(IConnection connection) =>
        !(connection.ServerProperties?.TryGetValue("version", out object? text) == true && text is byte[] bytes
            && Version.TryParse(Encoding.UTF8.GetString(bytes), out Version? version) && version < new Version(3, 10));
}
