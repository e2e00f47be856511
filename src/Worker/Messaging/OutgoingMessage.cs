using RabbitMQ.Client;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Messaging;

/// <summary>A message to publish. It is always persistent.</summary>
internal readonly record struct OutgoingMessage(string Exchange, string RoutingKey, ReadOnlyMemory<byte> Body, BasicProperties Properties)
{
    public static OutgoingMessage Json(string exchange, string routingKey, ReadOnlyMemory<byte> body, TraceContext trace) =>
        new(exchange, routingKey, body, new BasicProperties { ContentType = "application/json", Headers = trace.ToHeaders() });
}
