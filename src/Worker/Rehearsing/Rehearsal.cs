using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Formats;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Intake;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Publishing;
using static System.FormattableString;

namespace VppWorker.Worker.Rehearsing;

/// <summary>A worker in memory, whose clock is the latest <c>sentAt</c> that it has read. It answers each line with events.</summary>
/// <param name="network">What every network name means.</param>
/// <param name="settings">The worker's.</param>
/// <param name="write">Takes each line of the answer.</param>
/// <param name="warn">Takes what is meant for people.</param>
/// <param name="cancellation">Ends a solve.</param>
internal sealed class Rehearsal(
    RoadNetwork network, DispatchSettings settings, Action<byte[]> write, Action<string> warn, CancellationToken cancellation)
{
    // What is older than this is forgotten, so that a feed of any length fits into memory.
    private static readonly TimeSpan HistoryKept = TimeSpan.FromDays(7);
    private static readonly TimeSpan ReportsKept = TimeSpan.FromDays(1);
    private static readonly TimeSpan ForgettingInterval = TimeSpan.FromHours(1);

    private readonly DispatchRules rules = settings.ToRules();
    private readonly Dictionary<(string Network, string Name), (MemoryPool Store, PoolSimulation Simulation)> pools = [];
    private readonly AcceptedBatches accepted = new();
    private DateTimeOffset? clock;
    private DateTimeOffset lastArrival;
    private DateTimeOffset forgetsAt;
    private long lineNumber;
    private long linesBehind;

    /// <summary>Writes the events that are due, and then the clock. Every line gets that, so a client can wait for it.</summary>
    public async Task TakeAsync(ReadOnlyMemory<byte> line)
    {
        lineNumber++;
        if (!line.Span.Trim(" \t\r"u8).IsEmpty && await TryTakeAsync(Read(line)) is { } refusal)
        {
            Guid eventId = Events.IdOf(refusal, line.Span, messageId: null, contentType: null);
            write(Events.Of(refusal, eventId, clock ?? DateTimeOffset.UnixEpoch, traceParent: null).Body);
            warn(Invariant($"Line {lineNumber} is rejected. {refusal.Message}"));
        }

        write(JsonSerializer.SerializeToUtf8Bytes(new { Type = "clock", At = clock }, ContractJson.Options));
    }

    /// <summary>Says what the end of the input leaves open.</summary>
    public void End()
    {
        if (linesBehind > 1)
            warn(Invariant($"In all, {linesBehind:N0} lines had a sentAt before the clock."));
        int waiting = pools.Values.SelectMany(pool => pool.Store.Waiting).Sum(entry => entry.TripIds.Length);
        if (waiting > 0)
        {
            string closing = UtcText.Of(clock.GetValueOrDefault().AddSeconds(rules.Window.MaxSeconds));
            warn($$"""The input ended with {{UserText.Count(waiting, "trip")}} not yet planned. End it with {"sentAt": "{{closing}}"}.""");
        }
    }

    private static BatchReading Read(ReadOnlyMemory<byte> line)
    {
        BatchReading reading = ClockLine.Read(line) ?? BatchReader.Read(line);
        return reading is BatchRefusal refusal && line.Length > BatchLimits.MaxBytes
            ? refusal with { Message = Invariant($"The line is over the limit of {BatchLimits.MaxBytes:N0} bytes. Split the batch.") }
            : reading;
    }

    private async Task<BatchRefusal?> TryTakeAsync(BatchReading reading)
    {
        if (reading is ClockLine { SentAt: var time })
            await MoveClockAsync(time);
        if (reading is not ReadBatch { Batch: var batch } read)
            return reading as BatchRefusal;
        if ((batch.SentAt ?? clock) is not { } sentAt)
            return new BatchRefusal(batch.BatchId, BatchRejectionCodes.Invalid, "sentAt is missing, and no line has set the clock yet.");

        DateTimeOffset now = await MoveClockAsync(sentAt);
        IntakeOutcome outcome = accepted.Add(read, keptUntil: now + (read.HoldsOnlyReports ? ReportsKept : HistoryKept));
        if (outcome != IntakeOutcome.Accepted)
            return outcome == IntakeOutcome.Conflicting ? BatchRefusal.ConflictingRepeat(batch.BatchId) : null;

        // Of two versions that were sent at the same time, the one that arrived later stands. So no two arrive at once.
        lastArrival = Times.Later(now, lastArrival.AddTicks(1));
        await AdvanceToAsync(lastArrival);
        var stamp = new BatchStamp(lineNumber, batch.BatchId, batch.SentAt, lastArrival, TraceParent: null);
        await SimulationOf(batch.Network, batch.Pool).ReceiveAsync(read.ToBatch(stamp));
        return null;
    }

    /// <summary>The clock never goes back. A batch that was sent earlier arrives now, as one that was held up would.</summary>
    private async Task<DateTimeOffset> MoveClockAsync(DateTimeOffset sentAt)
    {
        if (clock is { } now && sentAt.AddMilliseconds(1) <= now)
        {
            linesBehind++;
            if (linesBehind == 1)
                warn(Invariant($"Line {lineNumber}: sentAt {UtcText.Of(sentAt)} is before the clock, so it arrives at {UtcText.Of(now)}."));
            return now;
        }

        await AdvanceToAsync(sentAt);
        if (sentAt >= forgetsAt)
        {
            forgetsAt = sentAt + ForgettingInterval;
            accepted.ForgetExpired(sentAt);
            foreach ((MemoryPool store, _) in pools.Values)
                store.ForgetBefore(sentAt - HistoryKept);
        }

        return sentAt;
    }

    /// <summary>In steps, so that the events of all pools come in order, each with the time at which its window closed.</summary>
    private async Task AdvanceToAsync(DateTimeOffset time)
    {
        while (pools.Values.Min(pool => pool.Simulation.NextClosing) is { } closing && closing <= time)
        {
            clock = closing;
            foreach ((_, PoolSimulation simulation) in pools.Values)
                await simulation.AdvanceToAsync(closing);
        }

        clock = time;
    }

    private PoolSimulation SimulationOf(string networkName, string poolName)
    {
        if (pools.TryGetValue((networkName, poolName), out (MemoryPool Store, PoolSimulation Simulation) known))
            return known.Simulation;

        var pool = new Pool(pools.Count + 1, networkName, poolName);
        var store = new MemoryPool([], changes => Publish(pool, changes));
        var simulation = new PoolSimulation(store, networkName, new OneNetwork(network), rules, PlanRunner.Solve, cancellation)
        {
            Planned = solved => Publish(pool, solved),
        };
        pools.Add((networkName, poolName), (store, simulation));
        return simulation;
    }

    private void Publish(Pool pool, PoolChanges changes)
    {
        // A solve that was cancelled returns the best plan so far, which is not the worker's answer.
        cancellation.ThrowIfCancellationRequested();
        foreach (OutboxMessage message in Events.Of(pool, changes, clock.GetValueOrDefault()))
            write(message.Body);
    }

    private void Publish(Pool pool, SolvedWindow solved)
    {
        if (solved is { Run: { } run, Input: { } input })
            write(Events.Of(pool, run.ToDocument(network, settings.Options, input.Refused), clock.GetValueOrDefault(), null).Body);
    }
}
