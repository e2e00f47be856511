using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Windows;

/// <summary>Puts trips into a pool's open window, and closes it when it is full or due.</summary>
internal sealed class WindowFiller(Window? open, WindowLimits limits)
{
    public Window? Open { get; private set; } = open;

    /// <summary>In the order in which they are to be planned.</summary>
    public List<Window> Closed { get; } = [];

    public List<WindowEntry> Entries { get; } = [];

    /// <summary>
    /// Urgent trips share a window with others only while it is small. A request to replan follows all that came before it.
    /// </summary>
    public void Add(Batch batch, Urgency urgency, DateTimeOffset now)
    {
        CloseIfDue(now);
        ILookup<bool, Booking> byUrgency = SplitByUrgency(batch, urgency);
        List<Booking> urgent = [.. byUrgency[true]];
        List<Booking> others = [.. byUrgency[false]];
        bool isSmall = (Open?.TripCount ?? 0) + batch.Trips.Count <= Urgency.FewTrips;
        bool isAllUrgent = others.Count == 0 && Open is null or { IsUrgent: true };
        bool isNoneUrgent = urgent.Count == 0 && Open is null or { IsUrgent: false };
        if (isSmall || isAllUrgent || isNoneUrgent || batch.Trips.Count == 0)
        {
            Fill(batch.Stamp, batch.Trips, isUrgent: urgent.Count > 0, urgency.CloseBy, now);
        }
        else
        {
            // A pool has one open window. It is left to the bulk, and the urgent trips go at once.
            Window? bulk = Open is { IsUrgent: false } ? Open : null;
            if (bulk is not null)
                Open = null;
            Fill(batch.Stamp, urgent, isUrgent: true, closeBy: now, now);
            if (Open is not null)
                Close(Open, now);
            Open = bulk;
            Fill(batch.Stamp, others, isUrgent: false, urgent.Count == 0 ? urgency.CloseBy : DateTimeOffset.MaxValue, now);
        }

        if (batch.Replan is { } range)
            AddReview(batch.Stamp, range, now);
    }

    public void CloseIfDue(DateTimeOffset now)
    {
        if (Open is not null && Open.ClosesAt <= now)
            Close(Open, now);
    }

    /// <summary>A vehicle's legs stay together.</summary>
    private static ILookup<bool, Booking> SplitByUrgency(Batch batch, Urgency urgency)
    {
        IEnumerable<Booking> pressed = batch.Trips.Where(booking => urgency.TripIds.Contains(booking.Trip.Id));
        HashSet<string?> vehicles = [.. pressed.Select(booking => booking.Trip.VehicleId).OfType<string>()];
        return batch.Trips.ToLookup(booking => urgency.TripIds.Contains(booking.Trip.Id) || vehicles.Contains(booking.Trip.VehicleId));
    }

    /// <summary>Trips that do not fit are split by departure, so that those which could meet stay together.</summary>
    private void Fill(BatchStamp batch, IReadOnlyList<Booking> trips, bool isUrgent, DateTimeOffset closeBy, DateTimeOffset now)
    {
        bool fits = trips.Count <= (Open?.Room ?? limits.MaxTrips);
        IEnumerable<Booking> inOrder = fits ? trips : trips.OrderBy(booking => booking.Trip.EarliestDeparture);
        string[] tripIds = [.. inOrder.Select(booking => booking.Trip.Id)];

        int placed = 0;
        while (placed < tripIds.Length)
        {
            Window window = Open ?? Window.Open(limits, now);
            int count = Math.Min(tripIds.Length - placed, window.Room);
            Entries.Add(new WindowEntry(window.Id, batch, tripIds[placed..(placed + count)]));
            placed += count;
            Open = window with
            {
                Task = isUrgent ? WindowTask.Urgent : window.Task,
                TripCount = window.TripCount + count,
                ClosesAt = Times.Earlier(window.ClosesAt, Times.Later(closeBy, now)),
            };
            if (Open.Room == 0)
                Close(Open, now);
        }
    }

    private void AddReview(BatchStamp batch, DepartureRange range, DateTimeOffset now)
    {
        if (Open is not null)
            Close(Open, now);

        var review = Window.For(WindowTask.Review(range), limits, now);
        Closed.Add(review);
        Entries.Add(new WindowEntry(review.Id, batch, TripIds: []));
    }

    private void Close(Window window, DateTimeOffset now)
    {
        Closed.Add(window with { ClosedAt = now });
        Open = null;
    }
}
