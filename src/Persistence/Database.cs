using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using VppWorker.Persistence.Schema;

namespace VppWorker.Persistence;

/// <summary>The connection pool. EF Core serves the schema and ordinary queries; the hot paths use set-based SQL and binary COPY.</summary>
internal sealed class Database : IDisposable, IAsyncDisposable
{
    /// <summary>What the driver calls its logs and its spans.</summary>
    public const string DriverName = "Npgsql";

    /// <summary>"vpp_mig" in ASCII: the advisory lock that lets one process migrate at a time.</summary>
    private const long MigrationLock = 0x7670705F6D6967;

    private readonly Lazy<DbContextOptions<VppContext>> contextOptions;

    /// <param name="connectionString">What it sets overrides the defaults here.</param>
    /// <param name="stallLimit">
    /// For a worker: the longest that a statement may take, or a transaction sit idle. The server then frees a frozen worker's locks.
    /// </param>
    public Database(string connectionString, TimeSpan? stallLimit = null)
    {
        var given =
            new DbConnectionStringBuilder { ConnectionString = new NpgsqlConnectionStringBuilder(connectionString).ConnectionString };
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "vpp" };
        NpgsqlConnectionStringBuilder settings = builder.ConnectionStringBuilder;
        settings.ApplicationName ??= "vpp";
        // Trying Kerberos first prints a loader error wherever its library is missing.
        if (!given.ContainsKey("GSS Encryption Mode"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        // A server allows 100 connections by default, and several workers share them.
        if (!given.ContainsKey("Maximum Pool Size"))
            settings.MaxPoolSize = Math.Max(20, settings.MinPoolSize);
        if (stallLimit is { } limit)
            LimitStalls(builder, (int)limit.TotalSeconds, setCommandTimeout: !given.ContainsKey("Command Timeout"));
        Source = builder.Build();
        contextOptions = new(() => new DbContextOptionsBuilder<VppContext>()
            .UseNpgsql(Source, npgsql => npgsql.UseNetTopologySuite().MigrationsAssembly("VppWorker.Migrations"))
            .UseSnakeCaseNamingConvention()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options);
    }

    public NpgsqlDataSource Source { get; }

    public VppContext CreateContext() => new(contextOptions.Value);

    /// <summary>
    /// Creates the database if need be, and returns the migrations that it applied. Any number of processes may call it at once.
    /// </summary>
    public async Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellation)
    {
        await using VppContext context = CreateContext();
        context.Database.SetCommandTimeout(0);
        await using NpgsqlConnection guard = await OpenOrCreateAsync(cancellation);
        await using NpgsqlTransaction held = await guard.BeginTransactionAsync(cancellation);
        await using NpgsqlCommand takeLock = guard.Command("SELECT pg_advisory_xact_lock($1)", MigrationLock);
        takeLock.CommandTimeout = 0;
        await takeLock.ExecuteNonQueryAsync(cancellation);

        string[] pending = [.. await context.Database.GetPendingMigrationsAsync(cancellation)];
        if (pending.Length > 0)
            await context.Database.MigrateAsync(cancellation);
        return pending;
    }

    public async Task<bool> NeedsMigrationAsync(CancellationToken cancellation)
    {
        await using VppContext context = CreateContext();
        return (await context.Database.GetPendingMigrationsAsync(cancellation)).Any();
    }

    public Task PingAsync(CancellationToken cancellation) => this.QueryAsync("SELECT 1", [], _ => true, cancellation);

    public void Dispose() => Source.Dispose();

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    private static void LimitStalls(NpgsqlDataSourceBuilder builder, int seconds, bool setCommandTimeout)
    {
        if (setCommandTimeout)
            builder.ConnectionStringBuilder.CommandTimeout = seconds;
        // A reset would undo the setting, and nothing else is left on a connection.
        builder.ConnectionStringBuilder.NoResetOnClose = true;
        string set = $"SET idle_in_transaction_session_timeout = '{seconds}s'";
        builder.UsePhysicalConnectionInitializer(
            connection =>
            {
                using NpgsqlCommand command = connection.Command(set);
                command.ExecuteNonQuery();
            },
            connection => connection.ExecuteAsync(set, [], CancellationToken.None));
    }

    private async Task<NpgsqlConnection> OpenOrCreateAsync(CancellationToken cancellation)
    {
        try
        {
            return await Source.OpenConnectionAsync(cancellation);
        }
        catch (PostgresException missing) when (missing.SqlState == PostgresErrorCodes.InvalidCatalogName)
        {
            await CreateAsync(cancellation);
            return await Source.OpenConnectionAsync(cancellation);
        }
    }

    private async Task CreateAsync(CancellationToken cancellation)
    {
        await using VppContext context = CreateContext();
        try
        {
            await context.GetService<IRelationalDatabaseCreator>().CreateAsync(cancellation);
        }
        catch (PostgresException race) when (race.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another replica was quicker.
        }
    }
}
