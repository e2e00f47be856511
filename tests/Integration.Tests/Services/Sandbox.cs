using System.Collections.Concurrent;
using Npgsql;

namespace VppWorker.Integration.Tests.Services;

/// <summary>One test's own empty database, virtual host and folder, and the processes that it starts on them.</summary>
internal sealed class Sandbox : IAsyncDisposable
{
    /// <summary>What a worker logs once it consumes.</summary>
    public const string ReadyLine = "Worker is ready";

    private readonly ConcurrentStack<IAsyncDisposable> owned = new();

    private Sandbox(Servers servers)
    {
        Servers = servers;
        Broker = new BrokerClient(RabbitMqUrl);
        Settings = new()
        {
            ["ConnectionStrings:Postgres"] = servers.WorkersPostgresConnection(Name),
            ["ConnectionStrings:RabbitMq"] = RabbitMqUrl,
        };
    }

    public Servers Servers { get; }

    /// <summary>The name of the database, of the virtual host, and of a role if the test makes one.</summary>
    public string Name { get; } = $"test_{Guid.NewGuid():N}";

    public string Folder { get; } = Directory.CreateTempSubdirectory("vpp-test-").FullName;

    public string PostgresConnection => Servers.PostgresConnection(Name);

    public string RabbitMqUrl => Servers.RabbitMqUrl(Name);

    /// <summary>The configuration of every process started from here on. It also suits <c>AddInMemoryCollection</c>.</summary>
    public Dictionary<string, string?> Settings { get; }

    public BrokerClient Broker { get; }

    /// <summary>On the shared servers. Its database has PostGIS, and nothing else.</summary>
    public static async Task<Sandbox> CreateAsync() =>
        await CreateAsync(await SharedServers.GetAsync(), await SharedServers.GetTemplateAsync());

    /// <summary>Its database lacks even PostGIS.</summary>
    /// <param name="servers">By default the shared ones. A test that stops a service brings its own.</param>
    public static async Task<Sandbox> CreateBlankAsync(Servers? servers = null) =>
        await CreateAsync(servers ?? await SharedServers.GetAsync(), template: "template0");

    private static async Task<Sandbox> CreateAsync(Servers servers, string template)
    {
        var sandbox = new Sandbox(servers);
        await servers.AdministerPostgresAsync($"create database {sandbox.Name} template {template}");
        await sandbox.CreateVirtualHostAsync();
        return sandbox;
    }

    public async Task CreateVirtualHostAsync()
    {
        await Servers.AdministerBrokerAsync(HttpMethod.Put, $"vhosts/{Name}");
        await Servers.AdministerBrokerAsync(HttpMethod.Put, $"permissions/{Name}/vpp", new { configure = ".*", write = ".*", read = ".*" });
    }

    /// <summary>Sets a policy of the broker on the queues whose names match.</summary>
    public Task SetPolicyAsync(string pattern, string key, int value) => Servers.AdministerBrokerAsync(
        HttpMethod.Put, $"policies/{Name}/{key}", new { pattern, definition = new Dictionary<string, int> { [key] = value } });

    /// <summary>Writes a file into <see cref="Folder"/>, where commands run, and returns its full path.</summary>
    public string WriteFile(string name, string text)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Runs a <c>vpp</c> command to its end.</summary>
    public Task<ProcessResult> RunAsync(params string[] arguments) => Start(arguments).WaitForExitAsync();

    public ChildProcess Start(params string[] arguments) => Own(Vpp.Start(arguments, Settings, Folder));

    /// <summary>Starts <c>vpp run</c> and waits until it consumes.</summary>
    public async Task<ChildProcess> StartWorkerAsync()
    {
        ChildProcess worker = Start("run");
        await worker.WaitForLogAsync(ReadyLine);
        return worker;
    }

    /// <summary>Collects every event published from now on, also across restarts of the broker.</summary>
    public async Task<EventCollector> CollectEventsAsync() => Own(await EventCollector.StartAsync(RabbitMqUrl));

    /// <summary>The first column of each row. Parameters are <c>$1</c>, <c>$2</c> and so on.</summary>
    public Task<List<T>> QueryAsync<T>(string sql, params object[] parameters) =>
        QueryAsync(sql, row => row.GetFieldValue<T>(0), parameters);

    public async Task<List<T>> QueryAsync<T>(string sql, Func<NpgsqlDataReader, T> read, params object[] parameters)
    {
        await using NpgsqlConnection connection = await OpenDatabaseAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(parameters.Select(value => new NpgsqlParameter { Value = value }).ToArray());
        await using NpgsqlDataReader reader = await command.ExecuteReaderAsync();
        List<T> rows = [];
        while (await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }

    public async Task<T> ScalarAsync<T>(string sql, params object[] parameters) => (await QueryAsync<T>(sql, parameters)).Single();

    public Task ExecuteAsync(string sql, params object[] parameters) => QueryAsync<object>(sql, parameters);

    /// <summary>As a restart of the server would.</summary>
    public Task DropWorkersConnectionsAsync() => Servers.AdministerPostgresAsync(
        $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{Name}' AND application_name = 'vpp'");

    public async Task<NpgsqlConnection> OpenDatabaseAsync()
    {
        // A pool would hand out connections that a restart of the server has broken.
        var connection = new NpgsqlConnection($"{PostgresConnection};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }

    public async ValueTask DisposeAsync()
    {
        while (owned.TryPop(out IAsyncDisposable? resource))
            await resource.DisposeAsync();
        await Broker.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
        try
        {
            await Servers.AdministerBrokerAsync(HttpMethod.Delete, $"vhosts/{Name}");
            await Servers.AdministerPostgresAsync($"drop database {Name} with (force)");
            await Servers.AdministerPostgresAsync($"drop role if exists {Name}");
        }
        catch (Exception error) when (error is HttpRequestException or NpgsqlException)
        {
            // The test has failed while a server was stopped, and this must not hide why.
        }
    }

    private T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        owned.Push(resource);
        return resource;
    }
}
