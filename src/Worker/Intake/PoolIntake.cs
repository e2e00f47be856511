using VppWorker.Dispatch;
using VppWorker.Dispatch.Intake;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;
using VppWorker.Formats.Batches;
using VppWorker.Persistence;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Intake;

/// <summary>A batch that has been read and is yet to be stored.</summary>
/// <param name="Read">The message.</param>
/// <param name="Batch">What it asks for.</param>
/// <param name="Body">The message as it was received.</param>
/// <param name="Urgency">What its own times ask of its window.</param>
internal sealed record IncomingBatch(ReadBatch Read, Batch Batch, byte[] Body, Urgency Urgency)
{
    public string Pool => Read.Batch.Pool;

    public StoredBatch Stored => new(Batch.Stamp, Body)
    {
        Reports = Read.HoldsOnlyReports ? StoredReports.Only : Read.HoldsReports ? StoredReports.Some : null,
    };
}

internal enum IntakeOutcome
{
    Accepted,
    Repeated,

    /// <summary>Its id belongs to a batch with other content.</summary>
    Conflicting,
}

/// <summary>Takes batches of one pool into the database, in one transaction.</summary>
internal sealed class PoolIntake(
    PoolStore pools, INetworkSource networks, PoolWriter writer, WindowCloser closer, DispatchRules rules, TimeProvider clock)
{
    /// <summary>Only the first batch may hold cancellations, since they look for their trips among the windows that are stored.</summary>
    public async Task<IntakeOutcome[]> StoreAsync(IReadOnlyList<IncomingBatch> batches, CancellationToken cancellation)
    {
        await using PoolTransaction pool = await pools.LockAsync(batches[0].Batch.Network, batches[0].Pool, cancellation);
        Dictionary<string, long> newRows = await pool.AddBatchesAsync([.. batches.Select(incoming => incoming.Stored)]);
        List<IncomingBatch> accepted = [];
        var outcomes = new IntakeOutcome[batches.Count];
        foreach ((int i, IncomingBatch incoming) in batches.Index())
        {
            // Of two batches with one id, the first takes the row.
            BatchStamp stamp = incoming.Batch.Stamp;
            if (newRows.Remove(stamp.BatchId, out long row))
            {
                accepted.Add(incoming with { Batch = incoming.Batch with { Stamp = stamp with { Id = row } } });
                outcomes[i] = IntakeOutcome.Accepted;
            }
            else
            {
                outcomes[i] = await IsRepeatAsync(pool, incoming) ? IntakeOutcome.Repeated : IntakeOutcome.Conflicting;
            }
        }

        if (accepted.Count > 0)
            await ApplyAsync(pool, accepted);
        return outcomes;
    }

    private static async Task<bool> IsRepeatAsync(PoolTransaction pool, IncomingBatch incoming)
    {
        StoredBatch first = await pool.FindBatchAsync(incoming.Batch.Stamp.BatchId);

        // Once its reports are deleted, only the rest can be compared.
        byte[] again = first.Reports == StoredReports.Deleted ? BatchReader.WithoutReports(incoming.Body) : incoming.Body;
        return first.Body.AsSpan().SequenceEqual(again)
            || (BatchReader.Read(first.Body) is ReadBatch read && read.HasSameContentAs((ReadBatch)BatchReader.Read(again)));
    }

    private async Task ApplyAsync(PoolTransaction pool, List<IncomingBatch> accepted)
    {
        var book = new TripBook(pool, networks, pool.Cancellation);
        bool hasNetwork = await pool.HasNetworkAsync();
        Window? wasOpen = await pool.FindOpenWindowAsync();
        var windows = new WindowFiller(wasOpen, rules.Window);
        string[] tripIds = [.. accepted.SelectMany(incoming => incoming.Batch.TripIds())];
        Dictionary<string, DateTimeOffset> amended = await new EarlyClose(rules).FindAmendedAsync(pool, tripIds, clock.Now());
        DateTimeOffset now = clock.Now();
        foreach (IncomingBatch incoming in accepted)
        {
            if (!hasNetwork)
            {
                await BatchEffects.RejectForNetworkAsync(book, incoming.Batch);
                continue;
            }

            await BatchEffects.ApplyAsync(book, incoming.Batch, rules, now);
            windows.Add(incoming.Batch, incoming.Urgency.And(EarlyClose.ForAmendments(incoming.Batch, amended)), now);
        }

        windows.CloseIfDue(now);
        List<Window> changed = [.. windows.Closed];
        if (windows.Open is not null && windows.Open != wasOpen)
            changed.Add(windows.Open);
        await pool.SaveWindowsAsync(changed, windows.Entries);
        await writer.CommitAsync(pool, book.Close(), now, windowsMoved: windows.Closed.Count > 0);
        if (windows.Open is not null && windows.Open.ClosesAt != wasOpen?.ClosesAt)
            closer.Wake();
    }
}
