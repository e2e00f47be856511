using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Reviews;

/// <summary>
/// Has each booking planned again shortly before it may leave, with all the trips that it could meet. Those then count as reviewed too,
/// so that a pool is reviewed a few times a day rather than for every trip.
/// </summary>
internal static class ReviewsAhead
{
    /// <summary>A review looks no further than this past a trip's arrival, however late its deadline.</summary>
    private static readonly TimeSpan MostSlack = TimeSpan.FromHours(12);

    /// <summary>When a trip that has just been booked is due; null if there is no such setting, or no time.</summary>
    public static DateTimeOffset? TimeFor(PlannedTrip trip, DispatchRules rules, DateTimeOffset now)
    {
        DateTimeOffset departure = trip.Departure.GetValueOrDefault();
        TimeSpan timeLeft = departure - rules.MovableAfter(now);
        if (rules.ReplanAhead <= TimeSpan.Zero || timeLeft <= TimeSpan.FromSeconds(2 * rules.Window.MaxSeconds))
            return null;

        // A review that came at once would see nothing that the trip's own window did not, and one would follow each late booking.
        TimeSpan pause = TimeSpan.FromTicks(Math.Min(rules.ReplanAhead.Ticks / 4, timeLeft.Ticks / 2));
        return Times.Later(departure - trip.Wait - rules.Notice - rules.ReplanAhead, now + pause);
    }

    /// <summary>Asks for one review of all that is due, if anything is, and notes which trips that covers.</summary>
    public static async Task<PoolChanges> StartDueAsync(TripBook book, DateTimeOffset now)
    {
        List<TripState> due = await book.LoadDueForReviewAsync(now);
        foreach (TripState trip in due)
            book.Put(trip with { ReviewAt = null });
        List<Assignment> waiting = [.. due.Select(trip => trip.Assignment).OfType<Assignment>().Where(trip => trip.Departure > now)];
        if (waiting.Count == 0)
            return book.Close();

        DateTimeOffset horizon = waiting.Max(trip => Times.Earlier(trip.Request.LatestArrival ?? trip.Arrival, trip.Arrival + MostSlack));
        foreach (TripState trip in (await book.LoadDueForReviewAsync(horizon)).Where(trip => trip.Departure < horizon))
            book.Put(trip with { ReviewAt = null });

        // The trips of one plan have been planned together already.
        PoolChanges changes = book.Close();
        List<Assignment> around = await book.Store.FindPublishedAsync(now, horizon, []);
        if (around.Exists(trip => trip.PlanId != waiting[0].PlanId))
            changes.NextTasks.Add(WindowTask.Review(new DepartureRange(To: horizon)));
        return changes;
    }
}
