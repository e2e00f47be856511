namespace VppWorker.Contracts.Plans;

/// <summary>Extra time on one edge of a route: a delay that was met or is expected, or easing off for a partner.</summary>
/// <param name="RouteIndex">The place, in the trip's nodes, where the edge starts.</param>
/// <param name="Seconds">The time beyond what the network says; negative for a vehicle that was faster.</param>
public sealed record DelayDocument(int RouteIndex, double Seconds);
