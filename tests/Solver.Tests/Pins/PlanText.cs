using System.Globalization;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using static System.FormattableString;

namespace VppWorker.Solver.Tests.Pins;

/// <summary>A plan as lines that read well in a diff. Times are seconds after <see cref="Cases.Start"/>.</summary>
internal static class PlanText
{
    public static IEnumerable<string> Lines(Plan plan) =>
    [
        Invariant($"plan cost {plan.Cost} solo {plan.SoloCost} work {plan.WorkDone} cut-short {plan.CutShort}"),
        .. plan.Trips.Select(Line),
        .. plan.Platoons.Select(platoon => $"  platoon {Line(platoon)}"),
        .. plan.ReplacedPlatoons.Select(platoon => $"  replaced {Line(platoon)}"),
        .. plan.JoinedTrips.Select(id => $"  joined {id}"),
        .. plan.Rejected.Select(trip => $"  rejected {trip.Id} {trip.Reason}"),
    ];

    private static string Line(PlannedTrip trip)
    {
        string line = $"  trip {trip.Id} {Route(trip.Nodes)} {Time(trip.Departure)}..{Time(trip.Arrival)}"
            + Invariant($" cost {trip.Cost} share {trip.Share} solo {trip.SoloCost} in {trip.SoloDuration.TotalSeconds}")
            + Invariant($" detour {trip.DetourCost} following {trip.FollowerMetres}/{trip.DistanceMetres}");
        if (trip.TimeCost != 0 || trip.SoloTimeCost != 0)
            line += Invariant($" time {trip.TimeCost} alone {trip.SoloTimeCost}");
        foreach (Wait wait in trip.Waits)
            line += Invariant($" wait {wait.Duration.TotalSeconds}@{wait.RouteIndex} {wait.Reason}");
        if (trip.SoloNodes is not null)
            line += $" alone {Route(trip.SoloNodes)}";
        if (trip.OriginSnapMetres is not null)
            line += Invariant($" snapped {trip.OriginSnapMetres:F1} {trip.DestinationSnapMetres:F1}");
        if (trip.SkippedAtStart + trip.SkippedAtEnd > 0)
            line += Invariant($" skips {trip.SkippedAtStart:F4} {trip.SkippedAtEnd:F4}");
        return line;
    }

    private static string Line(Platoon platoon)
    {
        string members = string.Join(' ', platoon.Members.Select(member => Invariant($"{member.TripId}@{member.RouteIndex}")));
        return $"{Route(platoon.Nodes)} {Time(platoon.Start)}..{Time(platoon.End)} {members}";
    }

    private static string Route(IEnumerable<string> nodes) => string.Join('-', nodes);

    private static string? Time(DateTimeOffset? time) => (time - Cases.Start)?.TotalSeconds.ToString(CultureInfo.InvariantCulture);
}
