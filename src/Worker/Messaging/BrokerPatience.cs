using System.Globalization;
using System.Web;

namespace VppWorker.Worker.Messaging;

/// <summary>How long a silent node is waited for.</summary>
/// <param name="Heartbeat">The client gives up on a connection after three or four of these, and the broker after about two.</param>
/// <param name="Connecting">The time that each node has to accept a connection.</param>
internal sealed record BrokerPatience(TimeSpan Heartbeat, TimeSpan Connecting)
{
    private const string HeartbeatSeconds = "heartbeat";
    private const string ConnectingMilliseconds = "connection_timeout";

    /// <summary>With no other node to turn to, giving up sooner gains nothing.</summary>
    private static readonly BrokerPatience WithOneNode = new(TimeSpan.FromSeconds(15), TimeSpan.FromSeconds(10));

    private static readonly BrokerPatience WithSeveralNodes = new(TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(2));

    /// <summary>The time to connect and log in. A busy node needs longer for that than its kernel needs to accept.</summary>
    public TimeSpan LoggingIn => Connecting * 2.5;

    /// <param name="nodes">How many the address lists.</param>
    /// <param name="query">The URL's parameters, named as RabbitMQ names them.</param>
    /// <param name="warn">Is told of each that has no effect, in words that follow the setting's name.</param>
    public static BrokerPatience Of(int nodes, string query, Action<string> warn)
    {
        BrokerPatience standard = nodes > 1 ? WithSeveralNodes : WithOneNode;
        var parameters = HttpUtility.ParseQueryString(query);
        foreach (string? name in parameters.AllKeys.Where(name => name is not (HeartbeatSeconds or ConnectingMilliseconds)))
        {
            string hint = name == "cacertfile" ? "set Broker__CaFile" : $"only {HeartbeatSeconds} and {ConnectingMilliseconds} are read";
            warn($"has the parameter {name ?? "without a value"}, which is ignored: {hint}");
        }

        return new BrokerPatience(
            Number(HeartbeatSeconds, ushort.MaxValue) is { } seconds ? TimeSpan.FromSeconds(seconds) : standard.Heartbeat,
            Number(ConnectingMilliseconds, 3_600_000) is { } millis ? TimeSpan.FromMilliseconds(millis) : standard.Connecting);

        int? Number(string name, int most)
        {
            if (int.TryParse(parameters[name], CultureInfo.InvariantCulture, out int number) && number > 0 && number <= most)
                return number;
            if (parameters[name] is not null)
                warn($"has the parameter {name}, which is ignored: it must be a whole number from 1 to {most}");
            return null;
        }
    }
}
