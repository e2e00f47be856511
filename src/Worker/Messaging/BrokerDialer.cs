using System.Net;
using RabbitMQ.Client;

namespace VppWorker.Worker.Messaging;

/// <summary>
/// Opens connections to any node that answers. The client's own way passes over a node that accepts no connection, but waits for ever
/// on one that accepts and then says nothing, as a frozen node or a load balancer does.
/// </summary>
internal sealed class BrokerDialer(BrokerAddress address, BrokerTrust trust)
{
    /// <summary>The most that any RabbitMQ accepts. A client with a lower limit loses its connection to such a message, for ever.</summary>
    public const uint LargestMessage = 512 * 1024 * 1024;

    /// <summary>At first random, which spreads the workers over the cluster. A node that has failed goes last.</summary>
    private volatile DnsEndPoint[] order = [.. address.Nodes.Shuffle()];

    public static async Task CloseAsync(IConnection connection)
    {
        try
        {
            await connection.AbortAsync(TimeSpan.FromSeconds(2));
            await connection.DisposeAsync();
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or TimeoutException)
        {
            // The connection was already lost.
        }
    }

    /// <summary>If no node can be used, a refusal is thrown rather than another failure.</summary>
    public async Task<IConnection> ConnectAsync(string name, CancellationToken cancellation)
    {
        List<Exception> failures = [];
        foreach (DnsEndPoint node in order)
        {
            try
            {
                return await ConnectAsync(node, name, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                failures.Add(error);
                order = [.. order.OrderBy(node.Equals)];
            }
        }

        throw failures.Find(BrokerException.Refuses) ?? failures[^1];
    }

    /// <summary>Points another's factory at a node that has just answered, whatever host the factory names.</summary>
    public async Task AimAsync(ConnectionFactory factory)
    {
        IConnection trial = await ConnectAsync("vpp trial", CancellationToken.None);
        Aim(factory, new DnsEndPoint(trial.Endpoint.HostName, trial.Endpoint.Port));
        await CloseAsync(trial);
    }

    private async Task<IConnection> ConnectAsync(DnsEndPoint node, string name, CancellationToken cancellation)
    {
        var factory = new ConnectionFactory
        {
            VirtualHost = address.Login.VirtualHost,
            UserName = address.Login.User,
            Password = address.Login.Password,
            RequestedHeartbeat = address.Patience.Heartbeat,
            AutomaticRecoveryEnabled = false,
        };
        Aim(factory, node);

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(address.Patience.LoggingIn);
        Task<IConnection> connecting = factory.CreateConnectionAsync(name, timeout.Token);
        try
        {
            // Once cancelled, the client takes seconds more to say goodbye to the silent node.
            return await connecting.WaitAsync(timeout.Token);
        }
        catch when (timeout.IsCancellationRequested)
        {
            _ = CloseIfOpenedAsync(connecting);
            throw new TimeoutException($"{node.Host}:{node.Port} has not answered in {address.Patience.LoggingIn.TotalSeconds:0} s");
        }
    }

    private static async Task CloseIfOpenedAsync(Task<IConnection> abandoned) => await CloseAsync(await abandoned);

    private void Aim(ConnectionFactory factory, DnsEndPoint node)
    {
        var tls = new SslOption(node.Host, enabled: address.Login.Tls)
        {
            CertificateValidationCallback = (_, certificate, chain, errors) => trust.Require(certificate, chain, errors),
        };
        var endpoint = new AmqpTcpEndpoint(node.Host, node.Port, tls, LargestMessage);
        factory.RequestedConnectionTimeout = address.Patience.Connecting;
        factory.EndpointResolverFactory = _ => new DefaultEndpointResolver([endpoint]);
    }
}
