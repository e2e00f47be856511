using System.Collections.Concurrent;
using System.Net;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>The field numbers are those of OpenTelemetry's <c>trace.proto</c>.</summary>
internal sealed record ExportedSpan(string Source, Protobuf Span)
{
    public string TraceId => Span.Hex(1);

    public string SpanId => Span.Hex(2);

    public string ParentId => Span.Hex(4);

    public string Name => Span.Text(5);

    public IEnumerable<string> LinkedTraceIds => Span.Messages(13).Select(link => link.Hex(1));

    public string? Tag(string key) => Span.Messages(9).SingleOrDefault(tag => tag.Text(1) == key)?.Message(2).Text(1);
}

/// <summary>One request to the collector. <c>Tenant</c> is its header <c>x-tenant</c>.</summary>
internal sealed record Export(string Path, string? Tenant, byte[] Body);

/// <summary>Receives OTLP on loopback, over HTTP and over gRPC, as a real collector would.</summary>
internal sealed class OtlpCollector : IDisposable
{
    private readonly ConcurrentQueue<Export> exports = new();
    private readonly HttpListener http = new();
    private readonly GrpcReceiver grpc;

    /// <summary>Makes the sandbox's workers export often, and unless told otherwise, all signals to this collector.</summary>
    public OtlpCollector(Sandbox sandbox, bool takesAllSignals = true)
    {
        grpc = new GrpcReceiver(exports.Enqueue);
        http.Prefixes.Add($"{HttpUrl}/");
        http.Start();
        _ = ReceiveAsync();

        sandbox.Settings["OTEL_BSP_SCHEDULE_DELAY"] = "200";
        sandbox.Settings["OTEL_BLRP_SCHEDULE_DELAY"] = "200";
        sandbox.Settings["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
        if (takesAllSignals)
        {
            sandbox.Settings["OTEL_EXPORTER_OTLP_ENDPOINT"] = HttpUrl;
            sandbox.Settings["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        }
    }

    public string HttpUrl { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    public string GrpcUrl => $"http://127.0.0.1:{grpc.Port}";

    public IReadOnlyCollection<Export> Exports => exports;

    public List<ExportedSpan> Spans =>
        [.. Scopes("trace").SelectMany(s => s.Messages(2).Select(span => new ExportedSpan(s.Message(1).Text(1), span)))];

    /// <summary>The latest export of each metric, by name.</summary>
    public Dictionary<string, Protobuf> Metrics =>
        Scopes("metrics").SelectMany(scope => scope.Messages(2)).GroupBy(metric => metric.Text(1)).ToDictionary(m => m.Key, m => m.Last());

    public List<(string Text, string TraceId)> Logs =>
        [.. Scopes("logs").SelectMany(s => s.Messages(2)).Select(log => (log.Message(5).Text(1), log.Hex(9)))];

    /// <summary>Every byte received, to search for what must not be there.</summary>
    public byte[] Everything => [.. exports.SelectMany(export => export.Body)];

    /// <summary>A gauge's latest value, or null before its first. A point holds either a double (4) or an integer (6).</summary>
    public double? Gauge(string name) =>
        Metrics.GetValueOrDefault(name)?.Message(5).Message(1) is { } point ? point.Real(4) + point.Integer(6) : null;

    public void Dispose()
    {
        http.Close();
        grpc.Dispose();
    }

    private async Task ReceiveAsync()
    {
        while (http.IsListening)
        {
            HttpListenerContext context = await http.GetContextAsync();
            using var body = new MemoryStream();
            await context.Request.InputStream.CopyToAsync(body);
            exports.Enqueue(new Export(context.Request.RawUrl!, context.Request.Headers["x-tenant"], body.ToArray()));
            context.Response.Close();
        }
    }

    // Each signal's request holds resources in field 1, which hold scopes in field 2.
    private IEnumerable<Protobuf> Scopes(string signal) => exports
        .Where(export => export.Path.Contains(signal, StringComparison.Ordinal))
        .SelectMany(export => new Protobuf(export.Body).Messages(1))
        .SelectMany(resource => resource.Messages(2));
}
