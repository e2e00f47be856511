using System.Diagnostics;
using System.Net;
using MassTransit;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Telemetry;

/// <summary>Spans for messages in and out, named by OpenTelemetry's conventions for messaging.</summary>
internal static class MessagingSpans
{
    private static readonly ActivitySource Source = new("VppWorker.Messaging");

    /// <summary>The name holds only the queue. A client may choose any routing key, and span names must be few.</summary>
    public static Activity? StartProcessing(string queue, Delivery delivery, RabbitMqBasicConsumeContext transport, BrokerAddress broker)
    {
        string destination = Destination(transport.Exchange, transport.RoutingKey, queue == transport.RoutingKey ? "" : queue);
        ActivityTagsCollection tags = Describe("process", destination, transport.RoutingKey, delivery.Body.Length, broker);
        tags["messaging.message.id"] = delivery.Properties.MessageId;
        tags["messaging.message.conversation_id"] = delivery.Properties.CorrelationId;
        tags["messaging.rabbitmq.message.delivery_tag"] = (long)transport.DeliveryTag;
        return Source.StartActivity($"process {queue}", ActivityKind.Consumer, TraceContext.Of(delivery).Span, tags);
    }

    /// <summary>
    /// Continues the trace that was stored with an outbox row. Many are open at once, so the span does not become the current one.
    /// </summary>
    /// <returns>The span, and the headers for the message. Those name a parent even where tracing is off and nothing was stored.</returns>
    public static (Activity? Span, TraceContext Headers) StartSending(OutboxMessage message, BrokerAddress broker)
    {
        var stored = TraceContext.FromStored(message.TraceParent);
        string destination = Destination(message.Destination, message.RoutingKey);
        ActivityTagsCollection tags = Describe("send", destination, message.RoutingKey, message.Body.Length, broker);
        tags["messaging.message.id"] = $"{message.MessageId}";
        Activity? span = Source.StartActivity($"send {destination}", ActivityKind.Producer, stored.Span, tags);
        Activity.Current = null;

        string parent = span?.Id ?? stored.Parent ?? $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-00";
        return (span, stored with { Parent = parent });
    }

    /// <param name="span">The span of what failed.</param>
    /// <param name="type">One of few: a code, or an exception's type.</param>
    /// <param name="description">The whole cause.</param>
    public static void Fail(this Activity? span, string type, string description) =>
        span?.SetTag("error.type", type).SetStatus(ActivityStatusCode.Error, description);

    public static void Fail(this Activity? span, Exception error) => span.Fail($"{error.GetType()}", error.Message);

    /// <summary>The exchange, the routing key and a consumer's queue, as far as they are not empty.</summary>
    private static string Destination(params string?[] parts) => string.Join(':', parts.Where(part => !string.IsNullOrEmpty(part)));

    /// <summary>A span gets these as it starts, so that a sampler sees them. A null value leaves its tag out.</summary>
    private static ActivityTagsCollection Describe(
        string operation, string destination, string? routingKey, int bytes, BrokerAddress broker)
    {
        // Of several nodes, any may carry the message.
        DnsEndPoint? node = broker.Nodes is [var only] ? only : null;
        return new ActivityTagsCollection
        {
            ["messaging.system"] = "rabbitmq",
            ["messaging.operation.name"] = operation,
            ["messaging.operation.type"] = operation,
            ["messaging.destination.name"] = destination,
            ["messaging.rabbitmq.destination.routing_key"] = string.IsNullOrEmpty(routingKey) ? null : routingKey,
            ["messaging.message.body.size"] = bytes,
            ["server.address"] = node?.Host,
            ["server.port"] = node?.Port,
        };
    }
}
