using System.Globalization;

namespace VppWorker.Integration.Tests.Services;

/// <summary>The system's own server packages, run on loopback by <c>scripts/services</c>.</summary>
internal sealed class PrivateServers : Servers
{
    private static readonly TimeSpan InstallAndStart = TimeSpan.FromMinutes(10);

    private readonly string folder;
    private readonly bool owned;
    private ServerAddresses? addresses;

    /// <summary>Starts nothing. See <see cref="CreateAsync"/>, and <see cref="JoinAsync"/>.</summary>
    public PrivateServers(string? keptIn = null)
    {
        folder = keptIn ?? Directory.CreateTempSubdirectory("vpp-services-").FullName;
        owned = keptIn is null;
    }

    public override ServerAddresses Addresses => addresses ??= ReadAddresses();

    public override string CertificateFile => Path.Combine(folder, "tls", TestCertificate.CertificateName);

    /// <summary>The broker's <c>net_ticktime</c>: how long its nodes wait for one that is silent. Null leaves the default.</summary>
    public int? TickSeconds { get; init; }

    /// <param name="keptIn">A folder whose servers are started if need be and left running, which saves the next run their start.</param>
    public static async Task<Servers> CreateAsync(string? keptIn = null)
    {
        var servers = new PrivateServers(keptIn);
        if (!File.Exists(servers.CertificateFile))
            TestCertificate.Write(Path.Combine(servers.folder, "tls"));
        await servers.RunScriptAsync("start");
        return servers;
    }

    public override Task StartAsync(Service service) => RunScriptAsync("start", NameOf(service));

    public override Task StopAsync(Service service) => RunScriptAsync("stop", NameOf(service));

    public override Task KillAsync(Service service) => RunScriptAsync("kill", NameOf(service));

    /// <summary>
    /// As if its machine had lost power: open connections get no answer and are not closed, and the packets of new ones are dropped.
    /// Kill the service before disposing the result.
    /// </summary>
    public async Task<IDisposable> SilenceAsync(Service service)
    {
        await RunScriptAsync("freeze", NameOf(service));
        return await FullBacklog.FillAsync(service == Service.Postgres ? Addresses.PostgresPort : Addresses.AmqpPort);
    }

    /// <summary>Starts a further node of the other's broker, or a synchronous standby of its database.</summary>
    public Task JoinAsync(PrivateServers other, Service service) => RunScriptAsync("join", other.folder, NameOf(service));

    public Task PromoteAsync() => RunScriptAsync("promote");

    public override Task<string> RabbitMqCtlAsync(params string[] arguments) => RunScriptAsync("rabbitmqctl", arguments);

    public override Task<string> RunPostgresClientAsync(params string[] command) => RunScriptAsync("postgres", command);

    public override async ValueTask DisposeAsync()
    {
        if (owned)
            await RunScriptAsync("remove");
    }

    private static string NameOf(Service service) => service.ToString().ToLowerInvariant();

    private async Task<string> RunScriptAsync(string command, params string[] arguments)
    {
        var environment = new Dictionary<string, string?>
        {
            ["VPP_SERVICES_OWNER"] = owned ? Environment.ProcessId.ToString(CultureInfo.InvariantCulture) : null,
            ["VPP_SERVICES_TICK_SECONDS"] = TickSeconds?.ToString(CultureInfo.InvariantCulture),
        };
        await using var script =
            ChildProcess.Start("bash", [Repository.PathOf("scripts/services"), command, folder, .. arguments], environment);
        return (await script.WaitForExitAsync(InstallAndStart)).EnsureSuccess().Output;
    }

    private ServerAddresses ReadAddresses()
    {
        var settings = File.ReadLines(Path.Combine(folder, "settings")).Select(line => line.Split('=')).ToDictionary(p => p[0], p => p[1]);
        int Port(string name) => int.Parse(settings[$"{name}_PORT"], CultureInfo.InvariantCulture);
        return new ServerAddresses("127.0.0.1", Port("PG"), Port("AMQP"), Port("AMQPS"), Port("MANAGEMENT"), settings["PASSWORD"]);
    }
}
