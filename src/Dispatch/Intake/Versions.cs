using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Dispatch.Routes;

namespace VppWorker.Dispatch.Intake;

/// <summary>Decides which of a trip's versions and cancellations stands, in whatever order they arrive.</summary>
internal static class Versions
{
    /// <summary>Takes in a window's versions, given in order of arrival. Returns those that stand, and rejects the others.</summary>
    public static async Task<Dictionary<string, TripVersion>> AdmitAsync(
        TripBook book, IReadOnlyList<TripVersion> versions, DateTimeOffset now)
    {
        await book.LoadAsync(versions.Select(version => version.TripId));
        Dictionary<string, TripVersion> standing = [];
        foreach (TripVersion version in versions)
        {
            TripState known = book[version.TripId] ?? new TripState(version.TripId, version.Batch.Order);
            book.Put(known with { Seen = true });
            if (!Outranks(version.Batch, known))
            {
                RejectOutranked(book, version, known);
                continue;
            }

            if (known.Departure <= now && !version.NotDeparted && known.Assignment?.IsAmendedUnderWayBy(version, now) != true)
            {
                book.Reject(version.Batch, Refusal.AlreadyDeparted(version.TripId, known.Departure.Value));
                continue;
            }

            if (standing.TryGetValue(version.TripId, out TripVersion? earlier))
                book.Reject(earlier.Batch, Refusal.SupersededByVersion(version.TripId, version.Batch.Order));
            standing[version.TripId] = version;
            book.Put(known with { Seen = true, Cancelled = false, Order = version.Batch.Order, Departure = known.Assignment?.Departure });
        }

        return standing;
    }

    /// <summary>
    /// Cancels at once, whether a trip is published, waits in a window, is being solved or has yet to arrive. One whose feed has shown it
    /// on the road keeps what it drove. Of any other, what it was to drive by now stays with its partners, unless it never left.
    /// </summary>
    public static async Task CancelAsync(TripBook book, Rescheduling rescheduling, Batch cancelling, DateTimeOffset now)
    {
        (BatchStamp batch, string[] tripIds) = (cancelling.Stamp, [.. cancelling.Cancellations]);
        DateTimeOffset drivenUntil = cancelling.NotDeparted ? DateTimeOffset.MinValue : now;
        await book.LoadAsync(tripIds);
        ILookup<string, BatchStamp> waiting = await book.FindWaitingAsync(tripIds);
        List<TripState> cancelled = [];
        foreach (string tripId in tripIds)
        {
            TripState known = book[tripId] ?? new TripState(tripId, batch.Order);
            TripState after = known with
            {
                Cancelled = true,
                Order = new VersionOrder(
                    Times.Later(known.Order.SentAt, batch.Order.SentAt), Times.Later(known.Order.ReceivedAt, batch.ReceivedAt)),
                Seen = known.Seen || waiting[tripId].Any(version => version.ReceivedAt <= batch.ReceivedAt),
                Departure = known.Departure <= drivenUntil ? known.Departure : null,
            };
            VersionOrder? laterVersion = !known.Cancelled && known.Order.SentAt > batch.Order.SentAt
                ? known.Order
                : waiting[tripId].FirstOrDefault(version => Outranks(version, after))?.Order;
            if (laterVersion is { } winner)
                book.Reject(batch, Refusal.SupersededByVersion(tripId, winner));
            else
                cancelled.Add(after);
        }

        IEnumerable<string> cancelledIds = cancelled.Select(trip => trip.TripId);
        HashSet<string> driven = await new EarlyEnds(book, rescheduling, now).EndAsync(cancelling.NotDeparted ? [] : cancelledIds);
        await rescheduling.Repair.WithdrawAsync(cancelledIds.Except(driven), drivenUntil);
        foreach (TripState trip in cancelled)
        {
            if (driven.Contains(trip.TripId))
                book.Put(trip with { Assignment = book.AssignmentOf(trip.TripId)! with { Batch = batch, IsCancelled = true } });
            else
                book.PutCancelled(trip, batch);
        }
    }

    /// <summary>
    /// A cancellation wins a tie. One that has overtaken its trip also wins when the trip gives no <c>sentAt</c>, since its time of
    /// arrival then says nothing.
    /// </summary>
    private static bool Outranks(BatchStamp version, TripState known)
    {
        if (!known.Cancelled)
            return !known.Order.IsAfter(version.Order);

        DateTimeOffset? sentAt = known.Seen ? version.Order.SentAt : version.SentAt;
        return sentAt > known.Order.SentAt;
    }

    /// <summary>A version that was received before its cancellation has had its answer in that cancellation's event.</summary>
    private static void RejectOutranked(TripBook book, TripVersion version, TripState known)
    {
        if (!known.Cancelled)
            book.Reject(version.Batch, Refusal.SupersededByVersion(version.TripId, known.Order));
        else if (known.Order.ReceivedAt < version.Batch.ReceivedAt)
            book.Reject(version.Batch, Refusal.SupersededByCancellation(version.TripId, known.Order));
    }
}
