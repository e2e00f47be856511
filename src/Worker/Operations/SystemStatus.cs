using VppWorker.Persistence;
using VppWorker.Persistence.Operations;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Operations;

/// <summary><c>Waiting</c> leaves out the messages that a consumer has in hand.</summary>
internal sealed record QueueStatus(string Name, uint Waiting, uint Consumers);

/// <summary>What <c>vpp status</c> shows.</summary>
/// <param name="At">When it was read.</param>
/// <param name="Queues">Null if the broker cannot be read.</param>
/// <param name="Database">Null if the database cannot be read.</param>
/// <param name="Problems">Why a server cannot be read, or takes no writes.</param>
internal sealed record SystemStatus(
    DateTimeOffset At, IReadOnlyList<QueueStatus>? Queues, DatabaseStatus? Database, IReadOnlyList<string> Problems)
{
    public static async Task<SystemStatus> ReadAsync(WorkerSettings settings, CancellationToken cancellation)
    {
        await using var database = new Database(settings.Postgres);
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        List<string> problems = [];
        List<QueueStatus>? queues = await ReadBrokerAsync(settings.RabbitMq, problems, cancellation);
        DatabaseStatus? stored = await ReadDatabaseAsync(database, now, problems, cancellation);
        return new SystemStatus(now, queues, stored, problems);
    }

    private static async Task<List<QueueStatus>?> ReadBrokerAsync(
        BrokerAddress address, List<string> problems, CancellationToken cancellation)
    {
        List<QueueStatus>? queues = null;
        try
        {
            await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(address, cancellation);
            queues = await ReadQueuesAsync(broker, cancellation);
            // Last, since a connection that an alarm has blocked gets no more answers.
            await broker.ProbeAsync(cancellation);
        }
        catch (BrokerException error)
        {
            problems.Add(Outage.Describe(error));
        }

        return queues;
    }

    private static async Task<List<QueueStatus>> ReadQueuesAsync(BrokerPublisher broker, CancellationToken cancellation)
    {
        IReadOnlyList<string> consumed = Messaging.Queues.Consumed;
        List<QueueStatus> queues = [];
        foreach (string name in consumed.Append(DispatchQueue.Name).Concat(consumed.Select(Messaging.Queues.ErrorQueueOf)))
        {
            if (await Messaging.Queues.InspectAsync(broker.Connection, name, cancellation) is { } queue)
                queues.Add(new QueueStatus(name, queue.MessageCount, queue.ConsumerCount));
        }

        return queues;
    }

    private static async Task<DatabaseStatus?> ReadDatabaseAsync(
        Database database, DateTimeOffset now, List<string> problems, CancellationToken cancellation)
    {
        try
        {
            DatabaseStatus status = await DatabaseStatus.ReadAsync(database, now, cancellation);
            if (status.IsReadOnly)
                problems.Add("The database is read-only, so no worker can write. Does its address lead to a standby?");
            return status;
        }
        catch (Exception error) when (DatabaseFaults.IsFromDatabase(error))
        {
            problems.Add(Outage.Describe(error));
            return null;
        }
    }
}
