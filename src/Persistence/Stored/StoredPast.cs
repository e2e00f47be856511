using System.Text.Json.Serialization;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>What positions had shown. Its entries are the first so many of the trip's timeline, up to its end.</summary>
internal sealed record StoredPast(
    [property: JsonPropertyName("entries")] int Entries,
    [property: JsonPropertyName("until")] DateTimeOffset Until,
    [property: JsonPropertyName("clock")] StoredClock Clock,
    [property: JsonPropertyName("left")] bool HasLeft,
    [property: JsonPropertyName("arrived")] bool HasArrived,
    [property: JsonPropertyName("overdue")] bool IsOverdue,
    [property: JsonPropertyName("forOthers")] IReadOnlyList<StoredWait> ForOthers)
{
    public static StoredPast Of(Past past) => new(
        past.Entries.Count,
        past.Until,
        StoredClock.Of(past.Clock.Read()),
        past.HasLeft,
        past.HasArrived,
        past.IsOverdue,
        [.. past.ForOthers.Select(StoredWait.Of)]);

    public Past ToPast(IReadOnlyList<TimelineEntry> timeline, DriverRules rules) =>
        new([.. timeline.Take(Entries).Select(CutShort)], Until, DriverClock.Of(rules, Clock.ToReading()))
        {
            HasLeft = HasLeft,
            HasArrived = HasArrived,
            IsOverdue = IsOverdue,
            ForOthers = [.. ForOthers.Select(wait => wait.ToWait())],
        };

    private TimelineEntry CutShort(TimelineEntry entry) => entry.End > Until ? entry with { End = Until } : entry;
}
