using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>
/// Waits that no platoon follows serve only the driver's hours. Cutting them to that length touches no other trip, so it can be done
/// for a vehicle that is already on its way.
/// </summary>
internal static class LastWaits
{
    /// <summary>The trip with those waits cut, but none so that it would end before <paramref name="notBefore"/>.</summary>
    public static PlannedTrip Shortened(Assignment trip, Schedule schedule, DateTimeOffset notBefore)
    {
        int aloneFrom = trip.Platoons.Count == 0 ? 0 : trip.Platoons[^1].EdgesOn(trip.TripId).End.Value;
        List<Wait> waits = [];
        TimeSpan saved = TimeSpan.Zero;
        foreach (Wait wait in trip.Trip.Waits)
        {
            DateTimeOffset start = schedule.ReachesNode(wait.RouteIndex) - saved;
            DateTimeOffset end = start + wait.Duration;
            if (wait.RouteIndex >= aloneFrom && end > notBefore)
                end = Times.Later(end - SpareTime.AtStop(trip, wait), Times.NextMillisecond(notBefore));

            saved += wait.Duration - (end - start);
            if (end > start)
                waits.Add(wait with { Duration = end - start, Start = start, End = end });
        }

        // A wait that is under way can be cut only in part, and may then neither count as a rest nor fit into the shift.
        Schedule shortened = schedule with { Waits = waits };
        if (saved == TimeSpan.Zero || trip.Driver?.MayDrive(shortened) == false)
            return trip.Trip;

        Cost timeCost = Cost.FromFigure(trip.Trip.TimeCost) - trip.Terms.ToCostModel().TimeOnTheWay(saved);
        return trip.Trip with { Waits = waits, Arrival = shortened.Arrival, TimeCost = timeCost.Figure };
    }
}
