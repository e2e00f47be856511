using System.Diagnostics;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts.Messages;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// Publishes bytes as they are, with confirms. It declares the topology on connecting, so nothing is lost before the first worker starts.
/// Its connection is not the consumers', since a broker short of memory blocks the connections that publish.
/// Every failure is a <see cref="BrokerException"/>.
/// </summary>
internal sealed class BrokerPublisher : IAsyncDisposable
{
    private const string Unconfirmed = "The broker did not confirm a message";

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(30);

    private readonly IChannel channel;
    private volatile string? blockedFor;

    private BrokerPublisher(IConnection connection, IChannel channel)
    {
        Connection = connection;
        this.channel = channel;
        connection.ConnectionBlockedAsync += OnBlockedAsync;
        connection.ConnectionUnblockedAsync += OnUnblockedAsync;
    }

    public IConnection Connection { get; }

    public bool IsOpen => channel.IsOpen;

    /// <summary>The alarm for which the broker has stopped reading this connection. It is known only after a publish.</summary>
    public BrokerException? Alarm => IsOpen && blockedFor is { } reason ? BrokerException.Alarm(reason) : null;

    public static async Task<BrokerPublisher> ConnectAsync(BrokerAddress address, CancellationToken cancellation)
    {
        IConnection? connection = null;
        try
        {
            connection = await address.Dialer.ConnectAsync("vpp publisher", cancellation);
            var confirmed = new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
            IChannel channel = await connection.CreateChannelAsync(confirmed, cancellation);
            await Queues.DeclareAsync(connection, channel, cancellation);
            return new BrokerPublisher(connection, channel);
        }
        catch (Exception error)
        {
            if (connection is not null)
                await BrokerDialer.CloseAsync(connection);
            cancellation.ThrowIfCancellationRequested();
            throw new BrokerException($"Cannot use the broker at {address}", error);
        }
    }

    /// <summary>Does anything else with the channel, within the time that an answer may take.</summary>
    /// <param name="failure">How the message of an exception begins.</param>
    /// <param name="action">What to do.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task UseChannelAsync(string failure, Func<IChannel, CancellationToken, Task> action, CancellationToken cancellation)
    {
        // What is sent to a blocked connection waits in its socket and arrives later, so each try would be one more copy.
        if (Alarm is { } alarm)
            throw alarm;

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(AnswerTimeout);
        try
        {
            await action(channel, timeout.Token);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Exception cause = timeout.IsCancellationRequested ? new TimeoutException("no answer in 30 s") : error;
            throw Alarm ?? new BrokerException(failure, cause);
        }
    }

    /// <summary>Publishes a batch of trips. When this returns, the broker has it on disk.</summary>
    public Task PublishRequestAsync(ReadOnlyMemory<byte> body, CancellationToken cancellation) =>
        PublishAsync([OutgoingMessage.Json(Topology.Requests, "", body, new TraceContext(Activity.Current?.Id))], cancellation);

    /// <summary>Publishes in order, then waits for every confirm. After an exception, some may not have reached their queues.</summary>
    public async Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, CancellationToken cancellation)
    {
        int refused = Array.IndexOf(await OfferAsync(messages, cancellation), false);
        if (refused >= 0)
            throw new BrokerException($"The broker refused a message for {messages[refused].Exchange}. Is a queue there full?");
    }

    /// <summary>
    /// Publishes in order, and tells of each message whether every queue took it. One that is full may refuse while the others take it,
    /// and the broker does not say which.
    /// </summary>
    public async Task<bool[]> OfferAsync(IReadOnlyList<OutgoingMessage> messages, CancellationToken cancellation)
    {
        bool[] taken = [];
        await UseChannelAsync(Unconfirmed, SendAllAsync, cancellation);
        return taken;

        async Task SendAllAsync(IChannel _, CancellationToken timeout) =>
            taken = await Task.WhenAll(messages.Select(message => SendAsync(message, timeout)));
    }

    /// <summary>Publishes a message that reaches no queue, and fails as soon as the broker names an alarm.</summary>
    public Task ProbeAsync(CancellationToken cancellation) => UseChannelAsync(
        Unconfirmed,
        async (_, timeout) =>
        {
            // A broker blocks a connection between a message's header and its body, so an empty one would get through.
            Task confirmed = channel.BasicPublishAsync(Queues.Probe, "", "?"u8.ToArray(), timeout).AsTask();
            while (!confirmed.IsCompleted)
            {
                if (Alarm is { } alarm)
                    throw alarm;
                await Task.WhenAny(confirmed, Task.Delay(TimeSpan.FromSeconds(0.1), CancellationToken.None));
            }

            await confirmed;
        },
        cancellation);

    public async ValueTask DisposeAsync() => await BrokerDialer.CloseAsync(Connection);

    private async Task<bool> SendAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        message.Properties.Persistent = true;
        // An event may have no subscriber. Anything else that reaches no queue would be lost.
        bool mandatory = message.Exchange != Topology.Events;
        try
        {
            await channel.BasicPublishAsync(
                message.Exchange, message.RoutingKey, mandatory, message.Properties, message.Body, cancellation);
            return true;
        }
        catch (PublishException nack) when (!nack.IsReturn)
        {
            return false;
        }
    }

    private Task OnBlockedAsync(object sender, ConnectionBlockedEventArgs blocked)
    {
        blockedFor = blocked.Reason;
        return Task.CompletedTask;
    }

    private Task OnUnblockedAsync(object sender, AsyncEventArgs unblocked)
    {
        blockedFor = null;
        return Task.CompletedTask;
    }
}
