using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using VppWorker.Persistence.Schema;

namespace VppWorker.Persistence.Operations;

/// <summary>The database's role lacks something. The message is one line that says what to grant.</summary>
internal sealed class MissingPrivilegeException(string message) : Exception(message);

/// <summary>Finds out what the role lacks. Each query yields the statements that would mend it, quoted by the server.</summary>
internal static class Privileges
{
    private const string OnPostgis = """
        SELECT format('GRANT USAGE ON SCHEMA %s TO %I;', extnamespace::regnamespace, current_user)
        FROM pg_extension WHERE extname = 'postgis' AND NOT has_schema_privilege(extnamespace, 'USAGE')
        """;

    private const string ToMigrate = $"""
        SELECT 'CREATE EXTENSION postgis;' WHERE NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'postgis')
        UNION ALL {OnPostgis}
        UNION ALL SELECT format('GRANT CREATE ON SCHEMA %I TO %I;', current_schema(), current_user)
                  WHERE NOT has_schema_privilege(current_schema(), 'CREATE')
        UNION ALL SELECT format('CREATE SCHEMA IF NOT EXISTS %1$s; GRANT USAGE, CREATE ON SCHEMA %1$s TO %2$I;', wanted, current_user)
                  FROM split_part(replace(current_setting('search_path'), '"$user", ', ''), ',', 1) wanted WHERE current_schema() IS NULL
        """;

    private const string OtherOwner = """
        SELECT relowner::regrole::text FROM pg_class WHERE oid = to_regclass('pools') AND NOT pg_has_role(relowner, 'USAGE')
        """;

    /// <summary><c>$1</c> holds the tables' names. Of the sequences, only the two that are called by name need a privilege.</summary>
    private const string ToWork = $"""
        SELECT DISTINCT format(
            'GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA %1$s TO %2$I; '
                || 'GRANT USAGE ON ALL SEQUENCES IN SCHEMA %1$s TO %2$I;',
            relnamespace::regnamespace, current_user)
        FROM pg_class
        WHERE pg_table_is_visible(oid) AND CASE
            WHEN relname = '{HistoryRepository.DefaultTableName}' THEN NOT has_table_privilege(oid, 'SELECT')
            WHEN relname IN ('window_turns', 'revisions_id_seq') THEN NOT has_sequence_privilege(oid, 'USAGE, UPDATE')
            WHEN relname = ANY($1) THEN NOT (has_table_privilege(oid, 'SELECT') AND has_table_privilege(oid, 'INSERT'))
        END
        UNION ALL {OnPostgis}
        """;

    /// <exception cref="MissingPrivilegeException">The role cannot create or change the schema.</exception>
    public static async Task RequirePrivilegesToMigrateAsync(this Database database, CancellationToken cancellation)
    {
        if (await database.QueryAsync(OtherOwner, [], row => row.GetString(0), cancellation) is [string owner])
        {
            throw new MissingPrivilegeException(
                $"The database needs a migration, which only the owner of its tables may apply. Run 'vpp migrate' as the role {owner}.");
        }

        Require("to create the schema", await database.QueryAsync(ToMigrate, [], row => row.GetString(0), cancellation));
    }

    /// <exception cref="MissingPrivilegeException">The role cannot use the schema.</exception>
    public static async Task RequirePrivilegesToWorkAsync(this Database database, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        string[] tables = [.. context.Model.GetEntityTypes().Select(entity => entity.GetTableName()).OfType<string>()];
        Require("to use the schema", await database.QueryAsync(ToWork, [tables], row => row.GetString(0), cancellation));
    }

    private static void Require(string purpose, List<string> statements)
    {
        if (statements.Count > 0)
        {
            throw new MissingPrivilegeException(
                $"The database's role lacks what it needs {purpose}. Have an administrator run, in this database: "
                + string.Join(' ', statements));
        }
    }
}
