using Npgsql;

namespace VppWorker.Persistence.Connections;

/// <summary>
/// The pools of connections to a database's hosts. The driver tries hosts in their order each time, and waits anew for one that is
/// silent. So there is a pool for each host that may come first, and the one in use starts with the host last seen to be the primary.
/// </summary>
internal sealed class DatabaseHosts : IDisposable
{
    private readonly string connectionString;
    private readonly SessionSetup setup;
    private readonly OpenSockets sockets = new();
    private readonly Dictionary<string, NpgsqlDataSource> byFirstHost = [];
    private volatile NpgsqlDataSource current;

    public DatabaseHosts(string connectionString, SessionSetup setup)
    {
        this.connectionString = connectionString;
        this.setup = setup;
        current = StartingWith(FirstHostOf(connectionString));
    }

    public NpgsqlDataSource Current => current;

    public void Follow(DatabaseHosts other) => current = StartingWith(FirstHostOf(other.Current.ConnectionString));

    public void Dispose()
    {
        lock (byFirstHost)
        {
            foreach (NpgsqlDataSource source in byFirstHost.Values)
                source.Dispose();
        }
    }

    private static string FirstHostOf(string connectionString) => new NpgsqlConnectionStringBuilder(connectionString).Hosts()[0];

    private NpgsqlDataSource StartingWith(string first)
    {
        lock (byFirstHost)
        {
            if (byFirstHost.TryGetValue(first, out NpgsqlDataSource? known))
                return known;

            var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "vpp" };
            NpgsqlConnectionStringBuilder settings = builder.ConnectionStringBuilder;
            settings.Host = string.Join(',', settings.Hosts().OrderBy(host => host != first));
            builder.UsePhysicalConnectionInitializer(
                connection => Opened(connection, setup.Apply(connection)),
                async connection => Opened(connection, await setup.ApplyAsync(connection)));
            return byFirstHost[first] = builder.Build();
        }
    }

    /// <param name="connection">It has just been opened.</param>
    /// <param name="primaryStart">When its server started, or null if that is a standby.</param>
    private void Opened(NpgsqlConnection connection, DateTime? primaryStart)
    {
        if (primaryStart is not { } startedAt)
            return;

        NpgsqlDataSource former = current;
        bool isAnotherServer = sockets.Add(connection, startedAt);
        current = StartingWith(ListedAs(connection));
        if (isAnotherServer || current != former)
            former.Clear();
    }

    /// <summary>The entry in the list of hosts that led to this connection.</summary>
    private string ListedAs(NpgsqlConnection connection)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        string[] hosts = settings.Hosts();
        return Array.Find(hosts, host => host == $"{connection.Host}:{connection.Port}")
            ?? Array.Find(hosts, host => host == connection.Host)
            ?? hosts[0];
    }
}
