using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;
using YamlDotNet.RepresentationModel;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>Holds <c>docker-compose.yml</c>, the <c>Dockerfile</c> and the build's settings to what they are for.</summary>
public sealed partial class DeploymentTests
{
    private static readonly YamlNode Compose = ReadServices();

    [Fact]
    public async Task With_the_compose_files_own_environment_traces_reach_its_viewer()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var viewer = new OtlpCollector(sandbox, takesAllSignals: false);
        string viewerPort = Value(Compose["jaeger"]["environment"]["COLLECTOR_OTLP_GRPC_HOST_PORT"]).Split(':')[1];
        // Only the addresses are ours: the sandbox's two servers, a free port for health, and this receiver in the viewer's place.
        foreach ((YamlNode name, YamlNode value) in (YamlMappingNode)Compose["worker"]["environment"])
            sandbox.Settings.TryAdd($"{name}".Replace("__", ":"), Value(value).Replace($"http://jaeger:{viewerPort}", viewer.GrpcUrl));
        Assert.Contains(viewer.GrpcUrl, sandbox.Settings.Values);
        var probe = new HealthProbe(sandbox);
        ChildProcess worker = await sandbox.StartWorkerAsync();

        await sandbox.Broker.PublishAsync("not JSON");

        await Eventually.TrueAsync(() => viewer.Spans.Exists(span => span.Name == "process vpp.trip-requests"), () => "the trace");
        await probe.ReadyAsync();
        (await worker.TerminateAsync()).EnsureSuccess();
        // The viewer takes nothing else.
        Assert.All(viewer.Exports, export => Assert.Equal("/opentelemetry.proto.collector.trace.v1.TraceService/Export", export.Path));
    }

    [Theory]
    [InlineData("tests/Integration.Tests/Services/ContainerServers.cs")]
    [InlineData("samples/clients/testcontainers/WorkerFixture.cs")]
    public void The_fixtures_name_the_images_and_the_platform_of_the_compose_file(string path)
    {
        string fixture = File.ReadAllText(Repository.PathOf(path));

        Assert.Contains($"\"{Value(Compose["postgres"]["image"])}\"", fixture);
        Assert.Contains($"\"{Value(Compose["postgres"]["platform"])}\"", fixture);
        Assert.Contains($"\"{Value(Compose["rabbitmq"]["image"]).Replace("-management", "")}", fixture);
    }

    [Fact]
    public void The_worker_and_the_broker_are_on_tags_that_follow_patches()
    {
        string dockerfile = File.ReadAllText(Repository.PathOf("Dockerfile"));

        Assert.Matches(@":\d+\.\d+-management$", Value(Compose["rabbitmq"]["image"]));
        Assert.All((YamlMappingNode)Compose["worker"]["build"]["args"], image =>
        {
            Assert.EndsWith($":{Environment.Version.Major}.0", Value(image.Value));
            Assert.Contains($"ARG {image.Key}={Value(image.Value)}\n", dockerfile);
        });
    }

    [Theory]
    [InlineData("true", false)]
    [InlineData(null, true)]
    public async Task An_advisory_on_a_package_fails_only_ci(string? isCi, bool isSpared)
    {
        await using var msbuild = ChildProcess.Start(
            Vpp.Dotnet,
            ["msbuild", Repository.PathOf("src/Worker/Worker.csproj"), "-getProperty:WarningsNotAsErrors"],
            [new("VPP_CI", isCi)]);

        string spared = (await msbuild.WaitForExitAsync()).EnsureSuccess().Output;

        Assert.All((string[])["NU1901", "NU1902", "NU1903", "NU1904"], code => Assert.Equal(isSpared, spared.Contains(code)));
    }

    private static YamlNode ReadServices()
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(Repository.PathOf("docker-compose.yml"))));
        return yaml.Documents[0].RootNode["services"];
    }

    /// <summary>As Compose reads it when no variable is set.</summary>
    private static string Value(YamlNode node) => Variable().Replace($"{node}", "${standard}");

    [GeneratedRegex(@"\$\{\w+:?-(?<standard>[^}]*)\}")]
    private static partial Regex Variable();
}
