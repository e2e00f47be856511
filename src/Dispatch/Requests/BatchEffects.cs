using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Reports;

namespace VppWorker.Dispatch.Requests;

/// <summary>What a batch does as soon as it is taken in. Its trips only wait in a window, and cost no row each until then.</summary>
internal static class BatchEffects
{
    /// <summary>Rejects what could not be read, and applies the reports and then the cancellations.</summary>
    public static async Task ApplyAsync(TripBook book, Batch batch, DispatchRules rules, DateTimeOffset now)
    {
        await RejectAsync(book, batch.Stamp, batch.Unreadable);
        await new ReportEffects(book, rules, now).ApplyAsync(batch.Stamp, batch.Reports);
        if (batch.Cancellations.Count == 0)
            return;

        var repair = new Repair(book, now, rules.MovableAfter(now));
        await Versions.CancelAsync(book, repair, batch.Stamp, [.. batch.Cancellations], batch.NotDeparted ? DateTimeOffset.MinValue : now);
        await repair.FinishAsync();
    }

    /// <summary>Rejects all of a batch whose network has not been imported.</summary>
    public static Task RejectForNetworkAsync(TripBook book, Batch batch)
    {
        IEnumerable<Refusal> refusals = batch.TripIds()
            .Union(batch.Cancellations)
            .Union(batch.Reports.Select(report => report.TripId))
            .Union(batch.Replan is null ? [] : ["replan"])
            .Select(tripId => Refusal.UnknownNetwork(tripId, batch.Network));
        return RejectAsync(book, batch.Stamp, [.. refusals, .. batch.Unreadable]);
    }

    private static async Task RejectAsync(TripBook book, BatchStamp stamp, IReadOnlyList<Refusal> refusals)
    {
        await book.LoadAsync(refusals.Select(refusal => refusal.TripId));
        foreach (Refusal refusal in refusals)
            book.Reject(stamp, refusal);
    }
}
