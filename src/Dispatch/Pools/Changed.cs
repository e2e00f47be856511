using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Pools;

/// <summary>What differs between two revisions of a trip.</summary>
[Flags]
internal enum Changed
{
    Nothing = 0,
    Route = 1,
    Stops = 2,
    Times = 4,
    Platoons = 8,
    Share = 16,
}

internal static class Differences
{
    public static Changed Since(this Assignment now, Assignment? before)
    {
        if (before is null)
            return Changed.Nothing;

        PlannedTrip trip = now.Trip;
        PlannedTrip old = before.Trip;
        return Unless(trip.Nodes.SequenceEqual(old.Nodes) && trip.DistanceMetres == old.DistanceMetres, Changed.Route)
            | Unless(StopsOf(trip).SequenceEqual(StopsOf(old)), Changed.Stops)
            | Unless(HasSameTimes(trip, old), Changed.Times)
            | Unless(now.Platoons.Select(CompanyIn).SequenceEqual(before.Platoons.Select(CompanyIn)), Changed.Platoons)
            | Unless(trip.Share == old.Share, Changed.Share);
    }

    private static Changed Unless(bool isSame, Changed change) => isSame ? Changed.Nothing : change;

    private static IEnumerable<string> StopsOf(PlannedTrip trip) => trip.Waits.Select(wait => trip.Nodes[wait.RouteIndex]);

    private static bool HasSameTimes(PlannedTrip trip, PlannedTrip old) =>
        trip.Delays.SequenceEqual(old.Delays)
        && trip.Timeline.Select(entry => (entry.Start, entry.End)).SequenceEqual(old.Timeline.Select(entry => (entry.Start, entry.End)));

    /// <summary>Who drives where, whatever the times.</summary>
    private static string CompanyIn(Platoon platoon) => (platoon with { Start = null }).Id;
}
