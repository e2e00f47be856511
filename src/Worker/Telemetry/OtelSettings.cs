using System.Globalization;
using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;

namespace VppWorker.Worker.Telemetry;

/// <summary>
/// Screens the standard <c>OTEL_*</c> settings. OpenTelemetry's specification wants a value that cannot be used to be ignored with a
/// warning, since a platform may set one for all its programs. The library would throw on some, and pass over others in silence.
/// </summary>
internal static class OtelSettings
{
    private static readonly Kind Endpoint = new("a URL such as http://localhost:4317", text =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? text : null);

    private static readonly Kind Headers = new("a list such as name=value,other=value", text =>
        text.Split(',', StringSplitOptions.RemoveEmptyEntries).All(pair => pair.IndexOf('=', StringComparison.Ordinal) > 0) ? text : null);

    private static readonly Kind ExistingFile = new("the name of a file", text => File.Exists(text) ? text : null);
    private static readonly Kind Positive = WholeNumber("a whole number above 0", least: 1);
    private static readonly Kind Limit = WholeNumber("a whole number, 0 or more", least: 0);
    private static readonly Kind Timeout = WholeNumber("a whole number of milliseconds", least: 0);

    /// <summary>The first pattern that fits a key counts. A <c>*</c> stands for anything.</summary>
    private static readonly (string Pattern, Kind Kind)[] Kinds =
    [
        ("OTEL_SDK_DISABLED", OneOf("true", "false")),
        ("OTEL_EXPORTER_OTLP*_ENDPOINT", Endpoint),
        ("OTEL_EXPORTER_OTLP*_PROTOCOL", OneOf("grpc", "http/protobuf")),
        ("OTEL_EXPORTER_OTLP*_COMPRESSION", OneOf("gzip", "none")),
        ("OTEL_EXPORTER_OTLP*_HEADERS", Headers),
        ("OTEL_EXPORTER_OTLP_CERTIFICATE", new Kind("the name of a PEM file", text => HoldsCertificate(text) ? text : null)),
        ("OTEL_EXPORTER_OTLP*_CERTIFICATE", ExistingFile),
        ("OTEL_EXPORTER_OTLP*_CLIENT_KEY", ExistingFile),
        ("OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE", OneOf("cumulative", "delta", "lowmemory")),
        ("OTEL_METRICS_EXEMPLAR_FILTER", OneOf("always_on", "always_off", "trace_based")),
        ("OTEL_TRACES_SAMPLER", OneOf(
            "always_on", "always_off", "traceidratio", "parentbased_always_on", "parentbased_always_off", "parentbased_traceidratio")),
        ("OTEL_TRACES_SAMPLER_ARG", new Kind("a number from 0 to 1", text =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double share) && share is >= 0 and <= 1 ? text : null)),
        ("OTEL_*_EXPORTER", OneOf("otlp", "none")),
        ("OTEL_*_TIMEOUT", Timeout),
        ("OTEL_*_SCHEDULE_DELAY", Positive),
        ("OTEL_METRIC_EXPORT_INTERVAL", Positive),
        ("OTEL_*_MAX_QUEUE_SIZE", Positive),
        ("OTEL_*_MAX_EXPORT_BATCH_SIZE", Positive),
        ("OTEL_*_LIMIT", Limit),
    ];

    /// <summary>The batch processors of spans and of logs.</summary>
    private static readonly string[] Processors = ["OTEL_BSP", "OTEL_BLRP"];

    /// <summary>Returns the values to lay over the configuration, as the library wants them. One that is to be ignored is empty.</summary>
    /// <param name="configuration">What the user gave.</param>
    /// <param name="warn">Gets a sentence for each such value. None repeats the value, which may be a secret.</param>
    public static Dictionary<string, string?> Screen(IConfiguration configuration, Action<string> warn)
    {
        var screened = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (IConfigurationSection setting in configuration.GetChildren())
        {
            if (setting.Value?.Trim() is { } text && Array.Find(Kinds, each => Fits(setting.Key, each.Pattern)).Kind is { } kind)
                screened[setting.Key] = text == "" ? "" : Screen(setting.Key, text, kind, warn);
        }

        foreach (string processor in Processors)
            FitBatchIntoQueue(screened, processor, warn);
        return screened;
    }

    private static string Screen(string key, string text, Kind kind, Action<string> warn)
    {
        bool isListOfExporters = key.EndsWith("_EXPORTER", StringComparison.OrdinalIgnoreCase) && text.Contains(',');
        if (isListOfExporters && text.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase))
        {
            warn($"Of the exporters in {key}, only otlp is used.");
            return "otlp";
        }

        string? usable = kind.Read(text);
        if (usable is null)
        {
            warn($"The setting {key} is ignored: it must be {kind.Expected}.");
        }
        else if (usable == "0" && kind == Timeout)
        {
            warn($"The setting {key} is 0, which means no limit: a collector that hangs will hold up all export.");
            return Text(int.MaxValue);
        }

        return usable ?? "";
    }

    /// <summary>The library throws if a batch is larger than its queue, also where only one of the two is set.</summary>
    private static void FitBatchIntoQueue(Dictionary<string, string?> screened, string processor, Action<string> warn)
    {
        const int StandardQueue = 2048, StandardBatch = 512;
        string queueKey = $"{processor}_MAX_QUEUE_SIZE", batchKey = $"{processor}_MAX_EXPORT_BATCH_SIZE";
        int queue = Number(screened.GetValueOrDefault(queueKey)) ?? StandardQueue;
        if ((Number(screened.GetValueOrDefault(batchKey)) ?? StandardBatch) <= queue)
            return;

        warn($"{batchKey} is lowered to {queue}, since it may be no more than {queueKey}.");
        screened[batchKey] = Text(queue);
    }

    private static bool HoldsCertificate(string file)
    {
        try
        {
            X509CertificateLoader.LoadCertificateFromFile(file).Dispose();
            return true;
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool Fits(string key, string pattern) => FileSystemName.MatchesSimpleExpression(pattern, key);

    private static Kind OneOf(params string[] names) => new(
        $"{string.Join(", ", names[..^1])} or {names[^1]}",
        text => Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)));

    private static Kind WholeNumber(string expected, int least) =>
        new(expected, text => Number(text) is { } number && number >= least ? Text(number) : null);

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <param name="Expected">What a value must be, for the warning.</param>
    /// <param name="Read">Gives a value as the library spells it, or null if it cannot be used.</param>
    private sealed record Kind(string Expected, Func<string, string?> Read);
}
