using System.Data.Common;
using Npgsql;

namespace VppWorker.Persistence.Connections;

/// <summary>An address that cannot be used. The message follows the setting's name, and repeats no part of its value.</summary>
internal sealed class BadAddressException(string problem) : Exception(problem);

/// <summary>Reads what a user gives as the database's address: the driver's connection string, or a <c>postgres://</c> URL.</summary>
internal static class DatabaseAddress
{
    public const string Form = "Host=localhost;Database=vpp;Username=vpp;Password=...";

    /// <summary>Returns the driver's connection string.</summary>
    /// <param name="text">The address.</param>
    /// <param name="warn">Is told of each part that has no effect, in words that follow the setting's name.</param>
    /// <exception cref="BadAddressException">The text is no address, or cannot be honoured.</exception>
    public static string Parse(string text, Action<string> warn)
    {
        bool isUrl = LibpqUrl.IsUrl(text);
        var wrongForm = new BadAddressException($"must have the form {(isUrl ? "" : $"{Form}, or ")}{LibpqUrl.Form}");
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = isUrl ? LibpqUrl.Read(text, warn) : ReadKeys(text);
        }
        catch (Exception error) when (IsFromParser(error))
        {
            throw wrongForm;
        }

        // Without a semicolon, as in libpq's "host=db password=x", the password would be shown as a part of some name.
        bool namesPassword = $"{settings.Username} {settings.Database}".Contains("password=", StringComparison.OrdinalIgnoreCase);
        if (string.IsNullOrEmpty(settings.Host) || settings.Host.Contains('=', StringComparison.Ordinal) || namesPassword)
            throw wrongForm;

        bool hasOneHost = settings.Hosts().Length == 1;
        if (hasOneHost && settings.TargetSessionAttributes is "standby" or "prefer-standby" or "read-only")
            warn("asks for a standby, which is ignored: it has only one host");
        if (!hasOneHost && settings.Timeout == 0)
            warn("has no limit on connecting, so a silent host keeps vpp from trying the next");

        // The driver takes this only beside several hosts. With one, a worker finds out by itself whether it can write.
        if (hasOneHost)
            settings.Remove("Target Session Attributes");
        DatabaseTls.Settle(settings, warn);
        return settings.ConnectionString;
    }

    /// <summary>The words of such an exception are never shown, since they may quote the password.</summary>
    public static bool IsFromParser(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    /// <summary>Each with its port, if it has one of its own.</summary>
    public static string[] Hosts(this NpgsqlConnectionStringBuilder settings) =>
        (settings.Host ?? "").Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Whether a value was given. The driver's own builder claims to hold every key that it knows.</summary>
    public static bool States(this NpgsqlConnectionStringBuilder settings, string key) =>
        new DbConnectionStringBuilder { ConnectionString = settings.ConnectionString }.ContainsKey(key);

    private static NpgsqlConnectionStringBuilder ReadKeys(string text)
    {
        var stated = new DbConnectionStringBuilder { ConnectionString = text };
        var settings = new NpgsqlConnectionStringBuilder();
        foreach ((int index, string key) in stated.Keys.Cast<string>().Index())
        {
            // An unknown key may be the rest of a password with an unquoted ';'.
            if (!settings.ContainsKey(key))
                throw new BadAddressException($"has a key that Npgsql does not know: number {index + 1}. libpq's names need a URL");
            try
            {
                settings[key] = stated[key];
            }
            catch (Exception error) when (IsFromParser(error))
            {
                throw new BadAddressException($"has a wrong value for its key {key}");
            }
        }

        return settings;
    }
}
