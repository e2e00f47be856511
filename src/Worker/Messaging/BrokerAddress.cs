using System.Net;
using System.Text.RegularExpressions;
using RabbitMQ.Client;

namespace VppWorker.Worker.Messaging;

/// <summary>What all nodes of a broker have in common.</summary>
internal sealed record BrokerLogin(string VirtualHost, string User, string Password, bool Tls)
{
    public override string ToString() => User;
}

/// <summary>A broker's nodes, and how to log in to them. It prints without its credentials.</summary>
internal sealed partial class BrokerAddress(IReadOnlyList<DnsEndPoint> nodes, BrokerLogin login, BrokerTrust trust)
{
    /// <summary>A dead peer is noticed after about twice this.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    /// <summary>The most that any RabbitMQ accepts. A client with a lower limit loses its connection to such a message, for ever.</summary>
    public const uint LargestMessage = 512 * 1024 * 1024;

    public IReadOnlyList<DnsEndPoint> Nodes => nodes;

    public BrokerLogin Login => login;

    /// <summary>
    /// Reads an <c>amqp://</c> or <c>amqps://</c> URL with one host or a list of them, or a list of URLs that differ only in their hosts.
    /// Null if the text is none of these.
    /// </summary>
    public static BrokerAddress? Parse(string text, BrokerTrust? trust = null)
    {
        List<DnsEndPoint> nodes = [];
        HashSet<BrokerLogin> logins = [];
        foreach (string url in BetweenUrls().Split(text).SelectMany(OnePerHost))
        {
            if (ToUri(url) is not { } uri)
                return null;

            BrokerLogin login = LoginOf(uri);
            int standardPort = login.Tls ? AmqpTcpEndpoint.DefaultAmqpSslPort : Protocols.DefaultProtocol.DefaultPort;
            nodes.Add(new DnsEndPoint(uri.IdnHost, uri.Port > 0 ? uri.Port : standardPort));
            logins.Add(login);
        }

        return logins.Count == 1 ? new BrokerAddress(nodes, logins.Single(), trust ?? BrokerTrust.OfSystem) : null;
    }

    /// <summary>Connects to any node that answers.</summary>
    public Task<IConnection> ConnectAsync(string name, CancellationToken cancellation)
    {
        var factory = new ConnectionFactory
        {
            VirtualHost = login.VirtualHost,
            UserName = login.User,
            Password = login.Password,
            RequestedHeartbeat = Heartbeat,
            AutomaticRecoveryEnabled = false,
        };
        Aim(factory);
        return factory.CreateConnectionAsync(name, cancellation);
    }

    /// <summary>Makes each of a factory's connections try all nodes, in random order, whatever host the factory names.</summary>
    public void Aim(ConnectionFactory factory)
    {
        factory.RequestedConnectionTimeout = TimeSpan.FromSeconds(10);
        factory.EndpointResolverFactory = _ => new DefaultEndpointResolver([.. nodes.Select(EndpointOf)]);
    }

    public override string ToString()
    {
        string hosts = string.Join(',', nodes.Select(node => $"{node.Host}:{node.Port}"));
        return $"{(login.Tls ? "amqps" : "amqp")}://{hosts}/{(login.VirtualHost == "/" ? "" : Uri.EscapeDataString(login.VirtualHost))}";
    }

    private static IEnumerable<string> OnePerHost(string url)
    {
        Match parts = AroundHosts().Match(url);
        return parts.Groups["hosts"].Value.Split(',').Select(host => $"{parts.Groups["before"]}{host.Trim()}{parts.Groups["after"]}");
    }

    private static Uri? ToUri(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("amqp" or "amqps") || uri.IdnHost.Length == 0)
            return null;

        // An unescaped '/', '?' or '#' in a password moves the rest of it, and the '@', out of the authority.
        return uri.Segments.Length > 2 || (uri.PathAndQuery + uri.Fragment).Contains('@', StringComparison.Ordinal) ? null : uri;
    }

    private static BrokerLogin LoginOf(Uri uri)
    {
        string[] credentials = uri.UserInfo.Length == 0 ? ["guest", "guest"] : uri.UserInfo.Split(':', 2);
        return new BrokerLogin(
            uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : "/",
            Uri.UnescapeDataString(credentials[0]),
            Uri.UnescapeDataString(credentials.ElementAtOrDefault(1) ?? ""),
            Tls: uri.Scheme == "amqps");
    }

    [GeneratedRegex(@"\s*[,;]\s*(?=amqps?://)", RegexOptions.IgnoreCase)]
    private static partial Regex BetweenUrls();

    [GeneratedRegex("^(?<before>[^/]*//([^/?#]*@)?)(?<hosts>[^/?#]*)(?<after>.*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex AroundHosts();

    private AmqpTcpEndpoint EndpointOf(DnsEndPoint node)
    {
        var tls = new SslOption(node.Host, enabled: login.Tls)
        {
            CertificateValidationCallback = (_, certificate, chain, errors) => trust.Require(certificate, chain, errors),
        };
        return new AmqpTcpEndpoint(node.Host, node.Port, tls, LargestMessage);
    }
}
