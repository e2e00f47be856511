using System.Text;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Containers;
using DotNet.Testcontainers.Images;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace VppWorker.Integration.Tests.Services;

/// <summary>Testcontainers. <c>VPP_POSTGIS_IMAGE</c> and <c>VPP_RABBITMQ_IMAGE</c> override the images.</summary>
internal sealed class ContainerServers : Servers
{
    private const string BrokerSettings = """
        listeners.ssl.default = 5671
        ssl_options.certfile = /etc/rabbitmq/certificate.pem
        ssl_options.keyfile = /etc/rabbitmq/key.pem
        """;

    // The image is published for amd64 only. Asked for by that name, it also runs on Apple silicon.
    private static readonly DockerImage PostgisImage =
        new(Setting("VPP_POSTGIS_IMAGE", "postgis/postgis:17-3.5"), new Platform(Setting("VPP_POSTGIS_PLATFORM", "linux/amd64")));

    private readonly string tlsFolder = Directory.CreateTempSubdirectory("vpp-tls-").FullName;
    private readonly ServerAddresses addresses;
    private readonly PostgreSqlContainer postgres;
    private readonly RabbitMqContainer rabbitMq;

    private ContainerServers()
    {
        TestCertificate.Write(tlsFolder);
        // The host ports are fixed, since an engine gives a restarted container new random ones.
        addresses = new ServerAddresses("", FreePort.Next(), FreePort.Next(), FreePort.Next(), FreePort.Next(), $"p{Guid.NewGuid():N}");
        postgres = new PostgreSqlBuilder(PostgisImage)
            .WithUsername(User).WithPassword(addresses.Password).WithDatabase("vpp")
            .WithCommand("-c", "max_connections=300", "-c", "fsync=on", "-c", "synchronous_commit=on", "-c", "full_page_writes=on")
            .WithPortBinding(addresses.PostgresPort, 5432)
            .Build();
        rabbitMq = new RabbitMqBuilder(Setting("VPP_RABBITMQ_IMAGE", "rabbitmq:4.4-management"))
            .WithUsername(User).WithPassword(addresses.Password)
            .WithResourceMapping(Encoding.UTF8.GetBytes(BrokerSettings + "\n"), FilePath.Of("/etc/rabbitmq/conf.d/20-tls.conf"))
            .WithResourceMapping(File.ReadAllBytes(CertificateFile), FilePath.Of("/etc/rabbitmq/certificate.pem"))
            .WithResourceMapping(File.ReadAllBytes(Path.Combine(tlsFolder, TestCertificate.KeyName)), FilePath.Of("/etc/rabbitmq/key.pem"))
            .WithPortBinding(addresses.AmqpPort, 5672)
            .WithPortBinding(addresses.AmqpsPort, 5671)
            .WithPortBinding(addresses.ManagementPort, 15672)
            .Build();
    }

    public static bool EngineAnswers => TestcontainersSettings.OS.DockerEndpointAuthConfig is not null;

    public override ServerAddresses Addresses => addresses with { Host = Host };

    public override string CertificateFile => Path.Combine(tlsFolder, TestCertificate.CertificateName);

    private string Host { get; set; } = "";

    public static async Task<Servers> CreateAsync()
    {
        var servers = new ContainerServers();
        await Task.WhenAll(servers.postgres.StartAsync(), servers.rabbitMq.StartAsync());
        servers.Host = servers.postgres.Hostname;
        return servers;
    }

    public override Task StartAsync(Service service) => ContainerOf(service).StartAsync();

    public override Task StopAsync(Service service) => ContainerOf(service).StopAsync();

    public override async Task KillAsync(Service service)
    {
        IContainer container = ContainerOf(service);
        using var client = TestcontainersSettings.OS.DockerEndpointAuthConfig.GetDockerClientBuilder(Guid.NewGuid()).Build();
        await client.Containers.KillContainerAsync(container.Id, new());
        await container.StopAsync();
    }

    public override Task<string> RabbitMqCtlAsync(params string[] arguments) => RunInAsync(rabbitMq, ["rabbitmqctl", .. arguments]);

    public override Task<string> RunPostgresClientAsync(params string[] command) =>
        RunInAsync(postgres, ["env", "PGHOST=127.0.0.1", $"PGUSER={User}", $"PGPASSWORD={addresses.Password}", .. command]);

    public override async ValueTask DisposeAsync()
    {
        await postgres.DisposeAsync();
        await rabbitMq.DisposeAsync();
        Directory.Delete(tlsFolder, recursive: true);
    }

    private static string Setting(string variable, string standard) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } image ? image : standard;

    private static async Task<string> RunInAsync(IContainer container, string[] command)
    {
        ExecResult result = await container.ExecAsync(command);
        return new ProcessResult(result.ExitCode == 0 ? 0 : 1, result.Stdout, result.Stderr).EnsureSuccess().Output;
    }

    private IContainer ContainerOf(Service service) => service == Service.Postgres ? postgres : rabbitMq;
}
