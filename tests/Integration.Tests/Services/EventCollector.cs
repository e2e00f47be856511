using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using VppWorker.Contracts;

namespace VppWorker.Integration.Tests.Services;

/// <summary>An event as it came off the wire. <c>ReceivedAt</c> is a <see cref="Stopwatch"/> timestamp.</summary>
internal sealed record ReceivedEvent(string RoutingKey, byte[] Body, IReadOnlyBasicProperties Properties, long ReceivedAt)
{
    private JsonElement? json;

    public JsonElement Json => json ??= JsonSerializer.Deserialize<JsonElement>(Body);

    /// <summary>A top-level field as text, or null if it is absent or null.</summary>
    public string? this[string field] =>
        Json.TryGetProperty(field, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value.ToString() : null;

    public T As<T>() => JsonSerializer.Deserialize<T>(Body, ContractJson.Options)!;

    public string? Header(string name) =>
        Properties.Headers?.TryGetValue(name, out object? value) == true && value is byte[] text ? Encoding.UTF8.GetString(text) : null;
}

/// <summary>A subscriber to all of <c>vpp.events</c>, on a durable queue of its own.</summary>
internal sealed class EventCollector(IConnection connection) : IAsyncDisposable
{
    private readonly ConcurrentQueue<ReceivedEvent> received = new();

    /// <summary>Every delivery so far, repeats included.</summary>
    public IReadOnlyCollection<ReceivedEvent> Deliveries => received;

    /// <summary>The events so far in order of arrival, each <c>eventId</c> once.</summary>
    public List<ReceivedEvent> All => [.. received.DistinctBy(e => e["eventId"])];

    public static async Task<EventCollector> StartAsync(string url)
    {
        IConnection connection = await BrokerClient.FactoryFor(url, recovers: true).CreateConnectionAsync();
        var collector = new EventCollector(connection);
        IChannel channel = await connection.CreateChannelAsync();
        string queue = $"test.events.{Guid.NewGuid():N}";
        await channel.ExchangeDeclareAsync("vpp.events", ExchangeType.Topic, durable: true);
        // In a cluster, only a quorum queue outlives its node.
        bool isCluster = url.Contains(',', StringComparison.Ordinal);
        var arguments = new Dictionary<string, object?> { [Headers.XQueueType] = isCluster ? "quorum" : "classic" };
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false, arguments);
        await channel.QueueBindAsync(queue, "vpp.events", "#");
        await channel.BasicQosAsync(0, 2000, global: false);

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            var properties = new BasicProperties(delivery.BasicProperties);
            collector.received.Enqueue(
                new ReceivedEvent(delivery.RoutingKey, delivery.Body.ToArray(), properties, Stopwatch.GetTimestamp()));
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(queue, autoAck: false, consumer);
        return collector;
    }

    public List<ReceivedEvent> OfType(string type) => [.. All.Where(e => e.RoutingKey == type)];

    /// <summary>Waits for at least so many events of a type, and returns all that have come.</summary>
    public Task<List<ReceivedEvent>> WaitForAsync(string type, int count = 1) => WaitForAsync(e => e.RoutingKey == type, count);

    public async Task<List<ReceivedEvent>> WaitForAsync(Func<ReceivedEvent, bool> wanted, int count = 1)
    {
        await Eventually.TrueAsync(
            () => received.Count >= count && All.Count(wanted) >= count, () => $"{count} matching events. Came: {this}");
        return [.. All.Where(wanted)];
    }

    public override string ToString() =>
        string.Join(", ", All.CountBy(e => $"{e.RoutingKey} {e["code"]}".Trim()).Select(kind => $"{kind.Value} {kind.Key}"));

    public async ValueTask DisposeAsync() => await connection.AbortAsync();
}
