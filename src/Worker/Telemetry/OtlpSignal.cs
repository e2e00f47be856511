using System.Globalization;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Telemetry;

/// <summary>
/// The standard settings of one signal, such as <c>OTEL_EXPORTER_OTLP_TRACES_ENDPOINT</c>. An exporter that is added for one signal reads
/// only the settings for all of them, and the library's way to add all three cannot leave one out.
/// </summary>
internal sealed class OtlpSignal
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    private readonly IConfiguration configuration;
    private readonly Uri? endpoint;
    private readonly OtlpExportProtocol? protocol;
    private readonly OtlpExportCompression? compression;
    private readonly int? timeout;
    private readonly string? headers;

    /// <param name="configuration">A wrong value in it is refused here, by its key.</param>
    /// <param name="name"><c>TRACES</c>, <c>METRICS</c> or <c>LOGS</c>.</param>
    public OtlpSignal(IConfiguration configuration, string name)
    {
        this.configuration = configuration;
        Name = name;
        endpoint = Url($"{Prefix}{name}_ENDPOINT");
        protocol = Protocol($"{Prefix}{name}_PROTOCOL");
        compression = Compression($"{Prefix}{name}_COMPRESSION");
        timeout = Milliseconds($"{Prefix}{name}_TIMEOUT");
        headers = Value($"{Prefix}{name}_HEADERS");

        Uri? sharedEndpoint = Url($"{Prefix}ENDPOINT");
        string switchKey = $"OTEL_{name}_EXPORTER";
        IsExported = Value(switchKey)?.ToUpperInvariant() switch
        {
            null => (endpoint ?? sharedEndpoint) is not null,
            "OTLP" => true,
            "NONE" => false,
            _ => throw Settings.Invalid(switchKey, "must be otlp or none"),
        };
    }

    /// <summary>Also the name of its exporter's options, which would otherwise be shared between the signals.</summary>
    public string Name { get; }

    public bool IsExported { get; }

    /// <summary>Overrides the settings for all signals, which the options hold already.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        options.Protocol = protocol ?? options.Protocol;
        options.Compression = compression ?? options.Compression;
        options.TimeoutMilliseconds = timeout ?? options.TimeoutMilliseconds;
        options.Headers = headers ?? options.Headers;
        // Setting it, even to itself, stops the exporter from adding the signal's path.
        if (endpoint is not null)
            options.Endpoint = endpoint;
    }

    private string? Value(string key) => configuration[key]?.Trim() is { Length: > 0 } text ? text : null;

    private Uri? Url(string key) => Value(key) switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" => url,
        _ => throw Settings.Invalid(key, "must be a URL such as http://localhost:4317"),
    };

    private OtlpExportProtocol? Protocol(string key) => Value(key)?.ToUpperInvariant() switch
    {
        null => null,
        "GRPC" => OtlpExportProtocol.Grpc,
        "HTTP/PROTOBUF" => OtlpExportProtocol.HttpProtobuf,
        _ => throw Settings.Invalid(key, "must be grpc or http/protobuf"),
    };

    private OtlpExportCompression? Compression(string key) => Value(key) switch
    {
        null => null,
        var text when Enum.TryParse(text, ignoreCase: true, out OtlpExportCompression kind) && Enum.IsDefined(kind) => kind,
        _ => throw Settings.Invalid(key, "must be gzip or none"),
    };

    private int? Milliseconds(string key) => Value(key) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int milliseconds) && milliseconds > 0 => milliseconds,
        _ => throw Settings.Invalid(key, "must be a whole number of milliseconds"),
    };
}
