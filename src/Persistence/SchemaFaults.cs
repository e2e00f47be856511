using Npgsql;

namespace VppWorker.Persistence;

/// <summary>Tells the errors that an operator must mend in the schema from all others.</summary>
internal static class SchemaFaults
{
    /// <summary>The SQLSTATE class "syntax error or access rule violation".</summary>
    private const string AccessRuleClass = "42";

    /// <summary>The database has not been migrated, or not to this version.</summary>
    public static bool NeedsMigration(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn };

    /// <summary>A table, a column or a privilege is missing.</summary>
    public static bool IsAboutTheSchema(Exception error) =>
        error is PostgresException refusal && refusal.SqlState.StartsWith(AccessRuleClass, StringComparison.Ordinal);
}
