using System.Diagnostics;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Telemetry;

/// <summary>Spans for messages in and out, named by OpenTelemetry's conventions for messaging.</summary>
internal static class MessagingSpans
{
    private static readonly ActivitySource Source = new("VppWorker.Messaging");

    public static Activity? StartProcessing(string queue, Delivery delivery) =>
        Source.StartActivity($"process {queue}", ActivityKind.Consumer, TraceContext.Of(delivery).Span)
            .Describe("process", queue, delivery.Body.Length)
            ?.SetTag("messaging.message.id", delivery.Properties.MessageId);

    /// <summary>
    /// Continues the trace that was stored with an outbox row. Many are open at once, so the span does not become the current one.
    /// </summary>
    /// <returns>The span, and the headers for the message. Those name a parent even where tracing is off and nothing was stored.</returns>
    public static (Activity? Span, TraceContext Headers) StartSending(OutboxMessage message)
    {
        var stored = TraceContext.FromStored(message.TraceParent);
        Activity? span = Source.StartActivity($"send {message.Destination}", ActivityKind.Producer, stored.Span)
            .Describe("send", message.Destination, message.Body.Length)
            ?.SetTag("messaging.rabbitmq.destination.routing_key", message.RoutingKey);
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

    private static Activity? Describe(this Activity? span, string operation, string destination, int bytes) => span
        ?.SetTag("messaging.system", "rabbitmq")
        .SetTag("messaging.operation.name", operation)
        .SetTag("messaging.operation.type", operation)
        .SetTag("messaging.destination.name", destination)
        .SetTag("messaging.message.body.size", bytes);
}
