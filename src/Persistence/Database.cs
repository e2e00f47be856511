using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using VppWorker.Persistence.Schema;

namespace VppWorker.Persistence;

/// <summary>The connection pool. EF Core serves the schema and ordinary queries; the hot paths use set-based SQL and binary COPY.</summary>
internal sealed class Database : IDisposable, IAsyncDisposable
{
    /// <summary>What the driver calls its logs and its spans.</summary>
    public const string DriverName = "Npgsql";

    private readonly Lazy<DbContextOptions<VppContext>> contextOptions;

    /// <param name="connectionString">What it sets overrides the defaults here.</param>
    /// <param name="stallLimit">
    /// For a worker: the longest that a statement may take, or a transaction sit idle. The server then frees a frozen worker's locks.
    /// A worker also keeps no connection to a server that is read-only.
    /// </param>
    public Database(string connectionString, TimeSpan? stallLimit = null)
    {
        var builder = new NpgsqlDataSourceBuilder(WithDefaults(connectionString, stallLimit)) { Name = "vpp" };
        var setup = new SessionSetup(stallLimit);
        builder.UsePhysicalConnectionInitializer(setup.Apply, setup.ApplyAsync);
        Source = builder.Build();
        contextOptions = new(() => new DbContextOptionsBuilder<VppContext>()
            .UseNpgsql(Source, npgsql => npgsql.UseNetTopologySuite().MigrationsAssembly("VppWorker.Migrations"))
            .UseSnakeCaseNamingConvention()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options);
    }

    public NpgsqlDataSource Source { get; }

    public VppContext CreateContext() => new(contextOptions.Value);

    /// <summary>Drops the pooled connections, so that the next ones go wherever the address leads now.</summary>
    public void Reconnect() => Source.Clear();

    public void Dispose() => Source.Dispose();

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    private static string WithDefaults(string connectionString, TimeSpan? stallLimit)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        // The driver's own builder claims to hold every key that it knows.
        var given = new DbConnectionStringBuilder { ConnectionString = settings.ConnectionString };

        Default("Application Name", "vpp");
        // Trying Kerberos first prints a loader error wherever its library is missing.
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        // A server allows 100 connections by default, and several workers share them.
        Default("Maximum Pool Size", Math.Max(20, settings.MinPoolSize));
        if (settings.Host?.Contains(',', StringComparison.Ordinal) == true)
        {
            // Of several servers, one is the primary. After a failover it is another, which must be noticed soon.
            Default("Target Session Attributes", "primary");
            Default("Host Recheck Seconds", 2);
        }

        if (stallLimit is { } limit)
            Default("Command Timeout", (int)limit.TotalSeconds);

        // A reset would undo the session's setup, and nothing else is left on a connection.
        settings.NoResetOnClose = true;
        return settings.ConnectionString;

        void Default(string key, object value)
        {
            if (!given.ContainsKey(key))
                settings[key] = value;
        }
    }
}
