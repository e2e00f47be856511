using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Reports;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;

namespace VppWorker.Dispatch.Intake;

/// <summary>What a batch does as soon as it is taken in. Its trips only wait in a window, and cost no row each until then.</summary>
internal static class BatchEffects
{
    /// <summary>Rejects what could not be read, and applies the reports and then the cancellations.</summary>
    public static async Task ApplyAsync(TripBook book, Batch batch, DispatchRules rules, DateTimeOffset now)
    {
        await RejectAsync(book, batch.Stamp, batch.Unreadable);
        var rescheduling = new Rescheduling(book, rules, now);
        await new ReportEffects(book, rescheduling, rules, now).TakeAsync(batch.Stamp, batch.Reports);
        await rescheduling.FinishAsync();
        if (batch.Cancellations.Count == 0)
            return;

        await Versions.CancelAsync(book, rescheduling, batch, now);
        await rescheduling.FinishAsync();
    }

    /// <summary>Rejects all of a batch whose network has not been imported.</summary>
    public static Task RejectForNetworkAsync(TripBook book, Batch batch)
    {
        IEnumerable<Refusal> refusals = batch.TripIds()
            .Union(batch.Cancellations)
            .Union(batch.Reports.Select(report => report.Name))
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
