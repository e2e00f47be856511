using System.Security.Authentication;
using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace VppWorker.Persistence;

/// <summary>Reads the driver's exceptions, so that no caller needs to. Each method looks at one, not at those inside it.</summary>
internal static class DatabaseFaults
{
    /// <summary>The server has ended a transaction that sat idle for too long.</summary>
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>Ours, from <c>refuse_outdated_writer</c>. Its class makes release 1 hold its messages, as in an outage.</summary>
    private const string OutdatedWriter = "57V01";

    /// <summary>
    /// SQLSTATE classes: connection, authorisation, missing database, rolled back, out of resources, operator's action, system error.
    /// </summary>
    private static readonly string[] OutageClasses = ["08", "28", "3D", "40", "53", "57", "58"];

    /// <summary>The outage of a write that has neither failed nor ended.</summary>
    public static Exception Stalled(TimeSpan waited) => new NpgsqlException(
        $"a write has taken more than {waited.TotalSeconds:0} s",
        new TimeoutException("it may be cut off, overloaded, locked, or waiting for a synchronous standby"));

    public static bool IsFromDatabase(Exception error) => error is NpgsqlException;

    /// <summary>The same statement may succeed later: neither the statement nor its data is at fault.</summary>
    public static bool IsOutage(Exception error) => error switch
    {
        PostgresException { SqlState: ReadOnlySqlTransaction or IdleInTransactionTimeout or InsufficientPrivilege } => true,
        PostgresException answer => answer.IsTransient || OutageClasses.Contains(answer.SqlState[..2]),
        _ => error is NpgsqlException,
    };

    /// <summary>The server will not let this client in, or the driver cannot meet its terms, as when no password is given.</summary>
    public static bool IsRefusal(Exception error) => error switch
    {
        PostgresException answer =>
            answer.SqlState is InvalidPassword or InvalidAuthorizationSpecification or InsufficientPrivilege or OutdatedWriter,
        // Of several hosts none is the primary, as in the middle of a failover.
        NpgsqlException when error.Message.StartsWith("No suitable host", StringComparison.Ordinal) => false,
        _ => error is NpgsqlException { IsTransient: false, InnerException: null },
    };

    /// <summary>Of several hosts, one that says so is enough: the others may be away.</summary>
    public static bool IsMissingDatabase(Exception error) =>
        OfEachHost(error).Any(cause => cause is PostgresException { SqlState: InvalidCatalogName });

    /// <summary>A later release has migrated the database, and this one may no longer write to it.</summary>
    public static bool IsOutdated(Exception error) => error is PostgresException { SqlState: OutdatedWriter };

    /// <summary>A sentence for an operator, or null if the exception is not the database's.</summary>
    public static string? Describe(Exception error) => error switch
    {
        PostgresException { SqlState: UndefinedTable } =>
            "The database has no schema yet, or that of an earlier release. Run 'vpp migrate'.",
        PostgresException { SqlState: UndefinedColumn } => "The database's schema is of another release. Run 'vpp migrate'.",
        PostgresException { SqlState: OutdatedWriter } answer => answer.MessageText,
        PostgresException { SqlState: ReadOnlySqlTransaction } answer =>
            $"The database is read-only (25006: {answer.MessageText}). Does its address lead to a standby?",
        PostgresException { SqlState: InsufficientPrivilege } answer =>
            $"The database's role lacks a privilege (42501: {answer.MessageText}). "
            + "Grant it SELECT, INSERT, UPDATE and DELETE on vpp's tables, and USAGE on its sequences.",
        PostgresException answer => $"The database answered {answer.SqlState}: {answer.MessageText}",
        NpgsqlException { InnerException: AggregateException } =>
            $"No host of the database can be used. {string.Join(". ", OfEachHost(error).Select(DescribeHost).Distinct())}",
        NpgsqlException { InnerException: AuthenticationException cause } =>
            $"The database's certificate is not accepted, or it does not accept ours: {cause.Message} "
            + "Check the host's name, and the authority that sslrootcert or Root Certificate names.",
        NpgsqlException { InnerException: { } cause } => $"The database is not answering: {error.Message} ({cause.Message})",
        NpgsqlException when IsRefusal(error) => $"The database cannot be used at this address: {error.Message}",
        NpgsqlException => $"The database is not answering: {error.Message}",
        _ => null,
    };

    private static string DescribeHost(Exception error) => (Describe(error) ?? error.Message).TrimEnd('.');

    private static Exception[] OfEachHost(Exception error) =>
        error.InnerException is AggregateException hosts ? [.. hosts.InnerExceptions] : [error];
}
