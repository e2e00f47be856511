using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation.Humans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;
using static System.FormattableString;

namespace VppWorker.Worker.Commands;

/// <summary>A day with human drivers against its plan, and against the same drivers on their own.</summary>
internal static class HumanDaySummary
{
    public static IEnumerable<string> Lines(HumanRecord day, PlanOptions options)
    {
        yield return Invariant($"  Planned   {100 * day.PlannedSaving:0.00}% saved (modelled)");
        yield return Invariant($"  Driven    {100 * day.DrivenSaving:0.00}% saved (modelled), {100 * day.FuelSaving:0.00}% of the fuel");
        yield return $"  Late      {Beside(day.Late, "trip")}";
        if (options.HasDriverRules())
        {
            yield return $"  Rests     {Beside(day.Rests, "daily rest")}";
            yield return $"  Hours     {Beside(day.OverALimit, "trip", " over a driver's limit")}";
        }

        yield return $"  Books     {Books(day.BilledFollowerMetres, day.TrueFollowerMetres)}";
        yield return $"  Revisions {PerDriver(day, run => run.Revisions)}";
        yield return $"  Orders    {PerDriver(day, run => run.NewOrders)}";
        yield return $"  Stops     {Beside(day.ShortStops, "stop", " of under 4 minutes")}";
        if (day.Trips.Count(trip => trip.Run.HasStrayed) is > 0 and int strays)
            yield return $"  Strays    {UserText.Count(strays, "trip")} got a route that it had left behind";

        // A trip that has an assignment is refused nothing but reports.
        HashSet<string?> names = [.. day.Trips.SelectMany(trip => new[] { trip.Run.Trip.Id, trip.Run.Trip.VehicleId })];
        List<Refusal> refused = day.Refusals.FindAll(refusal => names.Contains(refusal.TripId));
        if (refused.Count > 0)
            yield return $"  Refused   {string.Join(", ", refused.CountBy(refusal => refusal.Code).Select(Reports))}";

        static string Reports(KeyValuePair<string, int> code) => $"{UserText.Count(code.Value, "report")} as {code.Key}";
    }

    private static string Beside((int Guided, int Alone) count, string noun, string more = "") =>
        Invariant($"{UserText.Count(count.Guided, noun)}{more} ({count.Alone:N0} alone)");

    private static string Books(double billed, double driven) =>
        Invariant($"{billed / 1000:N0} km billed behind a leader, {driven / 1000:N0} km driven")
        + (driven > 0 ? Invariant($" ({billed / driven:0.00})") : "");

    private static string PerDriver(HumanRecord day, Func<GuidedRun, int> count) =>
        Invariant($"{day.Trips.Average(trip => count(trip.Run)):0.0} per driver after the first, ")
        + Invariant($"at most {day.Trips.Max(trip => count(trip.Run))}");
}
