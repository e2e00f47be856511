using System.Data.Common;
using Microsoft.Extensions.Configuration;
using VppWorker.Contracts.Messages;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Submitting;

internal static class BatchSender
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Publishes batches of one network, in order, and waits for the broker's confirms.</summary>
    public static async Task SendAsync(WorkerSettings settings, IReadOnlyList<TripBatch> batches, CancellationToken cancellation)
    {
        List<byte[]> bodies = [.. batches.Select(Submission.Encode)];
        BrokerAddress broker = settings.RabbitMq;
        if (await IsUnknownAsync(settings, batches[0].Network, cancellation))
        {
            throw new InputException(
                $"unknown_network: {UserText.Quote(batches[0].Network)} has not been imported; see 'vpp network list'.");
        }

        await using BrokerPublisher publisher = await BrokerPublisher.ConnectAsync(broker, cancellation);
        foreach (byte[] body in bodies)
            await publisher.PublishRequestAsync(body, cancellation);
    }

    /// <summary>
    /// The worker would reject every trip and use up the batch's id. Sending needs only the broker, though, so this is a courtesy.
    /// </summary>
    private static async Task<bool> IsUnknownAsync(WorkerSettings settings, string network, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(settings.Configuration.GetConnectionString(nameof(settings.Postgres))))
            return false;
        await using var database = new Database(settings.Postgres);
        try
        {
            return !await database.HasNetworkAsync(network, cancellation).WaitAsync(Patience, cancellation);
        }
        catch (Exception error) when (error is DbException || Outage.Explains(error))
        {
            return false;
        }
    }
}
