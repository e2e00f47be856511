using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace VppWorker.Persistence;

/// <summary>Reads the driver's exceptions, so that no caller needs to. Each method looks at one exception, not at those inside it.</summary>
internal static class DatabaseFaults
{
    /// <summary>The server has ended a transaction that sat idle for too long.</summary>
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>
    /// SQLSTATE classes: connection, authorisation, missing database, rolled back, out of resources, operator's action, system error.
    /// </summary>
    private static readonly string[] OutageClasses = ["08", "28", "3D", "40", "53", "57", "58"];

    public static bool IsFromDatabase(Exception error) => error is NpgsqlException;

    /// <summary>The same statement may succeed later: neither the statement nor its data is at fault.</summary>
    public static bool IsOutage(Exception error) => error switch
    {
        PostgresException { SqlState: ReadOnlySqlTransaction or IdleInTransactionTimeout } => true,
        PostgresException answer => answer.IsTransient || OutageClasses.Contains(answer.SqlState[..2]),
        _ => error is NpgsqlException,
    };

    /// <summary>The server will not let this client in, or the driver cannot meet its terms, as when no password is given.</summary>
    public static bool IsRefusal(Exception error) => error
        is PostgresException { SqlState: InvalidPassword or InvalidAuthorizationSpecification }
        or NpgsqlException { IsTransient: false, InnerException: null, SqlState: null };

    /// <summary>A sentence for an operator, or null if the exception is not the database's.</summary>
    public static string? Describe(Exception error) => error switch
    {
        PostgresException { SqlState: UndefinedTable } => "The database has no schema yet. Run 'vpp migrate'.",
        PostgresException answer => $"The database answered {answer.SqlState}: {answer.MessageText}",
        NpgsqlException { InnerException: { } cause } => $"The database is not answering: {error.Message} ({cause.Message})",
        NpgsqlException => $"The database is not answering: {error.Message}",
        _ => null,
    };
}
