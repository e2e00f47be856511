using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Windows;

/// <summary>Puts trips into a pool's open window, and closes it when it is full or due.</summary>
internal sealed class WindowFiller(Window? open, WindowLimits limits)
{
    public Window? Open { get; private set; } = open;

    /// <summary>In the order in which they are to be planned.</summary>
    public List<Window> Closed { get; } = [];

    public List<WindowEntry> Entries { get; } = [];

    /// <summary>A batch that does not fit is split by departure, so that trips which could meet stay together.</summary>
    /// <param name="batch">The trips to add.</param>
    /// <param name="closeBy">The latest that a window with these trips may close.</param>
    /// <param name="now">The time.</param>
    public void Add(Batch batch, DateTimeOffset closeBy, DateTimeOffset now)
    {
        CloseIfDue(now);
        bool fits = batch.Trips.Count <= (Open?.Room ?? limits.MaxTrips);
        string[] tripIds = fits
            ? batch.TripIds()
            : [.. batch.Trips.OrderBy(booking => booking.Trip.EarliestDeparture).Select(booking => booking.Trip.Id)];

        int placed = 0;
        while (placed < tripIds.Length)
        {
            Window window = Open ?? Window.Open(limits, now);
            int count = Math.Min(tripIds.Length - placed, window.Room);
            Entries.Add(new WindowEntry(window.Id, batch.Stamp, tripIds[placed..(placed + count)]));
            placed += count;
            Open = window with
            {
                TripCount = window.TripCount + count,
                ClosesAt = Times.Earlier(window.ClosesAt, Times.Later(closeBy, now)),
            };
            if (Open.Room == 0)
                Close(Open, now);
        }
    }

    public void CloseIfDue(DateTimeOffset now)
    {
        if (Open is not null && Open.ClosesAt <= now)
            Close(Open, now);
    }

    private void Close(Window window, DateTimeOffset now)
    {
        Closed.Add(window with { ClosedAt = now });
        Open = null;
    }
}
