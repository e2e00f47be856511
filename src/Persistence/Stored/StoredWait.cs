using System.Text.Json.Serialization;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>A wait at a stop, in an assignment.</summary>
internal sealed record StoredWait(
    [property: JsonPropertyName("routeIndex")] int RouteIndex,
    [property: JsonPropertyName("seconds")] double Seconds,
    [property: JsonPropertyName("start")] DateTimeOffset? Start,
    [property: JsonPropertyName("end")] DateTimeOffset? End,
    [property: JsonPropertyName("reason")] string Reason,
    [property: JsonPropertyName("stopName")] string? StopName)
{
    public static StoredWait Of(Wait wait) => new(
        wait.RouteIndex, wait.Duration.TotalSeconds, wait.Start, wait.End, StoredNames.WaitReasons.NameOf(wait.Reason), wait.StopName);

    public Wait ToWait() => new(RouteIndex, StoredJson.Duration(Seconds))
    {
        Start = Start,
        End = End,
        Reason = StoredNames.WaitReasons.ValueOf(Reason),
        StopName = StopName,
    };
}
