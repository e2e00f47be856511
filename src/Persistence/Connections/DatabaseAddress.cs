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
            settings = isUrl ? LibpqUrl.Read(text, warn) : new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception error) when (IsFromParser(error))
        {
            throw wrongForm;
        }

        // Without semicolons, as in libpq's "host=db password=x", the whole line is taken for the host.
        if (string.IsNullOrEmpty(settings.Host) || settings.Host.Contains('=', StringComparison.Ordinal))
            throw wrongForm;

        // The driver takes this only beside several hosts. With one, a worker finds out by itself whether it can write.
        if (settings.Hosts().Length == 1)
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
}
