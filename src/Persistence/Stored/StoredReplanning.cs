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
