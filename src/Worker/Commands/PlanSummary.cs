using System.Globalization;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;
using static System.FormattableString;

namespace VppWorker.Worker.Commands;

/// <summary>A plan in a few lines for a dispatcher.</summary>
internal static class PlanSummary
{
    private const int ExamplesPerCause = 3;
    private const int FleetsShown = 6;

    public static List<string> Lines(PlanDocument plan)
    {
        string all = UserText.Count(plan.Trips.Count + plan.Rejected.Count, "trip");
        List<string> lines = [Invariant($"Planned {plan.Trips.Count:N0} of {all} with {plan.Algorithm} in {plan.SolveSeconds:0.00} s")];
        if (plan.Trips.Count > 0)
        {
            lines.Add($"  Saving    {Saving(plan)}");
            if (plan.LowerBound is { } bound)
                lines.Add($"  Bound     {Bound(plan, bound)}");
            if (plan.MoneySaved is { } money)
                lines.Add(Invariant($"  Money     fuel {money.Fuel:N2} saved, time {money.Time:N2} spent, net {money.Net:N2}"));
            if (Fleets(plan) is { } fleets)
                lines.Add($"  Fleets    {fleets}");
            lines.Add($"  Platoons  {Platoons(plan)}");
            lines.Add($"  Waits     {Waits(plan)}");
            if (Holds([.. plan.Trips.Select(trip => (trip.HeldSeconds, trip.HoldCost))]) is { } holds)
                lines.Add($"  Held      {holds}");
            if (Hours(plan) is { } hours)
                lines.Add($"  Hours     {hours}");
            if (Margins(plan) is { } margins)
                lines.Add($"  Margin    {margins}");
            if (WaitsOnTheWay(plan) is { } waits)
                lines.Add($"  Stops     {waits}");
            lines.Add($"  Detours   {Detours(plan)}");
            if (Snaps(plan) is { } snaps)
                lines.Add($"  Snapped   {snaps}");
            lines.Add($"  Search    {Stop(plan)}");
            lines.AddRange(PlanCaveats.Of(plan).Select(caveat => $"  Note      {caveat}"));
        }

        if (plan.Fallback is not null)
            lines.Add($"  Fallback  {plan.Fallback}");
        if (plan.Rejected.Count > 0)
            lines.AddRange(Rejections(plan.Rejected));
        return lines;
    }

    /// <summary>What a busy pool's holds cost these trips; null if none of them is held.</summary>
    public static string? Holds(List<(double Seconds, double Cost)> trips)
    {
        List<(double Seconds, double Cost)> held = trips.FindAll(trip => trip.Seconds > 0);
        if (held.Count == 0)
            return null;

        double cost = held.Sum(trip => trip.Cost);
        string price = cost > 0 ? Invariant($"at a cost of {cost:N0}") : "at no price";
        string average = Duration(held.Average(trip => trip.Seconds));
        return $"{UserText.Count(held.Count, "trip")} for later ones to join, {average} on average, {price}";
    }

    private static string Saving(PlanDocument plan)
    {
        double percent = plan.SoloCost > 0 ? 100 * (1 - (plan.Cost / plan.SoloCost)) : 0;
        string saving = percent > -0.005 ? Invariant($"{Math.Abs(percent):0.00}% (modelled)") : Invariant($"none, {-percent:0.00}% dearer");
        string time = plan.Options.CostPerHour + plan.Options.CostPerHourAtOrigin > 0 ? ", the extra time included" : "";
        return Invariant($"{saving}: cost {plan.Cost:N0} against {plan.SoloCost:N0} driving alone{time}");
    }

    private static string Bound(PlanDocument plan, double bound)
    {
        // Rounded up, since it is a promise.
        double possible = plan.SoloCost - bound;
        double percent = possible > 0 ? Math.Ceiling(1000 * (plan.Cost - bound) / possible) / 10 : 0;
        return possible <= 0 && plan.Cost > bound
            ? "no plan costs less than driving alone"
            : Invariant($"within {percent:0.0}% of the best possible saving: no plan costs less than {Math.Floor(bound):N0}");
    }

    /// <summary>What each fleet is owed: what its vehicles burn, less what they should pay once savings are split.</summary>
    private static string? Fleets(PlanDocument plan)
    {
        if (plan.Trips.All(trip => trip.FleetId is null))
            return null;

        double price = plan.Options.CostPerKm / 1000 ?? 1;
        string format = plan.Options.CostPerKm is null ? "N0" : "N2";
        List<string> balances = [];
        foreach (IGrouping<string?, PlannedTripDocument> fleet in plan.Trips.GroupBy(trip => trip.FleetId).OrderByDescending(Owed))
        {
            string amount = Math.Abs(Owed(fleet) * price).ToString(format, CultureInfo.InvariantCulture);
            string name = fleet.Key is null ? "no fleet" : UserText.Quote(fleet.Key);
            balances.Add($"{name} {(Owed(fleet) < 0 ? "owes" : "is owed")} {amount}");
        }

        return balances.Count <= FleetsShown
            ? string.Join(", ", balances)
            : Invariant($"{balances.Count:N0}, from {balances[0]} to {balances[^1]}");

        static double Owed(IEnumerable<PlannedTripDocument> trips) => trips.Sum(trip => trip.Cost - trip.Share);
    }

    private static string? Hours(PlanDocument plan)
    {
        if (!plan.Options.HasDriverRules())
            return null;

        // A plan of release 1.1 has no timelines, and its waits' reasons have the same names.
        string?[] activities =
        [
            .. plan.Trips.SelectMany(trip => trip.Timeline.Count > 0
                ? trip.Timeline.Select(entry => entry.Activity)
                : trip.Waits.Select(wait => wait.Reason).Append(trip.WaitReason)),
        ];
        string breaks = UserText.Count(activities.Count(activity => activity == Activities.Break), "break");
        string rests = UserText.Count(activities.Count(activity => activity == Activities.Rest), "rest");
        return $"{breaks} and {rests} under the {plan.Options.DriverRules.ToUpperInvariant()} rules; weekly rests are not modelled";
    }

    private static string? Margins(PlanDocument plan)
    {
        Tally lacking = Tally.Of(plan, trip => Math.Round(plan.Options.TimeMargin - trip.MarginKept ?? 0, 4));
        if (lacking.Worst is null)
            return null;

        double wanted = 100 * plan.Options.TimeMargin;
        double least = Math.Max(0, wanted - (100 * lacking.Max));
        return Invariant($"{UserText.Count(lacking.Count, "trip")} cannot keep {wanted:0.#}% in hand; {lacking.Worst} keeps {least:0.#}%");
    }

    private static string? WaitsOnTheWay(PlanDocument plan)
    {
        WaitDocument[] waits = [.. plan.Trips.SelectMany(trip => trip.Waits).Where(wait => wait.Reason == WaitReasons.Platoon)];
        if (waits.Length == 0)
            return null;

        string average = Duration(waits.Average(wait => wait.Seconds));
        string longest = Duration(waits.Max(wait => wait.Seconds));
        return $"{UserText.Count(waits.Length, "wait")} for a platoon on the way, {average} on average, at most {longest}";
    }

    private static string Platoons(PlanDocument plan)
    {
        if (plan.Platoons.Count == 0)
            return "none; every vehicle drives alone";
        var members = new HashSet<string>(StringComparer.Ordinal);
        int largest = 0;
        foreach (PlatoonDocument platoon in plan.Platoons)
        {
            largest = Math.Max(largest, platoon.Members.Count);
            foreach (PlatoonMemberDocument member in platoon.Members)
                members.Add(member.TripId);
        }

        double following = Tally.Of(plan, trip => trip.FollowerMetres).Sum / Math.Max(1, Tally.Of(plan, trip => trip.DistanceMetres).Sum);
        return Invariant($"{plan.Platoons.Count:N0}, of up to {largest} vehicles, with {UserText.Count(members.Count, "trip")} in them; ")
            + Invariant($"{100 * following:0}% of the distance is driven behind a leader");
    }

    private static string Waits(PlanDocument plan)
    {
        Tally waits = Tally.Of(plan, trip => trip.WaitReason is WaitReasons.Break or WaitReasons.Rest ? 0 : trip.WaitSeconds);
        if (waits.Worst is null)
            return plan.Options.RouteOnly ? "not planned: a route-only plan has no times" : "none at the origin";
        string average = Duration(waits.Sum / waits.Count);
        return $"at the origin: {UserText.Count(waits.Count, "trip")}, {average} on average, at most {Duration(waits.Max)} ({waits.Worst})";
    }

    private static string Detours(PlanDocument plan)
    {
        Tally detours = Tally.Of(plan, trip => trip.SoloCost > 0 ? 100 * trip.DetourCost / trip.SoloCost : 0);
        string trips = UserText.Count(detours.Count, "trip");
        return detours.Worst is null ? "none" : Invariant(
            $"{trips}, {detours.Sum / detours.Count:0.0}% on average, at most {detours.Max:0.0}% ({detours.Worst})");
    }

    private static string? Snaps(PlanDocument plan)
    {
        Tally snaps = Tally.Of(plan, trip => Math.Max(trip.OriginSnapMetres ?? 0, trip.DestinationSnapMetres ?? 0));
        return snaps.Worst is null ? null : Invariant(
            $"a trip's farther end lies {snaps.Sum / snaps.Count:N0} m from its road on average, at most {snaps.Max:N0} m ({snaps.Worst})");
    }

    private static string Stop(PlanDocument plan) => plan.StopReason switch
    {
        StopReasons.Completed => plan.Algorithm == "auto" ? "finished; a higher --effort may save more" : "finished",
        StopReasons.TimeLimit when plan.WorkDone == 0 => Invariant(
            $"stopped at the time limit of {plan.Options.TimeLimitSeconds} s before {plan.Algorithm} had any routes; raise --time-limit"),
        StopReasons.TimeLimit => Invariant(
            $"stopped at the time limit of {plan.Options.TimeLimitSeconds} s with the best plan so far; raise --time-limit"),
        StopReasons.Cancelled => "cancelled; this is the best plan so far",
        _ => plan.StopReason,
    };

    private static IEnumerable<string> Rejections(IReadOnlyList<RejectedTripDocument> rejected)
    {
        var byCause = rejected.GroupBy(trip => trip.Code);
        foreach (IGrouping<string, RejectedTripDocument> cause in byCause.OrderByDescending(cause => cause.Count()))
        {
            yield return Invariant($"  Rejected  {cause.Count():N0} {cause.Key}{(cause.Count() > ExamplesPerCause ? ", such as" : "")}");
            foreach (RejectedTripDocument trip in cause.Take(ExamplesPerCause))
                yield return $"              trip {UserText.Quote(trip.TripId)}: {trip.Message}";
        }
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 90 => Invariant($"{seconds:0} s"),
        < 5400 => Invariant($"{seconds / 60:0} min"),
        _ => Invariant($"{seconds / 3600:0.0} h"),
    };

    /// <summary>The trips for which some figure is above zero, and the one for which it is highest.</summary>
    private readonly record struct Tally(int Count, double Sum, double Max, string? Worst)
    {
        public static Tally Of(PlanDocument plan, Func<PlannedTripDocument, double> figure)
        {
            int count = 0;
            double sum = 0;
            double max = 0;
            string? worst = null;
            foreach (PlannedTripDocument trip in plan.Trips)
            {
                double value = figure(trip);
                if (value <= 0)
                    continue;

                count++;
                sum += value;
                if (value > max)
                {
                    max = value;
                    worst = trip.TripId;
                }
            }

            return new Tally(count, sum, max, worst is null ? null : $"trip {UserText.Quote(worst)}");
        }
    }
}
