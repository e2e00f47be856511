using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>Tells the part of a wait that is for the driver's hours from the part that is for other vehicles.</summary>
internal static class SpareWaits
{
    /// <summary>All of a wait for a platoon, and what a break or a rest lasts beyond its lawful length.</summary>
    public static TimeSpan SpareOf(TimeSpan wait, WaitReason reason, Driver? driver) =>
        reason == WaitReason.Platoon || driver is null ? wait : wait - driver.Limits.PartThatCounts(wait);

    /// <summary>
    /// Cuts the waits that no platoon follows to what the driver needs. That touches no other trip, so it can be done even for a vehicle
    /// that is on its way. Returns the very same schedule if there is nothing to cut.
    /// </summary>
    /// <param name="schedule">A schedule whose waits have their reasons.</param>
    /// <param name="aloneFrom">The index of the route at which the trip's last platoon ends.</param>
    /// <param name="driver">Null without driver rules.</param>
    /// <param name="notBefore">No wait is cut so that it ends before this.</param>
    public static Schedule CutLast(Schedule schedule, int aloneFrom, Driver? driver, DateTimeOffset notBefore)
    {
        DateTimeOffset firstEnd = DateTimeOffset.FromUnixTimeMilliseconds(Units.CeilingMilliseconds(notBefore));
        List<Wait> waits = [];
        TimeSpan saved = TimeSpan.Zero;
        foreach (Wait wait in schedule.Waits)
        {
            DateTimeOffset start = schedule.ReachesNode(wait.RouteIndex) - saved;
            DateTimeOffset end = start + wait.Duration;
            if (wait.RouteIndex >= aloneFrom && end > firstEnd)
            {
                DateTimeOffset needed = end - SpareOf(wait.Duration, wait.Reason, driver);
                end = needed > firstEnd ? needed : firstEnd;
            }

            saved += wait.Duration - (end - start);
            if (end > start)
                waits.Add(wait with { Duration = end - start, Start = start, End = end });
        }

        // A wait that is under way can be cut only in part, and may then neither count as a rest nor fit into the shift.
        Schedule cut = schedule with { Waits = waits };
        return saved == TimeSpan.Zero || driver?.MayDrive(cut) == false ? schedule : cut;
    }

    /// <summary>The index of a trip's route at which the last of its platoons ends; 0 if it has none.</summary>
    public static int AloneFrom(string tripId, IReadOnlyList<Platoon> platoons) =>
        platoons.Count == 0 ? 0 : platoons[^1].EdgesOn(tripId).End.Value;
}
