using System.Text.RegularExpressions;
using Npgsql;

namespace VppWorker.Persistence;

/// <summary>Reads what a user gives as the database's address: the driver's connection string, or a <c>postgres://</c> URL.</summary>
internal static partial class DatabaseAddress
{
    /// <summary>The parameters of libpq's URLs, and the driver's names for them.</summary>
    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["application_name"] = "Application Name",
        ["connect_timeout"] = "Timeout",
        ["options"] = "Options",
        ["target_session_attrs"] = "Target Session Attributes",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
    };

    public static IEnumerable<string> UrlParameters => Parameters.Keys;

    public static bool IsUrl(string text) => UrlScheme().IsMatch(text);

    /// <summary>The connection string, or null if the text is none. The parser's words are dropped: they may quote the password.</summary>
    public static string? Parse(string text)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = IsUrl(text) ? FromUrl(text) : new NpgsqlConnectionStringBuilder(text);
            if (string.IsNullOrEmpty(settings.Host))
                return null;

            // The driver takes this only beside several hosts. With one, a worker finds out by itself whether it can write.
            if (!settings.Host.Contains(',', StringComparison.Ordinal))
                settings.Remove("Target Session Attributes");
            return settings.ConnectionString;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            return null;
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(string text)
    {
        Match url = Url().Match(text);
        if (!url.Success)
            throw new FormatException();

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (string part in (string[])["host", "user", "password", "dbname"])
        {
            if (url.Groups[part].Length > 0)
                settings[Parameters[part]] = Uri.UnescapeDataString(url.Groups[part].Value);
        }

        foreach (string parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [string name, string value])
                throw new FormatException();
            Set(settings, name, Uri.UnescapeDataString(value));
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        // libpq's verify-full is the driver's VerifyFull.
        if (name == "sslmode")
            value = value.Replace("-", "", StringComparison.Ordinal);

        // libpq's word for the system's authorities, which the driver uses unless it is given a file.
        if (name == "sslrootcert" && value == "system")
            settings.SslMode = SslMode.VerifyFull;
        else
            settings[Parameters.GetValueOrDefault(name) ?? Uri.UnescapeDataString(name)] = value;
    }

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex UrlScheme();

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
}
