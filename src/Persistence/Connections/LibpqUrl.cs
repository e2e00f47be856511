using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace VppWorker.Persistence.Connections;

/// <summary>Reads the URLs that <c>psql</c> takes. Each of libpq's parameters either takes effect, or is ignored with a warning.</summary>
internal static partial class LibpqUrl
{
    public const string Form = "postgres://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded";

    /// <summary>The driver's limit on <c>Timeout</c>.</summary>
    private const int MostConnectSeconds = 1024;

    /// <summary>The parameters whose values the driver takes as they are, and its names for them.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["host"] = "Host",
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["application_name"] = "Application Name",
        ["options"] = "Options",
        ["target_session_attrs"] = "Target Session Attributes",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <summary>The parameters for which the driver has nothing.</summary>
    private static readonly HashSet<string> Unsupported =
    [
        "keepalives_count", "tcp_user_timeout", "load_balance_hosts", "replication", "service", "requirepeer", "gsslib", "gssdelegation",
        "sslcompression", "sslcertmode", "sslcrl", "sslcrldir", "sslsni", "sslkeylogfile", "ssl_min_protocol_version",
        "ssl_max_protocol_version", "min_protocol_version", "max_protocol_version", "scram_client_key", "scram_server_key",
        "oauth_issuer", "oauth_client_id", "oauth_client_secret", "oauth_scope",
    ];

    private static readonly (string Libpq, string Driver)[] AuthMethods =
        [("password", "Password"), ("md5", "MD5"), ("gss", "GSS"), ("sspi", "SSPI"), ("scram-sha-256", "ScramSHA256"), ("none", "None")];

    /// <summary>These qualify other parameters, so they are applied last, and in this order.</summary>
    private static readonly string[] Qualifiers = ["hostaddr", "port", "keepalives", "fallback_application_name"];

    public static bool IsUrl(string text) => Scheme().IsMatch(text);

    /// <exception cref="FormatException">The text is no such URL.</exception>
    /// <exception cref="BadAddressException">A parameter is unknown, or has a wrong value.</exception>
    public static NpgsqlConnectionStringBuilder Read(string text, Action<string> warn)
    {
        Match url = Url().Match(text);
        if (!url.Success)
            throw new FormatException();

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (string part in (string[])["host", "user", "password", "dbname"])
        {
            if (url.Groups[part].Length > 0)
                settings[Renamed[part]] = Uri.UnescapeDataString(url.Groups[part].Value);
        }

        IEnumerable<Parameter> parameters = url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(Split);
        foreach (Parameter parameter in parameters.Where(each => each.Value != "").OrderBy(each => Array.IndexOf(Qualifiers, each.Name)))
            Apply(parameter, settings, warn);

        // The driver throws on an interval without an idle time.
        if (settings is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 })
            settings.TcpKeepAliveTime = settings.TcpKeepAliveInterval;
        return settings;
    }

    private static Parameter Split(string text, int index) => text.Split('=', 2) is [string name, string value]
        ? new Parameter(Uri.UnescapeDataString(name), Uri.UnescapeDataString(value), Place: index + 1)
        : throw new FormatException();

    private static void Apply(Parameter parameter, NpgsqlConnectionStringBuilder settings, Action<string> warn)
    {
        try
        {
            if (Set(parameter, settings) is { } reason)
                warn($"has the parameter {parameter.Name}, which is ignored: {reason}");
        }
        catch (Exception error) when (DatabaseAddress.IsFromParser(error))
        {
            throw new BadAddressException($"has a wrong value for its parameter {parameter.Name}");
        }
    }

    /// <summary>Returns why the parameter is ignored, or null if it has taken effect.</summary>
    private static string? Set(Parameter parameter, NpgsqlConnectionStringBuilder settings)
    {
        (string name, string value, int place) = parameter;
        switch (name)
        {
            case "sslmode":
                settings.SslMode = DatabaseTls.ModeNamed(value) ?? throw new FormatException();
                break;
            case "ssl" or "requiressl":
                // Either asks for TLS, and never weakens an sslmode beside it.
                if (IsOn(value) && settings.SslMode < SslMode.Require)
                    settings.SslMode = SslMode.Require;
                break;
            case "require_auth":
                settings.RequireAuth = AuthMethods.Aggregate(value, (list, method) => list.Replace(method.Libpq, method.Driver));
                break;
            case "connect_timeout":
                settings.Timeout = Math.Clamp(Number(value), 0, MostConnectSeconds);
                break;
            case "keepalives":
                SetKeepAlives(settings, IsOn(value));
                break;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                break;
            case "client_encoding":
                return value.ToUpperInvariant() is "UTF8" or "UTF-8" or "UNICODE" or "AUTO" ? null : "vpp always speaks UTF-8";
            case "hostaddr" when settings is { Host: not null, SslMode: SslMode.VerifyFull }:
                return "the certificate is checked against the host's name, so that name is looked up";
            case "hostaddr":
                SetAddresses(settings, value.Split(','));
                break;
            case "port":
                SetPorts(settings, value.Split(','));
                break;
            case var _ when Unsupported.Contains(name):
                return "the database driver does not support it";
            case var _ when Renamed.TryGetValue(name, out string? key):
                settings[key] = value;
                break;
            case var _ when settings.ContainsKey(name):
                settings[name] = value;
                break;
            default:
                // Its name may be the rest of a password with an unescaped '&'.
                throw new BadAddressException($"has a parameter that neither libpq nor Npgsql knows: number {place} after the '?'");
        }

        return null;
    }

    private static void SetKeepAlives(NpgsqlConnectionStringBuilder settings, bool isOn)
    {
        settings.TcpKeepAlive = isOn;
        if (isOn)
            return;
        settings.Remove(Renamed["keepalives_idle"]);
        settings.Remove(Renamed["keepalives_interval"]);
    }

    /// <summary>Each address stands in for a host's name, and keeps its port. An empty one leaves the name.</summary>
    private static void SetAddresses(NpgsqlConnectionStringBuilder settings, string[] addresses)
    {
        string[] hosts = settings.Host is null ? [.. addresses.Select(_ => "")] : settings.Hosts();
        settings.Host = Combine(hosts, addresses, (host, address) => Bracketed(address) + OwnPort().Match(host).Value);
    }

    /// <summary>One port serves all hosts that have none of their own. A list gives each host its own.</summary>
    private static void SetPorts(NpgsqlConnectionStringBuilder settings, string[] ports)
    {
        if (ports is [string port])
            settings.Port = Number(port);
        else
            settings.Host = Combine(settings.Hosts(), ports, (host, port) => $"{Bracketed(OwnPort().Replace(host, ""))}:{Number(port)}");
    }

    private static string Combine(string[] hosts, string[] values, Func<string, string, string> combine) => hosts.Length == values.Length
        ? string.Join(',', hosts.Zip(values, (host, value) => value == "" ? host : combine(host, value)))
        : throw new FormatException();

    private static string Bracketed(string host) => host.Contains(':', StringComparison.Ordinal) && host[0] != '[' ? $"[{host}]" : host;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static bool IsOn(string text) => bool.TryParse(text, out bool isOn) ? isOn : Number(text) != 0;

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    /// <summary>After a name, or after an IPv6 address in brackets.</summary>
    [GeneratedRegex(@"(?<=^[^:]*|\]):[0-9]+$")]
    private static partial Regex OwnPort();

    /// <summary>
    /// <see cref="Uri"/> cannot read a list of hosts. An unescaped '/' or '?' in a password leaves an '@' after the hosts,
    /// which is refused.
    /// </summary>
    [GeneratedRegex("""
        ^\w+://
        ( (?<user>[^:/?]*) (:(?<password>[^/?]*))? @ )?
        (?<host> ( ([\w.%-]+ | \[[0-9A-Fa-f:.]+\]) (:[0-9]{1,5})? (,|(?=[/?]|$)) )* )
        ( / (?<dbname>[^?@]*) )?
        ( \? (?<query>[^@]*) )? $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();

    private sealed record Parameter(string Name, string Value, int Place);
}
