using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using Npgsql;

namespace VppWorker.Integration.Tests.Services;

internal enum Service
{
    Postgres,
    RabbitMq,
}

/// <summary>Where the two servers listen, all on one host, and the password of their user <c>vpp</c>.</summary>
internal sealed record ServerAddresses(string Host, int PostgresPort, int AmqpPort, int AmqpsPort, int ManagementPort, string Password);

/// <summary>A real RabbitMQ and a real PostGIS. Both keep their ports and data when they are stopped and started.</summary>
internal abstract class Servers : IAsyncDisposable
{
    protected const string User = "vpp";

    public abstract ServerAddresses Addresses { get; }

    /// <summary>The self-signed certificate with which the broker speaks amqps.</summary>
    public abstract string CertificateFile { get; }

    /// <summary>Containers where a Docker engine answers, else private instances. <c>VPP_TEST_SERVICES</c> overrides the choice.</summary>
    public static async Task<Servers> StartAsync() => Environment.GetEnvironmentVariable("VPP_TEST_SERVICES") switch
    {
        "containers" => await ContainerServers.CreateAsync(),
        "private" => await PrivateServers.CreateAsync(),
        null or "" => ContainerServers.EngineAnswers ? await ContainerServers.CreateAsync() : await PrivateServers.CreateAsync(),
        var other => throw new InvalidOperationException($"VPP_TEST_SERVICES must be 'containers' or 'private', not '{other}'."),
    };

    /// <summary>Returns when the service accepts connections.</summary>
    public abstract Task StartAsync(Service service);

    public abstract Task StopAsync(Service service);

    /// <summary>Ends the service as a crash would, with no orderly shutdown.</summary>
    public abstract Task KillAsync(Service service);

    /// <summary>Returns what it prints.</summary>
    public abstract Task<string> RabbitMqCtlAsync(params string[] arguments);

    /// <summary>Runs one of the server's own programs, such as <c>pg_dump</c>. Its files are on the server's machine.</summary>
    public abstract Task<string> RunPostgresClientAsync(params string[] command);

    public abstract ValueTask DisposeAsync();

    public string PostgresConnection(string database) =>
        $"Host={Addresses.Host};Port={Addresses.PostgresPort};Database={database};Username={User};Password={Addresses.Password}";

    /// <summary>What a worker is told: every server, where there are several.</summary>
    public virtual string WorkersPostgresConnection(string database) => PostgresConnection(database);

    public virtual string RabbitMqUrl(string virtualHost, bool tls = false) => tls
        ? $"amqps://{User}:{Addresses.Password}@{Addresses.Host}:{Addresses.AmqpsPort}/{Uri.EscapeDataString(virtualHost)}"
        : $"amqp://{User}:{Addresses.Password}@{Addresses.Host}:{Addresses.AmqpPort}/{Uri.EscapeDataString(virtualHost)}";

    public async Task AdministerPostgresAsync(string sql, string database = "postgres")
    {
        await using var connection = new NpgsqlConnection($"{PostgresConnection(database)};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Calls the broker's management API, which makes a virtual host far sooner than rabbitmqctl does.</summary>
    public async Task AdministerBrokerAsync(HttpMethod method, string path, object? body = null)
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var request = new HttpRequestMessage(method, $"http://{Addresses.Host}:{Addresses.ManagementPort}/api/{path}");
        string credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{User}:{Addresses.Password}"));
        request.Headers.Authorization = new AuthenticationHeaderValue("Basic", credentials);
        request.Content = body is null ? null : JsonContent.Create(body);
        using HttpResponseMessage response = await client.SendAsync(request);
        response.EnsureSuccessStatusCode();
    }
}
