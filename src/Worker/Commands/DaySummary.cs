using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Simulation;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;
using static System.FormattableString;

namespace VppWorker.Worker.Commands;

/// <summary>A simulated day against its plan, in a few lines.</summary>
internal static class DaySummary
{
    public static string Heading(int trips, PlanOptions options, string? delayPath, bool hadReports)
    {
        string delays = delayPath is null ? Invariant($"a day drawn from seed {options.Seed}") : $"the day in {delayPath}";
        return $"Drove {UserText.Count(trips, "trip")} through {delays}, {(hadReports ? "with" : "without")} reports";
    }

    public static IEnumerable<string> Lines(DrivenDay day, PlanOptions options)
    {
        yield return $"  Planned   {Saving(day.Planned, options)}";
        yield return $"  Driven    {Saving(day.Driven, options)}";
        yield return $"  Late      {Late(day.Driven)}";
        if (options.HasDriverRules())
            yield return $"  Hours     {UserText.Count(day.OverTheLimit, "trip")} over a driver's limit";
        yield return Invariant(
            $"  Revisions {day.Revisions.Average() - 1:0.0} per driver after the first, at most {day.Revisions.Max() - 1}");
    }

    private static string Saving(List<Assignment> trips, PlanOptions options)
    {
        double alone = trips.Sum(trip => trip.Trip.SoloCost);
        double saved = alone - trips.Sum(trip => trip.Trip.Cost);
        string share = Invariant($"{(alone > 0 ? 100 * saved / alone : 0):0.00}% saved (modelled)");
        return options.CostPerKm is { } price ? Invariant($"{share}, or {saved * price / 1000:N2} net of time") : share;
    }

    private static string Late(List<Assignment> trips)
    {
        List<double> minutes = [.. trips.Select(trip => trip.Trip.Late.TotalMinutes).Where(late => late > 0).Order()];
        return minutes.Count == 0
            ? "none"
            : Invariant($"{UserText.Count(minutes.Count, "trip")}, by {minutes[minutes.Count / 2]:0.#} min at the median ")
                + Invariant($"and {minutes[^1]:0.#} at most");
    }
}
