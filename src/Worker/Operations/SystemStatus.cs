using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Persistence;
using VppWorker.Persistence.Operations;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Operations;

/// <summary><c>Waiting</c> leaves out the messages that a consumer has in hand.</summary>
internal sealed record QueueStatus(string Name, uint Waiting, uint Consumers);

/// <summary>What <c>vpp status</c> shows. A server that cannot be read leaves its part null, with the reason in <c>Problems</c>.</summary>
internal sealed record SystemStatus(
    DateTimeOffset At, IReadOnlyList<QueueStatus>? Queues, DatabaseStatus? Database, IReadOnlyList<string> Problems)
{
    public static async Task<SystemStatus> ReadAsync(WorkerSettings settings, CancellationToken cancellation)
    {
        await using var database = new Database(settings.Postgres);
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        List<string> problems = [];
        List<QueueStatus>? queues = await TryAsync(ReadQueuesAsync(settings.RabbitMq, cancellation), problems);
        DatabaseStatus? stored = await TryAsync(DatabaseStatus.ReadAsync(database, now, cancellation), problems);
        return new SystemStatus(now, queues, stored, problems);
    }

    private static async Task<T?> TryAsync<T>(Task<T> reading, List<string> problems)
    {
        try
        {
            return await reading;
        }
        catch (Exception error) when (error is BrokerException || DatabaseFaults.IsFromDatabase(error))
        {
            problems.Add(Outage.Describe(error));
            return default;
        }
    }

    private static async Task<List<QueueStatus>> ReadQueuesAsync(BrokerAddress address, CancellationToken cancellation)
    {
        await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(address, cancellation);
        IReadOnlyList<string> consumed = Messaging.Queues.Consumed;
        List<QueueStatus> queues = [];
        foreach (string name in consumed.Append(Topology.Dispatch).Concat(consumed.Select(Messaging.Queues.ErrorQueueOf)))
        {
            if (await Messaging.Queues.InspectAsync(broker.Connection, name, cancellation) is QueueDeclareOk queue)
                queues.Add(new QueueStatus(name, queue.MessageCount, queue.ConsumerCount));
        }

        return queues;
    }
}
