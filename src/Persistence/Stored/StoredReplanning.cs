using System.Text.Json.Serialization;
using VppWorker.Solver.Trips;

namespace VppWorker.Persistence.Stored;

/// <summary>The plan that a trip had when it was planned again, in a plan's input.</summary>
internal sealed record StoredStandingPlan(
    [property: JsonPropertyName("nodes")] IReadOnlyList<string> Nodes,
    [property: JsonPropertyName("departure")] DateTimeOffset Departure,
    [property: JsonPropertyName("waits")] IReadOnlyList<StoredWait> Waits)
{
    public static StoredStandingPlan Of(StandingPlan plan) => new(plan.Nodes, plan.Departure, [.. plan.Waits.Select(StoredWait.Of)]);

    public StandingPlan ToStandingPlan() => new(Nodes, Departure, [.. Waits.Select(wait => wait.ToWait())]);
}

/// <summary>How a vehicle on the road stood when it was planned again, in a plan's input.</summary>
internal sealed record StoredUnderWay(
    [property: JsonPropertyName("reachedAt")] DateTimeOffset ReachedAt,
    [property: JsonPropertyName("clock")] StoredClock Clock,
    [property: JsonPropertyName("mayEaseOffSeconds")] double MayEaseOffSeconds)
{
    [JsonPropertyName("cameBy")]
    public IReadOnlyList<string> CameBy { get; init; } = [];

    public static StoredUnderWay Of(UnderWay underWay) =>
        new(underWay.ReachedAt, StoredClock.Of(underWay.Clock), underWay.MayEaseOff.TotalSeconds) { CameBy = underWay.CameBy };

    public UnderWay ToUnderWay() => new(ReachedAt, Clock.ToClock())
    {
        CameBy = CameBy,
        MayEaseOff = StoredJson.Duration(MayEaseOffSeconds),
    };
}
