using System.Net.Sockets;
using System.Security.Authentication;
using VppWorker.Persistence;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Hosting;

/// <summary>Tells a fault of the surroundings, which passes, from a fault of a message or of our code, which does not.</summary>
internal static class Outage
{
    public const string DatabaseName = "database";
    public const string BrokerName = "broker";

    public static bool Explains(Exception error) =>
        error.Causes().Any(cause => cause is BrokerException or SocketException or TimeoutException || DatabaseFaults.IsOutage(cause));

    /// <summary>A server is there and will not have us: the password, the certificate or a permission is wrong.</summary>
    public static bool IsRefusal(Exception error) => error.Causes().Any(cause =>
        cause is BrokerException { IsRefusal: true } or AuthenticationException || DatabaseFaults.IsRefusal(cause));

    /// <summary>Null if the exception came from neither.</summary>
    public static string? ServerAtFault(Exception error) => FromServer(error) switch
    {
        null => null,
        BrokerException => BrokerName,
        _ => DatabaseName,
    };

    /// <summary>The exception and those inside it, outermost first. Where several hosts were tried, those of each.</summary>
    public static IEnumerable<Exception> Causes(this Exception error) => error switch
    {
        AggregateException several => several.InnerExceptions.SelectMany(Causes).Prepend(error),
        { InnerException: { } inner } => inner.Causes().Prepend(error),
        _ => [error],
    };

    /// <summary>One line for an operator.</summary>
    public static string Describe(Exception error)
    {
        Exception telling = FromServer(error) ?? error;
        return (DatabaseFaults.Describe(telling) ?? telling.Message).ReplaceLineEndings(" ");
    }

    private static Exception? FromServer(Exception error) =>
        error.Causes().FirstOrDefault(cause => cause is BrokerException || DatabaseFaults.IsFromDatabase(cause));
}
