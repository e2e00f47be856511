using System.Text.Json.Serialization;
using VppWorker.Solver.Model;

namespace VppWorker.Persistence.Stored;

internal sealed record StoredClock(
    [property: JsonPropertyName("sinceBreakMs")] int SinceBreak,
    [property: JsonPropertyName("sinceRestMs")] int SinceRest,
    [property: JsonPropertyName("onDutyMs")] int OnDuty,
    [property: JsonPropertyName("hasFirstPart")] bool HasFirstPart)
{
    public static StoredClock Of(DriverClock clock) => new(clock.SinceBreak, clock.SinceRest, clock.OnDuty, clock.HasFirstPart);

    public DriverClock ToClock() => new(SinceBreak, SinceRest, OnDuty, HasFirstPart);
}

internal sealed record StoredClockReading(
    [property: JsonPropertyName("clock")] StoredClock Clock,
    [property: JsonPropertyName("since")] DateTimeOffset Since)
{
    public static StoredClockReading Of(ClockReading reading) => new(StoredClock.Of(reading.Clock), reading.Since);

    public ClockReading ToReading() => new(Clock.ToClock(), Since);
}
