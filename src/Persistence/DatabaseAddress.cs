using Npgsql;

namespace VppWorker.Persistence;

/// <summary>Reads what a user gives as the database's address.</summary>
internal static class DatabaseAddress
{
    /// <summary>The connection string, or null if the text is none. The parser's own words are dropped: they may quote the password.</summary>
    public static string? Parse(string text)
    {
        try
        {
            return string.IsNullOrEmpty(new NpgsqlConnectionStringBuilder(text).Host) ? null : text;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            return null;
        }
    }
}
