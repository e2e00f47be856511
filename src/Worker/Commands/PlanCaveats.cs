using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;

namespace VppWorker.Worker.Commands;

/// <summary>Where a plan asks what no fleet would do, since an option was left out. Each caveat is one line that names the flag.</summary>
internal static class PlanCaveats
{
    // The EU's limit is the yardstick, whatever the country.
    private const double LongStretchSeconds = 4.5 * 3600;
    private const double BreakSeconds = 45 * 60;

    /// <summary>Closing up and parting again take about this long.</summary>
    private const double ShortRunSeconds = 60;

    public static IEnumerable<string> Of(PlanDocument plan)
    {
        if (WithoutRules(plan) is { } unlawful)
            yield return unlawful;
        if (plan.Options.MinPlatoonSeconds == 0 && CountShortRuns(plan) is > 0 and int runs)
            yield return $"{UserText.Count(runs, "run")} in company of under a minute; --min-platoon-seconds 60 leaves those out";
    }

    private static string? WithoutRules(PlanDocument plan)
    {
        if (plan.Options.HasDriverRules())
            return null;

        int tooLong = plan.Trips.Count(trip => LongestStretchOf(trip) > LongStretchSeconds);
        string driving = $"{UserText.Count(tooLong, "trip")} {(tooLong == 1 ? "drives" : "drive")} over 4.5 hours at a stretch";
        if (plan.Options.RouteOnly)
            return $"without rules or prices, {driving}, and waits are not planned; with departure times, --preset eu or us plans both";
        if (plan.Options.CostPerHour + plan.Options.CostPerHourAtOrigin > 0)
            return tooLong == 0 ? null : $"without rules, {driving}; see --driver-rules, or --preset eu or us";

        string wait = PlanSummary.Duration(plan.Trips.Average(trip => trip.WaitSeconds + trip.Waits.Sum(wait => wait.Seconds)));
        return $"without rules or prices, {driving}, and trips wait {wait} on average, unpaid; --preset eu or us plans for a fleet";
    }

    /// <summary>The most seconds of driving between breaks, counted from the departure.</summary>
    private static double LongestStretchOf(PlannedTripDocument trip)
    {
        if (trip is not { Departure: { } drivingSince, Arrival: { } arrival })
            return trip.SoloSeconds;

        double longest = 0;
        double stretch = 0;
        foreach (WaitDocument wait in trip.Waits)
        {
            DateTimeOffset start = wait.Start ?? drivingSince;
            stretch += (start - drivingSince).TotalSeconds;
            longest = Math.Max(longest, stretch);
            if (wait.Seconds >= BreakSeconds)
                stretch = 0;
            drivingSince = start.AddSeconds(wait.Seconds);
        }

        return Math.Max(longest, stretch + (arrival - drivingSince).TotalSeconds);
    }

    /// <summary>A run is a vehicle's unbroken time in platoons, whoever its partners.</summary>
    private static int CountShortRuns(PlanDocument plan)
    {
        if (plan.Options.RouteOnly)
            return 0;

        // A plan knows only some of the platoons of the earlier trips that it joins.
        HashSet<string> joined = [.. plan.JoinedTrips];
        IEnumerable<Leg> legs = plan.Platoons.SelectMany(platoon => platoon.Members.Select(member => new Leg(member, platoon)));
        int count = 0;
        foreach (IGrouping<string, Leg> ofTrip in legs.GroupBy(leg => leg.Member.TripId).Where(trip => !joined.Contains(trip.Key)))
        {
            Leg[] inOrder = [.. ofTrip.OrderBy(leg => leg.Member.RouteIndex)];
            double run = 0;
            for (int i = 0; i < inOrder.Length; i++)
            {
                (PlatoonMemberDocument member, PlatoonDocument platoon) = inOrder[i];
                run += (platoon.End - platoon.Start)?.TotalSeconds ?? 0;
                if (i + 1 < inOrder.Length && inOrder[i + 1].Member.RouteIndex == member.RouteIndex + platoon.Nodes.Count - 1)
                    continue;
                count += run < ShortRunSeconds ? 1 : 0;
                run = 0;
            }
        }

        return count;
    }

    private sealed record Leg(PlatoonMemberDocument Member, PlatoonDocument Platoon);
}
