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
internal sealed partial class BrokerAddress(IReadOnlyList<DnsEndPoint> nodes, BrokerLogin login, BrokerTrust trust, BrokerPatience patience)
{
    public IReadOnlyList<DnsEndPoint> Nodes => nodes;

    public BrokerLogin Login => login;

    public BrokerPatience Patience => patience;

    /// <summary>Shared by all who use this address, so that each knows which nodes have failed the others.</summary>
    public BrokerDialer Dialer => LazyInitializer.EnsureInitialized(ref field, () => new BrokerDialer(this, trust));

    /// <summary>
    /// Reads an <c>amqp://</c> or <c>amqps://</c> URL with one host or a list of them, or a list of URLs that differ only in their hosts.
    /// Null if the text is none of these. <paramref name="warn"/> is told of the parameters that are ignored.
    /// </summary>
    public static BrokerAddress? Parse(string text, Action<string> warn, BrokerTrust? trust = null)
    {
        List<DnsEndPoint> nodes = [];
        HashSet<BrokerLogin> logins = [];
        HashSet<string> queries = [];
        foreach (string url in BetweenUrls().Split(text).SelectMany(OnePerHost))
        {
            if (ToUri(url) is not { } uri)
                return null;

            BrokerLogin login = LoginOf(uri);
            int standardPort = login.Tls ? AmqpTcpEndpoint.DefaultAmqpSslPort : Protocols.DefaultProtocol.DefaultPort;
            nodes.Add(new DnsEndPoint(uri.IdnHost, uri.Port > 0 ? uri.Port : standardPort));
            logins.Add(login);
            queries.Add(uri.Query.TrimStart('?'));
        }

        if (logins.Count > 1)
            return null;

        var patience = BrokerPatience.Of(nodes.Count, string.Join('&', queries.Where(query => query != "")), warn);
        return new BrokerAddress(nodes, logins.Single(), trust ?? BrokerTrust.OfSystem, patience);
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
}
