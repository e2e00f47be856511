using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

internal enum Fate
{
    Assigned,
    Rejected,
    Cancelled,
}

/// <summary>How a trip must end, and the batch that must have the last word on it.</summary>
internal sealed record Expectation(string Pool, Fate Fate, string BatchId)
{
    /// <summary>The late start that it has reported since that batch, if any.</summary>
    public DateTimeOffset? ReadyAt { get; init; }
}

/// <summary>
/// A seeded client. It sends trips, amendments, cancellations, reports, repeats and poison, and writes down what must come of them.
/// </summary>
internal sealed class Ledger(Sandbox sandbox, int seed, int pools)
{
    private readonly SampleLoad load = new(seed) { Spacing = TimeSpan.FromSeconds(10) };
    private readonly Random random = new(seed);
    private readonly List<TripBatch> batches = [];
    private readonly List<TripBatch> sentAsIs = [];
    private DateTimeOffset sentAt = DateTimeOffset.UtcNow.AddHours(-1);

    public Dictionary<string, Expectation> Trips { get; } = [];

    public IReadOnlyList<TripBatch> Batches => [.. batches, .. sentAsIs];

    public List<string> AmendingBatchIds { get; } = [];

    public HashSet<string> Poison { get; } = [];

    /// <summary>
    /// Sends so many new trips, mixed with the other kinds of message. It returns when the broker has confirmed them all.
    /// </summary>
    public async Task SendAsync(int trips)
    {
        for (int left = trips; left > 0;)
        {
            int count = Math.Min(left, random.Next(1, 101));
            left -= count;
            await SendNewAsync(count, random.Next(pools));
            if (random.Next(4) == 0)
                await SendChangesAsync(batches[random.Next(batches.Count)]);
            if (random.Next(8) == 0)
                await sandbox.Broker.PublishOnceRoutedAsync(batches[random.Next(batches.Count)]);
            if (random.Next(3) == 0)
                await SendReportsAsync(batches[random.Next(batches.Count)]);
            if (random.Next(16) == 0)
                await SendPoisonAsync();
        }
    }

    /// <summary>Sends one new trip to each pool, and returns their ids.</summary>
    public async Task<List<string>> SendToEachPoolAsync()
    {
        List<string> tripIds = [];
        for (int pool = 0; pool < pools; pool++)
        {
            await SendNewAsync(1, pool);
            tripIds.Add(batches[^1].Trips[0].TripId);
        }

        return tripIds;
    }

    /// <summary>Sends another client's batch, now and then twice. Its trips must be assigned, and this client never changes them.</summary>
    public async Task SendAsIsAsync(TripBatch batch)
    {
        sentAsIs.Add(batch);
        foreach (TripRequest trip in batch.Trips)
            Trips.Add(trip.TripId, new Expectation(batch.Pool, Fate.Assigned, batch.BatchId));
        await sandbox.Broker.PublishOnceRoutedAsync(batch);
        if (sentAsIs.Count % 4 == 0)
            await sandbox.Broker.PublishOnceRoutedAsync(batch);
    }

    private Task SendNewAsync(int count, int pool)
    {
        TripBatch batch = load.Batch(count, $"pool-{pool}");
        List<TripRequest> trips = [];
        foreach (TripRequest trip in batch.Trips)
        {
            bool isLost = random.Next(40) == 0;
            trips.Add(isLost ? trip with { Origin = new Location { Node = "Atlantis" } } : trip);
            Trips.Add(trip.TripId, new Expectation(batch.Pool, isLost ? Fate.Rejected : Fate.Assigned, batch.BatchId));
        }

        return SendBatchAsync(batch with { Trips = trips });
    }

    private Task SendChangesAsync(TripBatch earlier)
    {
        TripBatch batch = load.Batch(0, earlier.Pool);
        TripRequest[] chosen = [.. earlier.Trips.Where(trip => Trips[trip.TripId].Fate == Fate.Assigned && random.Next(8) == 0)];
        ILookup<bool, TripRequest> cancelled = chosen.ToLookup(_ => random.Next(2) == 0);
        foreach (TripRequest trip in cancelled[true])
            Trips[trip.TripId] = Trips[trip.TripId] with { Fate = Fate.Cancelled, BatchId = batch.BatchId };
        foreach (TripRequest trip in cancelled[false])
            Trips[trip.TripId] = Trips[trip.TripId] with { BatchId = batch.BatchId, ReadyAt = null };
        if (cancelled[false].Any())
            AmendingBatchIds.Add(batch.BatchId);

        return chosen.Length == 0 ? Task.CompletedTask : SendBatchAsync(batch with
        {
            Cancel = [.. cancelled[true].Select(trip => trip.TripId)],
            Trips = [.. cancelled[false].Select(trip => trip with { EarliestDeparture = trip.EarliestDeparture!.Value.AddMinutes(20) })],
        });
    }

    /// <summary>Late starts. One that finds its trip still in a window is refused, and the audit allows for that.</summary>
    private Task SendReportsAsync(TripBatch earlier)
    {
        List<TripReport> reports = [];
        foreach (TripRequest trip in earlier.Trips.Where(trip => Trips[trip.TripId] is { Fate: Fate.Assigned, ReadyAt: null }))
        {
            if (random.Next(8) > 0 || Trips[trip.TripId].BatchId != earlier.BatchId || AmendingBatchIds.Contains(earlier.BatchId))
                continue;
            DateTimeOffset readyAt = trip.EarliestDeparture!.Value.AddMinutes(random.Next(20, 60));
            Trips[trip.TripId] = Trips[trip.TripId] with { ReadyAt = readyAt };
            reports.Add(new TripReport { TripId = trip.TripId, Node = trip.Origin.Node, At = readyAt });
        }

        return reports.Count == 0 ? Task.CompletedTask : SendBatchAsync(load.Batch(0, earlier.Pool) with { Reports = reports });
    }

    private Task SendPoisonAsync()
    {
        string body = $"poison {Poison.Count}";
        Poison.Add(body);
        return sandbox.Broker.PublishOnceRoutedAsync(body);
    }

    private Task SendBatchAsync(TripBatch batch)
    {
        batches.Add(batch with { SentAt = sentAt += TimeSpan.FromMilliseconds(10) });
        return sandbox.Broker.PublishOnceRoutedAsync(batches[^1]);
    }
}
