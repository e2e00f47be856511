using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts;

namespace VppWorker.Integration.Tests.Services;

/// <summary>A plain AMQP client, as a user's program would be. It connects when first used, and again after a lost connection.</summary>
internal sealed class BrokerClient(string url) : IAsyncDisposable
{
    public const string Requests = "vpp.trip-requests";
    public const string RequestErrors = "vpp.trip-requests_error";

    private readonly SemaphoreSlim connecting = new(1);
    private IConnection? connection;
    private IChannel? channel;

    /// <summary>The URL may list several hosts.</summary>
    public static ConnectionFactory FactoryFor(string url, bool recovers)
    {
        string hosts = url.Split('@')[1].Split('/')[0];
        var factory = new ConnectionFactory
        {
            Uri = new Uri(url.Replace(hosts, hosts.Split(',')[0], StringComparison.Ordinal)),
            EndpointResolverFactory = _ => new DefaultEndpointResolver(AmqpTcpEndpoint.ParseMultiple(hosts)),
            AutomaticRecoveryEnabled = recovers,
            NetworkRecoveryInterval = TimeSpan.FromSeconds(1),
        };
        if (hosts.Contains(',', StringComparison.Ordinal))
        {
            // A client of a cluster must give up on a silent node as soon as the workers do.
            factory.RequestedHeartbeat = TimeSpan.FromSeconds(5);
            factory.RequestedConnectionTimeout = TimeSpan.FromSeconds(2);
        }

        return factory;
    }

    /// <summary>Publishes a string as it is, and anything else as JSON.</summary>
    public Task PublishAsync(object batch, BasicProperties? properties = null) => PublishAsync(
        batch is string text ? Encoding.UTF8.GetBytes(text) : JsonSerializer.SerializeToUtf8Bytes(batch, ContractJson.Options), properties);

    /// <summary>
    /// Publishes to the request exchange and waits for the confirm. Throws unless a worker or a command has declared the queue.
    /// </summary>
    public async Task PublishAsync(byte[] body, BasicProperties? properties = null)
    {
        properties ??= new BasicProperties { ContentType = "application/json" };
        properties.Persistent = true;
        using var timeout = new CancellationTokenSource(Eventually.Patience);
        await (await ChannelAsync()).BasicPublishAsync(Requests, "", mandatory: true, properties, body, timeout.Token);
    }

    /// <summary>As any client must: sends again until the broker has routed and confirmed the batch, on a new channel if refused.</summary>
    public Task PublishOnceRoutedAsync(object batch)
    {
        Exception? lastFailure = null;
        return Eventually.TrueAsync(TryAsync, () => $"the broker to confirm a batch: {lastFailure}", TimeSpan.FromMinutes(5));

        async Task<bool> TryAsync()
        {
            try
            {
                await PublishAsync(batch);
                return true;
            }
            catch (Exception error) when (error is RabbitMQClientException or IOException or OperationCanceledException or TimeoutException)
            {
                lastFailure = error;
                if (error is PublishException { IsReturn: false })
                    await channel!.AbortAsync();
                await Task.Delay(500);
                return false;
            }
        }
    }

    /// <summary>The messages that wait in a queue; those delivered and not yet acknowledged do not count.</summary>
    public async Task<int> CountAsync(string queue) => (int)(await (await ChannelAsync()).QueueDeclarePassiveAsync(queue)).MessageCount;

    /// <summary>Takes messages off a queue, waiting for each.</summary>
    public async Task<List<BasicGetResult>> TakeAsync(string queue, int count)
    {
        List<BasicGetResult> messages = [];
        await Eventually.TrueAsync(
            async () =>
            {
                while (messages.Count < count && await (await ChannelAsync()).BasicGetAsync(queue, autoAck: true) is { } message)
                    messages.Add(message);
                return messages.Count == count;
            },
            () => $"{count} messages in {queue}; {messages.Count} came");
        return messages;
    }

    public async Task<IChannel> ChannelAsync()
    {
        await connecting.WaitAsync();
        try
        {
            if (connection is not { IsOpen: true })
                connection = await FactoryFor(url, recovers: false).CreateConnectionAsync();
            if (channel is not { IsOpen: true })
                channel = await connection.CreateChannelAsync(new CreateChannelOptions(true, true));
            return channel;
        }
        finally
        {
            connecting.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
            await connection.AbortAsync();
        connecting.Dispose();
    }
}
