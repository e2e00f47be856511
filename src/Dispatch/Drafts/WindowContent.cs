using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Drafts;

/// <summary>The trips that a window holds, in order of arrival.</summary>
internal sealed class WindowContent
{
    /// <summary>Bounds the size of a plan whose batches hold little but unreadable trips.</summary>
    private const int MostUnreadable = 50_000;

    public WindowTask Task { get; init; } = WindowTask.Bookings;

    public List<TripVersion> Versions { get; } = [];

    /// <summary>What intake rejected of the window's batches. The plan lists it too, so that it accounts for every trip.</summary>
    public List<Refusal> Unreadable { get; } = [];

    /// <summary>Adds those of a batch's trips that went into this window.</summary>
    public void Add(Batch batch, string[] tripIds)
    {
        HashSet<string> held = [.. tripIds];
        foreach (Booking booking in batch.Trips.Where(booking => held.Contains(booking.Trip.Id)))
            Versions.Add(new TripVersion(batch.Stamp, booking.Trip, booking.NotDeparted));

        // Of the windows that a large batch fills, only the one with its first trip lists the unreadable ones.
        if (held.Count > 0 && held.Contains(batch.Trips[0].Trip.Id))
            Unreadable.AddRange(batch.Unreadable.Take(MostUnreadable - Unreadable.Count));
    }
}
