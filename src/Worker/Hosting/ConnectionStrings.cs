using Microsoft.Extensions.Configuration;
using VppWorker.Persistence;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Hosting;

/// <summary>Reads the two connection strings. No message here repeats any part of one, since it may be the password.</summary>
internal static class ConnectionStrings
{
    public const string PostgresKey = "ConnectionStrings:Postgres";
    public const string RabbitMqKey = "ConnectionStrings:RabbitMq";

    private const string PostgresForm = "Host=localhost;Database=vpp;Username=vpp;Password=...";
    private const string RabbitMqForm = "amqp://USER:PASSWORD@HOST:5672/VHOST, or amqps://..., with special characters percent-encoded";

    public static string Postgres(this IConfiguration configuration) =>
        DatabaseAddress.Parse(Required(configuration, PostgresKey, PostgresForm))
        ?? throw Settings.Invalid(PostgresKey, $"must have the form {PostgresForm}");

    public static BrokerAddress RabbitMq(this IConfiguration configuration) =>
        BrokerAddress.Parse(Required(configuration, RabbitMqKey, RabbitMqForm))
        ?? throw Settings.Invalid(RabbitMqKey, $"must have the form {RabbitMqForm}");

    private static string Required(IConfiguration configuration, string key, string form) =>
        configuration[key]?.Trim() is { Length: > 0 } text
            ? text
            : throw Settings.Invalid(key, $"is not set. It has the form {form}");
}
