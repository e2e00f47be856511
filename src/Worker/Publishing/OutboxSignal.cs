using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Publishing;

/// <summary>Listens for PostgreSQL's notice that a transaction has added to the outbox, so that the relay need not poll for it.</summary>
internal sealed class OutboxSignal(Database database, ILogger<OutboxSignal> logger) : ResilientLoop(logger)
{
    private readonly Channel<bool> raised =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>Returns at once if a notice has come since the last call.</summary>
    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(longest);
        Task noticed = raised.Reader.ReadAsync(timeout.Token).AsTask();
        await noticed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override Task RunOnceAsync(CancellationToken stopping) =>
        database.ListenToOutboxAsync(() => raised.Writer.TryWrite(true), stopping);
}
