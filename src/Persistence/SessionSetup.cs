using Npgsql;

namespace VppWorker.Persistence;

/// <summary>What every new connection is told first. <paramref name="stallLimit"/> is null for a command, and set for a worker.</summary>
internal sealed class SessionSetup(TimeSpan? stallLimit)
{
    /// <summary>
    /// What this release understands of the stored data. The database's function <c>refuse_outdated_writer</c> turns away a lower level.
    /// Raise both, the function in a migration, when a release stores what the one before it would misread or drop.
    /// </summary>
    public const int SchemaLevel = 3;

    /// <summary>Managed databases often keep PostGIS in a schema of its own. It goes last, so that no table is made there.</summary>
    private const string FindPostgis = """
        SELECT set_config('search_path', current_setting('search_path') || ', ' || extnamespace::regnamespace, false)
        FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
        WHERE extname = 'postgis' AND n.nspname <> ALL(current_schemas(true)) AND current_schema() IS NOT NULL
        """;

    /// <summary>A connection to a standby would stay in the pool, and fail every write long after the address has moved on.</summary>
    private const string RefuseStandby = """
        DO $$ BEGIN
            IF current_setting('transaction_read_only')::boolean THEN
                RAISE read_only_sql_transaction USING MESSAGE = 'the server takes no writes';
            END IF;
        END $$
        """;

    private const string PrimaryStart = "SELECT pg_postmaster_start_time() WHERE NOT pg_is_in_recovery()";

    /// <summary>Returns when the server started, or null if it is a standby.</summary>
    public DateTime? Apply(NpgsqlConnection connection)
    {
        using NpgsqlBatch batch = Statements(connection);
        return (DateTime?)batch.ExecuteScalar();
    }

    /// <inheritdoc cref="Apply"/>
    public async Task<DateTime?> ApplyAsync(NpgsqlConnection connection)
    {
        await using NpgsqlBatch batch = Statements(connection);
        return (DateTime?)await batch.ExecuteScalarAsync();
    }

    private NpgsqlBatch Statements(NpgsqlConnection connection)
    {
        var batch = new NpgsqlBatch(connection);
        batch.BatchCommands.Add(new NpgsqlBatchCommand(PrimaryStart));
        batch.BatchCommands.Add(new NpgsqlBatchCommand($"SET vpp.schema_level = {SchemaLevel}"));
        batch.BatchCommands.Add(new NpgsqlBatchCommand(FindPostgis));
        if (stallLimit is { } limit)
        {
            batch.BatchCommands.Add(new NpgsqlBatchCommand($"SET idle_in_transaction_session_timeout = '{(int)limit.TotalSeconds}s'"));
            batch.BatchCommands.Add(new NpgsqlBatchCommand(RefuseStandby));
        }

        return batch;
    }
}
