using VppWorker.Dispatch.Pools;

namespace VppWorker.Dispatch.Reports;

/// <summary>The trips that are off their plans and yet to be planned around. Until then the book has them as they were.</summary>
internal sealed class OffPlanTrips(TripBook book, double timeMargin)
{
    private readonly Dictionary<string, Deviation> byTrip = [];

    public bool IsEmpty => byTrip.Count == 0;

    public Deviation? Find(string tripId) => byTrip.GetValueOrDefault(tripId);

    public void Put(Deviation deviation) => byTrip[deviation.Trip.TripId] = deviation;

    /// <summary>Notes that a trip cannot leave before a time.</summary>
    public void Hold(Assignment trip, DateTimeOffset readyAt)
    {
        Assignment held = Deviations.Held(trip, book.ScheduleOf(trip), Times.UpToMillisecond(readyAt), timeMargin);
        Put(new Deviation(held, FixedUntil: 0));
    }

    /// <summary>In order of id. None is left.</summary>
    public List<Deviation> TakeAll()
    {
        List<Deviation> all = [.. byTrip.Values.OrderBy(deviation => deviation.Trip.TripId, StringComparer.Ordinal)];
        byTrip.Clear();
        return all;
    }
}

/// <summary>A trip with what it has reported, and the index of its route up to which that fixes its times.</summary>
internal sealed record Deviation(Assignment Trip, int FixedUntil);
