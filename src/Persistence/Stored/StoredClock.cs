using System.Text.Json.Serialization;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

internal sealed record StoredClock(
    [property: JsonPropertyName("sinceBreakMs")] long SinceBreak,
    [property: JsonPropertyName("sinceRestMs")] long SinceRest,
    [property: JsonPropertyName("onDutyMs")] long OnDuty,
    [property: JsonPropertyName("hasFirstPart")] bool HasFirstPart)
{
    [JsonPropertyName("workedMs")]
    public long? Worked { get; init; }

    [JsonPropertyName("extendedDaysLeft")]
    public int ExtendedDaysLeft { get; init; }

    [JsonPropertyName("reducedRestsLeft")]
    public int ReducedRestsLeft { get; init; }

    [JsonPropertyName("drivingLeftThisWeekMs")]
    public long? DrivingLeftThisWeek { get; init; }

    public static StoredClock Of(ClockReading clock) => new(clock.SinceBreak, clock.SinceRest, clock.OnDuty, clock.HasFirstPart)
    {
        Worked = clock.Worked,
        ExtendedDaysLeft = clock.ExtendedDaysLeft,
        ReducedRestsLeft = clock.ReducedRestsLeft,
        DrivingLeftThisWeek = clock.DrivingLeftThisWeek,
    };

    public ClockReading ToReading() => new(SinceBreak, SinceRest, OnDuty, HasFirstPart)
    {
        Worked = Worked ?? SinceBreak,
        ExtendedDaysLeft = ExtendedDaysLeft,
        ReducedRestsLeft = ReducedRestsLeft,
        DrivingLeftThisWeek = DrivingLeftThisWeek,
    };
}

/// <summary>The end of a trip's approach. Its entries are the first of the trip's timeline.</summary>
internal sealed record StoredApproach(
    [property: JsonPropertyName("clock")] StoredClock Clock,
    [property: JsonPropertyName("since")] DateTimeOffset Since)
{
    public static StoredApproach Of(Approach approach) => new(StoredClock.Of(approach.Clock.Read()), approach.Since);

    public Approach ToApproach(IReadOnlyList<TimelineEntry> timeline, DriverRules rules) =>
        new([.. timeline.Take(Approach.CountIn(timeline, Since))], Since, DriverClock.Of(rules, Clock.ToReading()));
}
