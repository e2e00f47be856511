using System.Diagnostics;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence;
using VppWorker.Persistence.Windows;

namespace VppWorker.Worker.Intake;

/// <summary>
/// The short way for the usual batch: new trips for a window that is open and has room. Batches of any pools that arrive during one
/// commit share the next. One that turns out to need more is left untouched, for <see cref="PoolIntake"/>.
/// </summary>
internal sealed class AppendQueue(Database database, TimeProvider clock)
{
    private readonly List<Waiter> waiting = [];
    private bool isDraining;

    /// <summary>True once the batch is committed. It never throws.</summary>
    public Task<bool> TryStoreAsync(IncomingBatch incoming, CancellationToken cancellation)
    {
        Batch batch = incoming.Batch;
        if (batch.Trips.Count == 0 || batch.Cancellations.Count > 0 || batch.Reports.Count > 0 || batch.Unreadable.Count > 0)
            return Task.FromResult(false);

        int urgent = incoming.Urgency.TripIds.Count;
        if (batch.Replan is not null || (urgent > 0 && urgent < batch.Trips.Count))
            return Task.FromResult(false);

        var addition = new WindowAddition(batch.Network, incoming.Pool, incoming.Stored, batch.TripIds(), incoming.Urgency.CloseBy)
        {
            IsUrgent = urgent > 0,
        };
        var waiter = new Waiter(addition, cancellation);
        bool wasIdle;
        lock (waiting)
        {
            waiting.Add(waiter);
            wasIdle = !isDraining;
            isDraining = true;
        }

        if (wasIdle)
            _ = DrainAsync();
        return waiter.Stored.Task;
    }

    private async Task DrainAsync()
    {
        while (TakeGroup() is [var first, ..] group)
        {
            try
            {
                Activity.Current = first.Span;
                bool[] stored = await database.TryAppendAsync(group.Select(waiter => waiter.Addition), clock.Now(), first.Cancellation);
                foreach ((Waiter waiter, bool isStored) in group.Zip(stored))
                    waiter.Stored.SetResult(isStored);
            }
            catch (Exception)
            {
                // The long way meets the same outage or finds the batch at fault, and reports it. It also knows a batch that did commit.
                Array.ForEach(group, waiter => waiter.Stored.SetResult(false));
            }
        }
    }

    private Waiter[] TakeGroup()
    {
        lock (waiting)
        {
            Waiter[] group = [.. waiting];
            waiting.Clear();
            isDraining = group.Length > 0;
            return group;
        }
    }

    private sealed record Waiter(WindowAddition Addition, CancellationToken Cancellation)
    {
        public Activity? Span { get; } = Activity.Current;

        public TaskCompletionSource<bool> Stored { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
