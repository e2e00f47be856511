using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;
using VppWorker.Persistence.Connections;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Hosting;

/// <summary>Reads the two connection strings. No message here repeats a value from one, since it may be the password.</summary>
internal static class ConnectionStrings
{
    public const string PostgresKey = "ConnectionStrings:Postgres";
    public const string RabbitMqKey = "ConnectionStrings:RabbitMq";

    private const string RabbitMqForm =
        "amqp://USER:PASSWORD@HOST:5672/VHOST, or amqps://..., with commas between several hosts and special characters percent-encoded";

    public static string Postgres(this IConfiguration configuration, Action<string> warn)
    {
        try
        {
            return DatabaseAddress.Parse(Required(configuration, PostgresKey, DatabaseAddress.Form), About(PostgresKey, warn));
        }
        catch (BadAddressException error)
        {
            throw Settings.Invalid(PostgresKey, error.Message);
        }
    }

    public static BrokerAddress RabbitMq(this IConfiguration configuration, string? caFile, Action<string> warn)
    {
        string text = Required(configuration, RabbitMqKey, RabbitMqForm);
        BrokerAddress address = BrokerAddress.Parse(text, About(RabbitMqKey, warn), caFile is null ? null : ReadTrust(caFile))
            ?? throw Settings.Invalid(RabbitMqKey, $"must have the form {RabbitMqForm}");
        if (caFile is not null && !address.Login.Tls)
            About(RabbitMqKey, warn)("is not encrypted, so Broker__CaFile has no effect: begin it with amqps://");
        return address;
    }

    private static Action<string> About(string key, Action<string> warn) => problem => warn(Settings.Sentence(key, problem));

    private static BrokerTrust ReadTrust(string caFile)
    {
        const string Key = $"Broker:{nameof(BrokerSettings.CaFile)}";
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPemFile(caFile);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw Settings.Invalid(Key, $"cannot be read: {error.Message.TrimEnd('.')}");
        }

        if (authorities.Count == 0)
            throw Settings.Invalid(Key, "must name a PEM file with a certificate");
        return new BrokerTrust(authorities);
    }

    private static string Required(IConfiguration configuration, string key, string form) =>
        configuration[key]?.Trim() is { Length: > 0 } text
            ? text
            : throw Settings.Invalid(key, $"is not set. It has the form {form}");
}
