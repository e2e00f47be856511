using System.Diagnostics;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Intake;

/// <summary>
/// Lines batches up by pool. They would otherwise queue for the pool's lock in the database, a connection and a commit each;
/// here, those that arrive during one transaction share the next.
/// </summary>
internal sealed class IntakeQueues(PoolIntake intake, AppendQueue appends) : IDisposable
{
    /// <summary>A transaction may need a second connection to load a network, so intake must not take them all.</summary>
    private const int MostTransactions = 8;

    /// <summary>From so many batches on, their own transaction costs less than a statement each in the <see cref="AppendQueue"/>.</summary>
    private const int WorthATransaction = 8;

    private readonly Dictionary<(string Network, string Pool), List<Waiter>> queues = [];
    private readonly SemaphoreSlim transactions = new(MostTransactions);

    /// <summary>Ends when the batch is committed.</summary>
    public Task<IntakeOutcome> StoreAsync(IncomingBatch incoming, CancellationToken cancellation)
    {
        (string, string) key = (incoming.Batch.Network, incoming.Pool);
        var waiter = new Waiter(incoming, cancellation);
        bool isNew;
        lock (queues)
        {
            isNew = queues.TryAdd(key, []);
            queues[key].Add(waiter);
        }

        if (isNew)
            _ = DrainAsync(key);
        return waiter.Outcome.Task;
    }

    public void Dispose() => transactions.Dispose();

    private async Task DrainAsync((string, string) key)
    {
        while (TakeGroup(key) is { } group)
        {
            // No batch may overtake a request to replan, or a cancellation, which can only be a group's first.
            bool isPlain = group[0].Incoming.Batch.Cancellations.Count == 0
                && group.TrueForAll(waiter => waiter.Incoming.Batch.Replan is null);
            if (group.Count < WorthATransaction && isPlain)
                group = await TryAppendAsync(group);
            if (group.Count > 0)
                await StoreGroupAsync(group);
        }
    }

    /// <summary>Returns those that are still to be stored.</summary>
    private async Task<List<Waiter>> TryAppendAsync(List<Waiter> group)
    {
        Activity.Current = group[0].Span;
        bool[] stored = await Task.WhenAll(group.Select(waiter => appends.TryStoreAsync(waiter.Incoming, waiter.Cancellation)));
        foreach ((Waiter waiter, _) in group.Zip(stored).Where(each => each.Second))
            waiter.Outcome.SetResult(IntakeOutcome.Accepted);
        return [.. group.Where((_, i) => !stored[i])];
    }

    private List<Waiter>? TakeGroup((string, string) key)
    {
        lock (queues)
        {
            List<Waiter> queue = queues[key];
            if (queue.Count == 0)
            {
                queues.Remove(key);
                return null;
            }

            queue.Sort((a, b) => a.Incoming.Batch.Stamp.ReceivedAt.CompareTo(b.Incoming.Batch.Stamp.ReceivedAt));
            List<Waiter> group = [queue[0], .. queue.Skip(1).TakeWhile(waiter => waiter.Incoming.Batch.Cancellations.Count == 0)];
            queue.RemoveRange(0, group.Count);
            return group;
        }
    }

    private async Task StoreGroupAsync(List<Waiter> group)
    {
        try
        {
            foreach ((Waiter waiter, IntakeOutcome outcome) in group.Zip(await StoreInTurnAsync(group)))
                waiter.Outcome.SetResult(outcome);
        }
        catch (Exception error) when (group.Count == 1 || Outage.Explains(error))
        {
            group.ForEach(waiter => waiter.Outcome.SetException(error));
        }
        catch (Exception)
        {
            // One batch may be at fault, and it must not take the others with it.
            foreach (Waiter waiter in group)
                await StoreGroupAsync([waiter]);
        }
    }

    private async Task<IntakeOutcome[]> StoreInTurnAsync(List<Waiter> group)
    {
        Waiter first = group[0];
        Activity.Current = first.Span;
        await transactions.WaitAsync(first.Cancellation);
        try
        {
            return await intake.StoreAsync(group.ConvertAll(waiter => waiter.Incoming), first.Cancellation);
        }
        finally
        {
            transactions.Release();
        }
    }

    private sealed record Waiter(IncomingBatch Incoming, CancellationToken Cancellation)
    {
        /// <summary>A shared transaction's database spans go to the trace of its first batch.</summary>
        public Activity? Span { get; } = Activity.Current;

        public TaskCompletionSource<IntakeOutcome> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
