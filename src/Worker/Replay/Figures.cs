using VppWorker.Contracts.Plans;
using static System.FormattableString;

namespace VppWorker.Worker.Replay;

/// <summary>What an original and its replay are compared by.</summary>
internal sealed record Figures(IReadOnlyList<PlannedTripDocument> Trips, int Plans, double SolveSeconds)
{
    private static readonly Row[] Rows =
    [
        new("Plans", run => $"{run.Plans:N0}"),
        new("Trips planned", run => $"{run.Trips.Count:N0}"),
        new("Cost", run => $"{run.Sum(trip => trip.Cost):N0}"),
        new("Cost alone", run => $"{run.Sum(trip => trip.SoloCost):N0}"),
        new("Saving (modelled)", run => $"{run.Percent(trip => trip.SoloCost - trip.Cost, trip => trip.SoloCost):0.000}%"),
        new("Net saving in money", run => $"{run.NetMoney():N2}", AppliesTo: trip => trip.MoneySaved is not null),
        new("Distance as a follower", run => $"{run.Percent(trip => trip.FollowerMetres, trip => trip.DistanceMetres):0.0}%"),
        new("Mean wait", run => $"{run.Mean(trip => trip.WaitSeconds):0} s"),
        new("Longest wait", run => $"{run.Trips.Select(trip => trip.WaitSeconds).DefaultIfEmpty().Max():0} s"),
        new("Mean time at stops", run => $"{run.Mean(SecondsAtStops):0} s", AppliesTo: trip => trip.Waits.Count > 0),
        new("Solve time", run => $"{run.SolveSeconds:0.00} s"),
    ];

    public static Figures None { get; } = new([], 0, 0);

    public static Figures Of(PlanDocument plan) => new(plan.Trips, 1, plan.SolveSeconds);

    public static IEnumerable<string> SideBySide(Figures original, Figures replay)
    {
        yield return $"{"",-24}{"Original",16}{"Replay",16}";
        foreach (Row row in Rows.Where(row => row.AppliesTo is null || original.Trips.Concat(replay.Trips).Any(row.AppliesTo)))
            yield return $"{row.Name,-24}{Invariant(row.Text(original)),16}{Invariant(row.Text(replay)),16}";
    }

    public Figures Plus(Figures other) => new([.. Trips, .. other.Trips], Plans + other.Plans, SolveSeconds + other.SolveSeconds);

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;

    private static double SecondsAtStops(PlannedTripDocument trip) => trip.Waits.Sum(wait => wait.Seconds);

    private double Sum(Func<PlannedTripDocument, double> figure) => Trips.Sum(figure);

    private double Mean(Func<PlannedTripDocument, double> figure) => Ratio(Sum(figure), Trips.Count);

    private double Percent(Func<PlannedTripDocument, double> part, Func<PlannedTripDocument, double> whole) =>
        100 * Ratio(Sum(part), Sum(whole));

    /// <summary>Null where no trip has a price.</summary>
    private double? NetMoney() => Trips.Any(trip => trip.MoneySaved is not null) ? Sum(trip => trip.MoneySaved?.Net ?? 0) : null;

    /// <summary>A row with <c>AppliesTo</c> is shown only if that is true of some trip.</summary>
    private sealed record Row(string Name, Func<Figures, FormattableString> Text, Func<PlannedTripDocument, bool>? AppliesTo = null);
}
