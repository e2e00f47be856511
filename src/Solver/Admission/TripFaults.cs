using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>Finds what is missing from a trip or contradicts itself, whatever the network.</summary>
internal static class TripFaults
{
    public static TripRefusal? Of(Trip trip, PlanningProblem problem)
    {
        if (string.IsNullOrEmpty(trip.Id))
            return Invalid($"tripId is empty.", "Give each trip its own id.");
        if (trip.Driver is { } driver && OfDriver(driver) is { } fault)
            return fault;
        if (trip.Loading.TotalDays is < 0 or > 7)
            return Invalid($"loadingSeconds: {trip.Loading.TotalSeconds} is not between 0 and a week.", "Check its unit.");
        if (trip.Unloading.TotalDays is < 0 or > 7)
            return Invalid($"unloadingSeconds: {trip.Unloading.TotalSeconds} is not between 0 and a week.", "Check its unit.");
        if (trip.Allowances is { } allowances && OfAllowances(allowances) is { } outOfRange)
            return outOfRange;
        if (problem.Options.RouteOnly)
            return null;
        if (trip.EarliestDeparture is null && problem.NotBefore is null)
            return Invalid($"earliestDeparture is missing.", "Give every trip a time, or plan routes only.");
        if (trip.Replanning is { MayBeLate: true } or { UnderWay: not null })
            return null;
        if (trip is not { EarliestDeparture: { } earliest, LatestArrival: { } latest } || latest >= earliest)
            return null;

        string from = TripRefusal.Time(earliest.ToUnixTimeMilliseconds());
        string until = TripRefusal.Time(latest.ToUnixTimeMilliseconds());
        return Invalid($"latestArrival: {until} is before earliestDeparture {from}.", "Check whether the two are swapped.");
    }

    public static TripRefusal? OfDriver(DriverState driver)
    {
        (string Field, double Seconds)[] counts =
        [
            ("drivenSinceBreakSeconds", driver.DrivenSinceBreak.TotalSeconds),
            ("drivenSinceRestSeconds", driver.DrivenSinceRest.TotalSeconds),
            ("onDutySeconds", driver.OnDuty.TotalSeconds),
        ];
        foreach ((string field, double seconds) in counts)
        {
            if (seconds < 0)
                return Invalid($"driver.{field}: {seconds} is negative.", "Give 0 or more.");
        }

        foreach (((string partField, double part), (string field, double whole)) in counts.Zip(counts[1..]))
        {
            if (whole < part)
                return Invalid($"driver.{field}: {whole} is less than {partField}, {part}.", "It includes that time, so check both.");
        }

        return null;
    }

    private static TripRefusal? OfAllowances(DriverAllowances left) => left switch
    {
        { ExtendedDaysLeft: < 0 or > DriverAllowances.MostExtendedDays } =>
            Invalid($"driver.extendedDaysLeft: {left.ExtendedDaysLeft} is more or less than a week has.", "Give 0, 1 or 2."),
        { ReducedRestsLeft: < 0 or > DriverAllowances.MostReducedRests } =>
            Invalid($"driver.reducedRestsLeft: {left.ReducedRestsLeft} is more or less than a week has.", "Give 0 to 3."),
        { DrivingLeftThisWeek.TotalSeconds: < 0 and var seconds } =>
            Invalid($"driver.drivingLeftThisWeekSeconds: {seconds} is negative.", "Give 0 or more."),
        _ => null,
    };

    private static TripRefusal Invalid(FormattableString cause, string fix) => new(RejectionReason.Invalid, cause, fix);
}
