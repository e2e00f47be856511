using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Model;

/// <summary>How a trip's vehicle comes to stand loaded at its origin.</summary>
/// <param name="Entries">What it does from the end of its previous leg on; nothing if it has none.</param>
/// <param name="Since">From when it stands there.</param>
/// <param name="Clock">Its driver's hours then.</param>
internal sealed record Approach(IReadOnlyList<TimelineEntry> Entries, DateTimeOffset Since, DriverClock Clock)
{
    /// <summary>That of a trip with no leg before it, which begins at its earliest departure.</summary>
    public static Approach First(Trip trip, DriverRules rules, DateTimeOffset earliest) =>
        new([], Units.TimeAt(Units.CeilingMilliseconds(earliest)), DriverClock.Of(rules, default).Restated(trip));

    /// <summary>How many entries of a trip's timeline are those of an approach that ends at some time.</summary>
    public static int CountIn(IEnumerable<TimelineEntry> timeline, DateTimeOffset since) =>
        timeline.TakeWhile(entry => entry.Start < since && entry.Activity != DriverActivity.Drive).Count();

    public bool IsSameAs(Approach other) => Since == other.Since && Clock == other.Clock && Entries.SequenceEqual(other.Entries);
}
