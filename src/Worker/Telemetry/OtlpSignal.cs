using System.Globalization;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace VppWorker.Worker.Telemetry;

/// <summary>
/// The standard settings of one signal, such as <c>OTEL_EXPORTER_OTLP_TRACES_ENDPOINT</c>. An exporter that is added for one signal reads
/// only the settings for all of them, and the library's way to add all three cannot leave one out.
/// </summary>
/// <param name="configuration">Screened by <see cref="OtelSettings"/>, so every value in it can be used.</param>
/// <param name="name"><c>TRACES</c>, <c>METRICS</c> or <c>LOGS</c>.</param>
internal sealed class OtlpSignal(IConfiguration configuration, string name)
{
    /// <summary>Also the name of its exporter's options, which would otherwise be shared between the signals.</summary>
    public string Name => name;

    public bool IsExported => Value($"OTEL_{name}_EXPORTER") is { } exporter
        ? exporter == "otlp"
        : (Own("ENDPOINT") ?? Value("OTEL_EXPORTER_OTLP_ENDPOINT")) is not null;

    /// <summary>Overrides the settings for all signals, which the options hold already.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        if (Own("PROTOCOL") is { } protocol)
            options.Protocol = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        if (Own("COMPRESSION") is { } compression)
            options.Compression = Enum.Parse<OtlpExportCompression>(compression, ignoreCase: true);
        if (Own("TIMEOUT") is { } timeout)
            options.TimeoutMilliseconds = int.Parse(timeout, CultureInfo.InvariantCulture);
        if (Own("HEADERS") is { } headers)
            options.Headers = headers;
        // Setting it, even to itself, stops the exporter from adding the signal's path.
        if (Own("ENDPOINT") is { } endpoint)
            options.Endpoint = new Uri(endpoint);
    }

    private string? Own(string setting) => Value($"OTEL_EXPORTER_OTLP_{name}_{setting}");

    private string? Value(string key) => configuration[key] is { Length: > 0 } text ? text : null;
}
