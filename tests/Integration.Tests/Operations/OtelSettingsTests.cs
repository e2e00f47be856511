using Microsoft.Extensions.Configuration;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Integration.Tests.Operations;

public sealed class OtelSettingsTests
{
    [Fact]
    public async Task A_worker_names_each_value_that_it_cannot_use_and_exports_all_the_same()
    {
        var unusable = new Dictionary<string, string>
        {
            ["OTEL_TRACES_EXPORTER"] = "console",
            ["OTEL_METRICS_EXPORTER"] = "prometheus",
            ["OTEL_LOGS_EXPORTER"] = "console,otlp",
            ["OTEL_SDK_DISABLED"] = "yes",
            ["OTEL_EXPORTER_OTLP_TIMEOUT"] = "0",
            ["OTEL_EXPORTER_OTLP_HEADERS"] = "Bearer hunter2",
            ["OTEL_EXPORTER_OTLP_COMPRESSION"] = "zstd",
            ["OTEL_EXPORTER_OTLP_CERTIFICATE"] = "no-such-file.pem",
            ["OTEL_EXPORTER_OTLP_TRACES_TIMEOUT"] = "-1",
            ["OTEL_EXPORTER_OTLP_METRICS_TIMEOUT"] = "10s",
            ["OTEL_EXPORTER_OTLP_LOGS_ENDPOINT"] = "collector:4317",
            ["OTEL_EXPORTER_OTLP_LOGS_PROTOCOL"] = "http/json",
            ["OTEL_BSP_EXPORT_TIMEOUT"] = "0",
            ["OTEL_BSP_MAX_QUEUE_SIZE"] = "100",
            ["OTEL_BLRP_MAX_EXPORT_BATCH_SIZE"] = "0",
            ["OTEL_METRIC_EXPORT_TIMEOUT"] = "0",
            ["OTEL_TRACES_SAMPLER"] = "xray",
            ["OTEL_ATTRIBUTE_COUNT_LIMIT"] = "-5",
        };
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var collector = new OtlpCollector(sandbox);
        foreach ((string key, string value) in unusable)
            sandbox.Settings[key] = value;

        ChildProcess worker = await sandbox.StartWorkerAsync();
        await sandbox.Broker.PublishAsync("not JSON");
        await worker.WaitForLogAsync("A message is kept");
        (await worker.TerminateAsync()).EnsureSuccess();

        Assert.All(unusable.Keys, key => Assert.Contains(key, worker.Error));
        Assert.DoesNotContain("hunter2", worker.Error);
        Assert.Equal(["/v1/logs", "/v1/metrics", "/v1/traces"], collector.Exports.Select(export => export.Path).Distinct().Order());
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", " HTTP/Protobuf ", "http/protobuf")]
    [InlineData("OTEL_TRACES_EXPORTER", "None", "none")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", " ", "")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "a=b,c=d==,", "a=b,c=d==,")]
    [InlineData("OTEL_TRACES_SAMPLER_ARG", "0.25", "0.25")]
    [InlineData("OTEL_SPAN_LINK_COUNT_LIMIT", "0", "0")]
    public void A_usable_value_passes_without_a_word(string key, string value, string expected)
    {
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection([new(key, value)]).Build();

        Assert.Equal(expected, OtelSettings.Screen(configuration, Assert.Fail)[key]);
    }
}
