using System.Security.Authentication;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Messaging;

/// <summary>The broker is away or refuses. The message is one line that ends in the cause.</summary>
internal sealed class BrokerException : Exception
{
    public BrokerException(string message)
        : base(message)
    {
    }

    public BrokerException(string failure, Exception cause)
        : base($"{failure}: {Shutdown(cause)?.ReplyText ?? cause.Causes().Last().Message}", cause)
    {
    }

    /// <summary>The credentials, the certificate, the virtual host or an exchange's type are wrong: waiting will not help.</summary>
    public bool IsRefusal => Refuses(this);

    /// <summary>A message was over the broker's <c>max_message_size</c>.</summary>
    public bool IsTooLarge => ReplyCode == Constants.PreconditionFailed && Message.Contains("message size", StringComparison.Ordinal);

    /// <summary>An exchange, a queue or a binding has been deleted.</summary>
    public bool IsMissingTopology => ReplyCode == Constants.NotFound || InnerException is PublishException { IsReturn: true };

    private ushort? ReplyCode => Shutdown(this)?.ReplyCode;

    /// <inheritdoc cref="IsRefusal"/>
    public static bool Refuses(Exception error) =>
        error.Causes().Any(cause => cause is AuthenticationFailureException or AuthenticationException)
        || Shutdown(error)?.ReplyCode is Constants.AccessRefused or Constants.NotAllowed or Constants.PreconditionFailed;

    /// <param name="reason">As the broker gives it: "low on memory", or "low on disk".</param>
    public static BrokerException Alarm(string reason)
    {
        string resource = reason.Replace("low on ", "", StringComparison.Ordinal);
        return new BrokerException($"The broker has a {resource} alarm, and blocks all publishers until it ends.");
    }

    private static RabbitMQ.Client.Events.ShutdownEventArgs? Shutdown(Exception error) =>
        error.Causes().OfType<OperationInterruptedException>().FirstOrDefault()?.ShutdownReason;
}
