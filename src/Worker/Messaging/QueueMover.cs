using System.Threading.Channels;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace VppWorker.Worker.Messaging;

/// <summary>Moves events from one queue to another. Each leaves its queue only after the broker has confirmed its copy.</summary>
internal static class QueueMover
{
    private const ushort GroupSize = 200;

    /// <summary>After this long without a message, the rest have expired or gone to another consumer.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    /// <summary>Moves about as many as wait at the start, and returns how many.</summary>
    /// <param name="broker">Publishes the copies.</param>
    /// <param name="queue">Where they are.</param>
    /// <param name="exchange">Where they go, each with its own routing key.</param>
    /// <param name="cancellation">Leaves the rest where they are.</param>
    public static async Task<long> MoveAsync(BrokerPublisher broker, string queue, string exchange, CancellationToken cancellation)
    {
        // Closing the channel returns what was delivered and not moved.
        await using IChannel channel = await broker.Connection.CreateChannelAsync(cancellationToken: cancellation);
        uint waiting = await channel.MessageCountAsync(queue, cancellation);
        if (waiting == 0)
            return 0;

        var delivered = Channel.CreateUnbounded<(ulong Tag, OutgoingMessage Copy)>();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) => delivered.Writer.WriteAsync((delivery.DeliveryTag, Copy(delivery, exchange))).AsTask();
        await channel.BasicQosAsync(0, GroupSize, global: false, cancellation);
        await channel.BasicConsumeAsync(queue, autoAck: false, consumer, cancellation);

        long moved = 0;
        while (moved < waiting && await HasMoreAsync(delivered.Reader, cancellation))
        {
            List<(ulong Tag, OutgoingMessage Copy)> group = [];
            while (delivered.Reader.TryRead(out (ulong, OutgoingMessage) next))
                group.Add(next);
            await broker.PublishAsync(group.ConvertAll(each => each.Copy), cancellation);
            await channel.BasicAckAsync(group[^1].Tag, multiple: true, cancellation);
            moved += group.Count;
        }

        await channel.CloseAsync(cancellation);
        return moved;
    }

    private static async Task<bool> HasMoreAsync<T>(ChannelReader<T> delivered, CancellationToken cancellation)
    {
        try
        {
            return await delivered.WaitToReadAsync(cancellation).AsTask().WaitAsync(Silence, cancellation);
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    /// <summary>The copy has no history: the broker would take one that has died before for a loop, and drop it.</summary>
    private static OutgoingMessage Copy(BasicDeliverEventArgs delivery, string exchange)
    {
        var properties = new BasicProperties(delivery.BasicProperties)
        {
            Headers = delivery.BasicProperties.Headers
                ?.Where(header => !header.Key.StartsWith("x-", StringComparison.Ordinal))
                .ToDictionary(),
        };
        return new OutgoingMessage(exchange, delivery.RoutingKey, delivery.Body.ToArray(), properties);
    }
}
