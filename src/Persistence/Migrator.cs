using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using VppWorker.Persistence.Operations;
using VppWorker.Persistence.Schema;
using static Npgsql.PostgresErrorCodes;

namespace VppWorker.Persistence;

/// <summary>Brings the schema up to date. A missing privilege ends in a <see cref="MissingPrivilegeException"/>.</summary>
internal static class Migrator
{
    /// <summary>"vpp_mig" in ASCII: the advisory lock that lets one process migrate at a time.</summary>
    private const long MigrationLock = 0x7670705F6D6967;

    /// <summary>
    /// Creates the database if need be, and returns the migrations that it applied. Any number of processes may call it at once.
    /// </summary>
    public static async Task<IReadOnlyList<string>> MigrateAsync(this Database database, CancellationToken cancellation)
    {
        // The connection comes first, so that the context begins with the host that it has found.
        await using NpgsqlConnection guard = await OpenOrCreateAsync(database, cancellation);
        await using VppContext context = database.CreateContext();
        context.Database.SetCommandTimeout(0);
        await using NpgsqlTransaction held = await guard.BeginTransactionAsync(cancellation);
        await using NpgsqlCommand takeLock = guard.Command("SELECT pg_advisory_xact_lock($1)", MigrationLock);
        takeLock.CommandTimeout = 0;
        await takeLock.ExecuteNonQueryAsync(cancellation);

        string[] pending = await PendingMigrationsAsync(database, cancellation);
        try
        {
            if (pending.Length > 0)
                await context.Database.MigrateAsync(cancellation);
            return pending;
        }
        catch (PostgresException error) when (error.SqlState is InsufficientPrivilege or UndefinedObject or InvalidSchemaName)
        {
            await database.RequirePrivilegesToMigrateAsync(cancellation);
            throw;
        }
    }

    public static async Task<string[]> PendingMigrationsAsync(this Database database, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        try
        {
            return [.. await context.Database.GetPendingMigrationsAsync(cancellation)];
        }
        catch (PostgresException error) when (error.SqlState == InsufficientPrivilege)
        {
            await database.RequirePrivilegesToWorkAsync(cancellation);
            throw;
        }
    }

    private static async Task<NpgsqlConnection> OpenOrCreateAsync(Database database, CancellationToken cancellation)
    {
        try
        {
            return await database.Source.OpenConnectionAsync(cancellation);
        }
        catch (NpgsqlException missing) when (DatabaseFaults.IsMissingDatabase(missing))
        {
            await CreateAsync(database, cancellation);
            return await database.Source.OpenConnectionAsync(cancellation);
        }
    }

    private static async Task CreateAsync(Database database, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        try
        {
            await context.GetService<IRelationalDatabaseCreator>().CreateAsync(cancellation);
        }
        catch (PostgresException race) when (race.SqlState is DuplicateDatabase or UniqueViolation)
        {
            // Another replica was quicker.
        }
        catch (PostgresException refusal) when (refusal.SqlState == InsufficientPrivilege)
        {
            var address = new NpgsqlConnectionStringBuilder(database.Source.ConnectionString);
            throw new MissingPrivilegeException(
                "The database does not exist, and the role may not create it. "
                + $"Have an administrator run: CREATE DATABASE \"{address.Database ?? address.Username}\" OWNER \"{address.Username}\";");
        }
    }
}
