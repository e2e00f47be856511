using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using VppWorker.Persistence;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Telemetry;

/// <summary>Logs on standard error; traces, metrics and logs over OTLP where the standard <c>OTEL_*</c> settings ask for it.</summary>
internal static class TelemetryRegistration
{
    private const string OwnSources = "VppWorker.*";

    public static void AddTelemetry(this IHostApplicationBuilder builder, Action<string> warn)
    {
        IConfigurationManager configuration = builder.Configuration;
        configuration.AddInMemoryCollection(OtelSettings.Screen(configuration, warn));
        AddConsoleLogs(builder.Logging, configuration);
        builder.Services.AddMetrics().AddSingleton<WorkerMetrics>();

        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService("vpp", serviceVersion: WorkerHost.Version)
            .AddEnvironmentVariableDetector());

        // Spans are made even where none is exported, since they carry the trace from a request to its events.
        telemetry.WithTracing(tracing => tracing.AddSource(OwnSources));
        if (new OtlpSignal(configuration, "TRACES") is { IsExported: true } traces)
        {
            telemetry.WithTracing(tracing => tracing
                .AddSource(Database.DriverName)
                .AddProcessor(new IdleQueryFilter())
                .AddOtlpExporter(traces.Name, traces.Configure));
        }

        if (new OtlpSignal(configuration, "METRICS") is { IsExported: true } metrics)
        {
            telemetry.WithMetrics(meters => meters.AddMeter(OwnSources, "System.Runtime").AddOtlpExporter(metrics.Name, metrics.Configure));
            builder.Services.AddHostedService<BacklogWatch>();
        }

        if (new OtlpSignal(configuration, "LOGS") is { IsExported: true } logs)
        {
            telemetry.WithLogging(
                logging => logging.AddOtlpExporter(logs.Name, logs.Configure), options => options.IncludeFormattedMessage = true);
        }
    }

    private static void AddConsoleLogs(ILoggingBuilder logging, IConfiguration configuration)
    {
        foreach ((string key, string? level) in configuration.GetSection("Logging").AsEnumerable())
        {
            bool isLevel = key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase) && !string.IsNullOrEmpty(level);
            if (isLevel && !Enum.TryParse<LogLevel>(level, true, out _))
                throw Settings.Invalid(key, $"must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}");
        }

        // These libraries report, with a stack trace, each failure that the worker then handles and reports in one line.
        logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.EntityFrameworkCore", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None)
            .AddFilter(Database.DriverName, LogLevel.None)
            .AddFilter("MassTransit", LogLevel.Warning);
        logging.Configure(options => options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);
        logging.AddConsoleFormatter<LineFormatter, ConsoleFormatterOptions>().AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;
            console.FormatterName = configuration["Logging:Console:FormatterName"]
                ?? (Console.IsErrorRedirected ? ConsoleFormatterNames.Json : LineFormatter.FormatterName);
        });
        logging.Services.Configure<JsonConsoleFormatterOptions>(json =>
        {
            json.IncludeScopes = true;
            json.UseUtcTimestamp = true;
            json.TimestampFormat = Formats.UtcText.Format;
        });
        logging.AddConfiguration(configuration.GetSection("Logging"));
    }

    /// <summary>Drops the queries that belong to no message: polling, probes and clean-up.</summary>
    private sealed class IdleQueryFilter : BaseProcessor<Activity>
    {
        public override void OnStart(Activity data)
        {
            if (data.Source.Name != Database.DriverName || data.Parent is { Recorded: true })
                return;
            data.IsAllDataRequested = false;
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }
    }
}
