using System.CommandLine;
using VppWorker.Contracts.Messages;
using VppWorker.Formats;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Operations;

namespace VppWorker.Worker.Commands;

internal static class RetryCommand
{
    public static Command Create()
    {
        var command =
            new Command("retry", "Puts dead letters back, once their cause is mended. What is still refused returns to the error queue.");
        Option<string> batch = Flag.Add(command, "--batch", "ID", "Only the messages with this batchId.");
        command.SetAction(async (parsed, cancellation) =>
        {
            WorkerSettings settings = WorkerSettings.Load();
            if (parsed.GetValue(batch) is { } batchId)
                await RetryBatchAsync(settings, batchId, cancellation);
            else
                await RetryAllAsync(settings, cancellation);
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp retry", "vpp retry --batch depot-7/0042");
    }

    private static async Task RetryBatchAsync(WorkerSettings settings, string batchId, CancellationToken cancellation)
    {
        await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(settings.RabbitMq, cancellation);
        int moved = await DeadLetters.PutBackAsync(broker, Topology.Requests, batchId, cancellation);
        if (moved == 0)
            throw new InputException($"The error queue holds no batch '{batchId}'. 'vpp status' lists what was refused.");
        Report(Topology.Requests, moved);
    }

    private static async Task RetryAllAsync(WorkerSettings settings, CancellationToken cancellation)
    {
        await using var database = new Database(settings.Postgres);
        await using BrokerPublisher broker = await BrokerPublisher.ConnectAsync(settings.RabbitMq, cancellation);
        foreach (string queue in Queues.Consumed)
            Report(queue, await DeadLetters.PutBackAsync(broker, queue, batchId: null, cancellation));
        Report("outbox", await database.ReleaseParkedAsync(cancellation));
    }

    private static void Report(string place, int moved) => Terminal.WriteLine($"{place}: {moved} put back");
}
