using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>These switch TLS on in the server, which would slow every other test on the shared one.</summary>
[Collection(nameof(OwnServers))]
public sealed class DatabaseTlsTests(OwnServers servers)
{
    private const string Refused = "certificate is not accepted";

    /// <summary>The server's certificate is <c>right/certificate.pem</c>. It names 127.0.0.1, and not localhost.</summary>
    private static readonly Case[] Cases =
    [
        new("sslmode=require&sslrootcert=right/certificate.pem"),
        new("sslmode=require&sslrootcert=right/certificate.pem") { Host = "localhost" },
        new("sslmode=verify-full&sslrootcert=right/certificate.pem&require_auth=scram-sha-256&channel_binding=require"),
        new("ssl=true&keepalives=1&keepalives_idle=30&client_encoding=UTF8"),
        new("sslmode=require&sslrootcert=other/certificate.pem", ExitCode: 1, Refused),
        new("sslmode=verify-full&sslrootcert=right/certificate.pem", ExitCode: 1, Refused) { Host = "localhost" },
        new("sslrootcert=system&sslmode=require", ExitCode: 1, Refused),
        new("sslmode=require", ExitCode: 1, Refused) { Variable = ("PGSSLROOTCERT", "other/certificate.pem") },
        new("", ExitCode: 1, Refused) { Variable = ("PGSSLMODE", "verify-full") },
        // The named authority takes the place of the system's.
        new("sslmode=verify-ca&sslrootcert=other/certificate.pem", 1, Refused) { Variable = ("SSL_CERT_FILE", "right/certificate.pem") },
        new("sslrootcert=other/certificate.pem", ExitCode: 0, "does not have the server's certificate checked"),
    ];

    [Fact]
    public async Task The_servers_certificate_is_checked_as_the_address_asks()
    {
        await using Sandbox sandbox = await servers.CreateSandboxAsync();
        TestCertificate.Write(Path.Combine(sandbox.Folder, "other"));
        await SwitchTlsOnAsync(sandbox);

        await Assert.AllAsync(Cases, async each =>
        {
            ProcessResult result = await RunAsync(sandbox, each, "migrate");

            Assert.True(result.ExitCode == each.ExitCode, result.Error);
            Assert.Equal(each.Says is not null, result.Error.Contains(each.Says ?? "vpp: ", StringComparison.Ordinal));
        });

        // A worker does not wait for a certificate to change.
        ProcessResult worker = await RunAsync(sandbox, Cases.First(each => each.Says == Refused), "run");
        Assert.Equal(1, worker.ExitCode);
        Assert.Contains(Refused, worker.Error);
    }

    private static async Task<ProcessResult> RunAsync(Sandbox sandbox, Case each, string command)
    {
        ServerAddresses server = sandbox.Servers.Addresses;
        var settings = new Dictionary<string, string?>(sandbox.Settings)
        {
            ["ConnectionStrings:Postgres"] = $"postgres://vpp:{server.Password}@{each.Host}:{server.PostgresPort}/{sandbox.Name}?{each.Query}",
        };
        if (each.Variable is var (name, value))
            settings[name] = value;
        await using ChildProcess vpp = Vpp.Start([command], settings, sandbox.Folder);
        return await vpp.WaitForExitAsync();
    }

    /// <summary>The server writes the files itself: it may be in a container, and takes only a key that nobody else can read.</summary>
    private static async Task SwitchTlsOnAsync(Sandbox sandbox)
    {
        string folder = Path.Combine(sandbox.Folder, "right");
        TestCertificate.Write(folder);
        foreach ((string ours, string its) in new[] { (TestCertificate.CertificateName, "server.crt"), (TestCertificate.KeyName, "server.key") })
        {
            string pem = await File.ReadAllTextAsync(Path.Combine(folder, ours));
            await sandbox.ExecuteAsync($"COPY (SELECT string_to_table('{pem}', E'\\n')) TO PROGRAM 'umask 077; cat >{its}'");
        }

        await sandbox.ExecuteAsync("ALTER SYSTEM SET ssl = on");
        await sandbox.ExecuteAsync("SELECT pg_reload_conf()");
        await Eventually.TrueAsync(
            () => sandbox.ScalarAsync<bool>("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"), () => "the server to speak TLS");
    }

    /// <param name="Query">The parameters of the URL.</param>
    /// <param name="ExitCode">Of a command.</param>
    /// <param name="Says">What it must say, or null if it must have no complaint.</param>
    private sealed record Case(string Query, int ExitCode = 0, string? Says = null)
    {
        public string Host { get; init; } = "127.0.0.1";

        public (string Name, string Value)? Variable { get; init; }
    }
}
