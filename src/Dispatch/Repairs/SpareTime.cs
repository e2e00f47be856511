using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>
/// How much of a wait is not for the driver's sake: all of a wait for a platoon, and what a break or rest lasts beyond its lawful length.
/// </summary>
internal static class SpareTime
{
    public static TimeSpan AtStop(Assignment trip, Wait wait) => Of(wait.Duration, wait.Reason, trip.Terms);

    public static TimeSpan AtOrigin(Assignment trip)
    {
        // The driver's wait runs from the time that the trip asked for, even if no plan could let it leave so soon.
        TimeSpan driversWait = (trip.Departure - trip.Request.EarliestDeparture) ?? trip.Trip.Wait;
        TimeSpan spare = Of(driversWait, trip.Trip.WaitReason ?? WaitReason.Platoon, trip.Terms);
        return spare < trip.Trip.Wait ? spare : trip.Trip.Wait;
    }

    private static TimeSpan Of(TimeSpan wait, WaitReason reason, PlanTerms terms) =>
        reason != WaitReason.Platoon && DrivingLimits.Of(terms.DriverRules) is { } limits ? wait - limits.PartThatCounts(wait) : wait;
}
