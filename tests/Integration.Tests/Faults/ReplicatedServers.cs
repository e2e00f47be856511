using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>A RabbitMQ cluster of three nodes, and a PostgreSQL with a synchronous standby, all private and on loopback.</summary>
internal sealed class ReplicatedServers : Servers
{
    /// <summary>With Erlang's default of 60, the cluster itself stands still for a minute after a node falls silent.</summary>
    private const int TickSeconds = 10;

    private readonly PrivateServers[] nodes = [.. Enumerable.Range(0, 3).Select(_ => new PrivateServers { TickSeconds = TickSeconds })];

    /// <summary>The first two nodes have the database.</summary>
    private int primary;

    public override ServerAddresses Addresses => nodes[0].Addresses with { PostgresPort = Primary.Addresses.PostgresPort };

    public override string CertificateFile => throw new NotSupportedException("The cluster speaks no TLS.");

    public PrivateServers Primary => nodes[primary];

    public PrivateServers Standby => nodes[1 - primary];

    public override async Task StartAsync(Service service)
    {
        await nodes[0].StartAsync(service);
        await nodes[1].JoinAsync(nodes[0], service);
        if (service == Service.RabbitMq)
            await nodes[2].JoinAsync(nodes[0], service);
    }

    public override Task StopAsync(Service service) => Task.WhenAll(nodes.Select(node => node.StopAsync(service)));

    public override Task KillAsync(Service service) => Task.WhenAll(nodes.Select(node => node.KillAsync(service)));

    public override Task<string> RabbitMqCtlAsync(params string[] arguments) => nodes[0].RabbitMqCtlAsync(arguments);

    public override Task<string> RunPostgresClientAsync(params string[] command) => Primary.RunPostgresClientAsync(command);

    public override string WorkersPostgresConnection(string database) =>
        $"postgres://{User}:{Addresses.Password}@{Hosts(nodes[..2], address => address.PostgresPort)}/{database}";

    public override string RabbitMqUrl(string virtualHost, bool tls = false) =>
        $"amqp://{User}:{Addresses.Password}@{Hosts(nodes, address => address.AmqpPort)}/{virtualHost}";

    /// <summary>The node to which the most workers' consumers are connected.</summary>
    public async Task<PrivateServers> BusiestNodeAsync()
    {
        string[] connections = (await RabbitMqCtlAsync("list_connections", "--silent", "port", "client_properties")).Split('\n');
        string port = connections
            .Where(connection => connection.Contains("vpp consumer", StringComparison.Ordinal))
            .CountBy(connection => connection.Split('\t')[0])
            .MaxBy(node => node.Value).Key;
        return nodes.Single(node => $"{node.Addresses.AmqpPort}" == port);
    }

    /// <summary>
    /// Waits until each quorum queue runs on all three nodes. A node listens before its replicas are back, and until then a crash of
    /// another would cost those queues their majority.
    /// </summary>
    public Task AwaitReplicasAsync(string virtualHost)
    {
        string queues = "";
        return Eventually.TrueAsync(AreAllOnlineAsync, () => $"all replicas of the quorum queues:\n{queues}");

        async Task<bool> AreAllOnlineAsync()
        {
            queues = await RabbitMqCtlAsync("list_queues", "--vhost", virtualHost, "--silent", "type", "name", "online");
            string[] replicated = [.. queues.Split('\n').Where(queue => queue.StartsWith("quorum", StringComparison.Ordinal))];
            return replicated.Length > 0 && replicated.All(queue => queue.Count(letter => letter == '@') == nodes.Length);
        }
    }

    /// <summary>Call it once the primary has failed.</summary>
    public async Task PromoteStandbyAsync()
    {
        await Standby.PromoteAsync();
        primary = 1 - primary;
    }

    public override async ValueTask DisposeAsync()
    {
        // The first node goes last, since its port mapper serves them all.
        foreach (PrivateServers node in nodes.Reverse())
            await node.DisposeAsync();
    }

    private static string Hosts(PrivateServers[] servers, Func<ServerAddresses, int> port) =>
        string.Join(',', servers.Select(server => $"{server.Addresses.Host}:{port(server.Addresses)}"));
}
