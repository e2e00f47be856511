using System.Text.Json.Serialization;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>A platoon in an assignment. The view <c>current_assignments</c> shows it as it is, so it has a plan document's form.</summary>
internal sealed record StoredPlatoon(
    [property: JsonPropertyName("platoonId")] string PlatoonId,
    [property: JsonPropertyName("nodes")] IReadOnlyList<string> Nodes,
    [property: JsonPropertyName("start")] DateTimeOffset? Start,
    [property: JsonPropertyName("end")] DateTimeOffset? End,
    [property: JsonPropertyName("members")] IReadOnlyList<StoredMember> Members)
{
    public static StoredPlatoon Of(Platoon platoon) => new(
        platoon.Id,
        platoon.Nodes,
        platoon.Start,
        platoon.End,
        [.. platoon.Members.Select(member => new StoredMember(member.TripId, member.RouteIndex))]);

    public Platoon ToPlatoon() =>
        new(Nodes, Start, End, [.. Members.Select(member => new PlatoonMember(member.TripId, member.RouteIndex))]);
}

internal sealed record StoredMember(
    [property: JsonPropertyName("tripId")] string TripId,
    [property: JsonPropertyName("routeIndex")] int RouteIndex);
