using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace VppWorker.Persistence.Connections;

/// <summary>
/// Has the server's certificate checked wherever <c>psql</c> would insist on it. Left alone, the driver reads no <c>PGSSLMODE</c>, and
/// heeds a file of authorities only in the two modes that start with "verify".
/// </summary>
internal static class DatabaseTls
{
    /// <summary>libpq's word for the system's authorities, which the driver uses unless it is given a file.</summary>
    private const string SystemAuthorities = "system";

    /// <summary>libpq's <c>verify-full</c> is the driver's <c>VerifyFull</c>.</summary>
    public static SslMode? ModeNamed(string name) =>
        Enum.TryParse(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out SslMode mode) && Enum.IsDefined(mode)
            ? mode
            : null;

    public static void Settle(NpgsqlConnectionStringBuilder settings, Action<string> warn)
    {
        if (!settings.States("SSL Mode") && Variable("PGSSLMODE") is { } mode)
            settings.SslMode = ModeNamed(mode) ?? throw new BadAddressException("names no sslmode, and PGSSLMODE has a wrong value");
        if (settings.SslMode == SslMode.Disable)
            return;

        if (settings.RootCertificate == SystemAuthorities)
        {
            // Anyone can get a certificate from those, so only its name makes it the server's.
            settings.Remove("Root Certificate");
            settings.SslMode = SslMode.VerifyFull;
        }
        else if ((settings.RootCertificate ?? Variable("PGSSLROOTCERT")) is { } file)
        {
            HeedAuthorities(settings, file, warn);
        }
        else if (settings.SslMode == SslMode.Require && File.Exists(StandardAuthorities()))
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    private static void HeedAuthorities(NpgsqlConnectionStringBuilder settings, string file, Action<string> warn)
    {
        const string Unchecked = "does not have the server's certificate checked";
        const string Missing = "its root certificate (sslrootcert, or PGSSLROOTCERT) names no file";
        switch (settings.SslMode)
        {
            case >= SslMode.Require when File.Exists(file) && !HoldsCertificate(file):
                throw new BadAddressException("has a root certificate (sslrootcert, or PGSSLROOTCERT) whose file is no readable certificate");
            case SslMode.Require when File.Exists(file):
                settings.SslMode = SslMode.VerifyCA;
                break;
            case SslMode.Require:
                warn($"{Unchecked}: {Missing}");
                break;
            case SslMode.Allow or SslMode.Prefer:
                warn($"{Unchecked}, although it has a root certificate: add sslmode=verify-full, or SSL Mode=VerifyFull");
                break;
            case var _ when !File.Exists(file):
                throw new BadAddressException($"cannot have the server's certificate checked: {Missing}");
        }
    }

    private static bool HoldsCertificate(string file)
    {
        try
        {
            X509Certificate2Collection authorities = [];
            authorities.ImportFromPemFile(file);
            return authorities.Count > 0 || X509Certificate2.GetCertContentType(file) != X509ContentType.Unknown;
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Where libpq and the driver look if no file is named.</summary>
    private static string StandardAuthorities() => OperatingSystem.IsWindows()
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
