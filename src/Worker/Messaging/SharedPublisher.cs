using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Contracts.Messages;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Messaging;

/// <summary>A worker's one <see cref="BrokerPublisher"/>. After a failure the next use connects, and declares the topology, anew.</summary>
internal sealed partial class SharedPublisher(WorkerSettings settings, ILogger<SharedPublisher> logger) : IAsyncDisposable
{
    private const string Incomplete = "The broker's topology is not whole";

    private static readonly TimeSpan LookForAlarmAfter = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// On RabbitMQ 3.10, a channel that first publishes while a queue elects its leader may have all its messages refused from then on.
    /// That looks like a full queue, so a connection that is refused is replaced once it is this old.
    /// </summary>
    private static readonly TimeSpan ReplaceRefusedAfter = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);
    private readonly Stopwatch sinceConnecting = new();
    private volatile BrokerPublisher? publisher;

    public BrokerAddress Address => settings.RabbitMq;

    public Task ConnectAsync(CancellationToken cancellation) => UseAsync(_ => Task.CompletedTask, cancellation);

    /// <inheritdoc cref="BrokerPublisher.PublishAsync"/>
    public Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, CancellationToken cancellation) =>
        UseAsync(open => open.PublishAsync(messages, cancellation), cancellation);

    /// <inheritdoc cref="BrokerPublisher.OfferAsync"/>
    public async Task<bool[]> OfferAsync(IReadOnlyList<OutgoingMessage> messages, CancellationToken cancellation)
    {
        bool[] taken = [];
        await UseAsync(OfferOnceAsync, cancellation);
        return taken;

        async Task OfferOnceAsync(BrokerPublisher open)
        {
            // The broker confirms an event that reaches no queue, so nothing else would show that the dispatch queue is gone.
            if (settings.Broker.DispatchQueue && messages.Any(message => message.Exchange == Topology.Events))
                await open.UseChannelAsync(Incomplete, DispatchQueue.BindToEventsAsync, cancellation);
            taken = await open.OfferAsync(messages, cancellation);
            if (taken.Contains(false) && sinceConnecting.Elapsed > ReplaceRefusedAfter)
                await DisconnectAsync();
        }
    }

    /// <summary>Mends the topology, and fails unless a message can be published.</summary>
    public Task CheckAsync(CancellationToken cancellation) => UseAsync(
        async open =>
        {
            await open.UseChannelAsync(Incomplete, Queues.BindAsync, cancellation);
            if (settings.Broker.DispatchQueue)
                await open.UseChannelAsync(Incomplete, DispatchQueue.BindAsync, cancellation);
            await open.ProbeAsync(cancellation);
        },
        cancellation);

    public async ValueTask DisposeAsync()
    {
        await DisconnectAsync();
        turn.Dispose();
    }

    /// <summary>Runs an action that is safe to repeat, while no other uses the publisher.</summary>
    public async Task UseAsync(Func<BrokerPublisher, Task> action, CancellationToken cancellation)
    {
        // Whoever has the turn may be waiting out an alarm. The others must be able to say so.
        while (!await turn.WaitAsync(LookForAlarmAfter, cancellation))
        {
            if (publisher?.Alarm is { } alarm)
                throw alarm;
        }

        try
        {
            await UseOnceAsync(action, cancellation);
        }
        catch (BrokerException error) when (error.IsMissingTopology)
        {
            LogDeclaringAgain(error.Message);
            await UseOnceAsync(action, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task UseOnceAsync(Func<BrokerPublisher, Task> action, CancellationToken cancellation)
    {
        if (publisher?.Alarm is { } alarm)
            throw alarm;

        try
        {
            await action(publisher is { IsOpen: true } open ? open : await ReconnectAsync(cancellation));
        }
        // A blocked connection is kept, since it is the one that hears when the alarm ends.
        catch when (publisher?.Alarm is null)
        {
            await DisconnectAsync();
            throw;
        }
    }

    private async Task<BrokerPublisher> ReconnectAsync(CancellationToken cancellation)
    {
        await DisconnectAsync();
        BrokerPublisher open = await BrokerPublisher.ConnectAsync(Address, cancellation);
        publisher = open;
        sinceConnecting.Restart();
        if (settings.Broker.DispatchQueue)
        {
            await open.UseChannelAsync(
                $"Cannot declare {Topology.Dispatch}",
                (channel, timeout) => DispatchQueue.DeclareAsync(open.Connection, channel, timeout),
                cancellation);
        }

        return open;
    }

    private async Task DisconnectAsync()
    {
        BrokerPublisher? lost = publisher;
        publisher = null;
        if (lost is not null)
            await lost.DisposeAsync();
    }

    [LoggerMessage(LogLevel.Warning, "Declaring the exchanges and queues again. {Cause}")]
    private partial void LogDeclaringAgain(string cause);
}
