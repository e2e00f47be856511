using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using VppWorker.Persistence.Connections;
using VppWorker.Persistence.Schema;

namespace VppWorker.Persistence;

/// <summary>The connection pool. EF Core serves the schema and ordinary queries; the hot paths use set-based SQL and binary COPY.</summary>
internal sealed class Database : IDisposable, IAsyncDisposable
{
    /// <summary>What the driver calls its logs and its spans.</summary>
    public const string DriverName = "Npgsql";

    private readonly DatabaseHosts hosts;
    private readonly ConcurrentDictionary<NpgsqlDataSource, DbContextOptions<VppContext>> contextOptions = [];

    /// <param name="connectionString">What it sets overrides the defaults here.</param>
    /// <param name="stallLimit">
    /// For a worker: the longest that a statement may take, or a transaction sit idle. The server then frees a frozen worker's locks.
    /// A worker also keeps no connection to a server that is read-only.
    /// </param>
    public Database(string connectionString, TimeSpan? stallLimit = null)
    {
        hosts = new DatabaseHosts(WithDefaults(connectionString, stallLimit), new SessionSetup(stallLimit));
    }

    /// <summary>Ask for it each time: it is another after a failover.</summary>
    public NpgsqlDataSource Source => hosts.Current;

    public VppContext CreateContext() => new(contextOptions.GetOrAdd(Source, ContextOptionsOn));

    /// <summary>Drops the pooled connections, so that the next ones go wherever the address leads now.</summary>
    public void Reconnect() => Source.Clear();

    /// <summary>Spares this pool the search for the primary that another, with the same address, has just made.</summary>
    public void Follow(Database other) => hosts.Follow(other.hosts);

    public void Dispose() => hosts.Dispose();

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    private static DbContextOptions<VppContext> ContextOptionsOn(NpgsqlDataSource source) => new DbContextOptionsBuilder<VppContext>()
        .UseNpgsql(source, npgsql => npgsql.UseNetTopologySuite().MigrationsAssembly("VppWorker.Migrations"))
        .UseSnakeCaseNamingConvention()
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .Options;

    private static string WithDefaults(string connectionString, TimeSpan? stallLimit)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        Default("Application Name", "vpp");
        // Trying Kerberos first prints a loader error wherever its library is missing.
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        // A server allows 100 connections by default, and several workers share them.
        Default("Maximum Pool Size", Math.Max(20, settings.MinPoolSize));
        if (settings.Hosts().Length > 1)
        {
            // Of several servers, one is the primary. After a failover it is another, which must be noticed soon.
            Default("Target Session Attributes", "primary");
            Default("Host Recheck Seconds", 2);
            // A host without power does not refuse, so each costs this long before the next is tried.
            Default("Timeout", 3);
        }

        if (stallLimit is { } limit)
            Default("Command Timeout", (int)limit.TotalSeconds);

        // A reset would undo the session's setup, and nothing else is left on a connection.
        settings.NoResetOnClose = true;
        return settings.ConnectionString;

        void Default(string key, object value)
        {
            if (!settings.States(key))
                settings[key] = value;
        }
    }
}
