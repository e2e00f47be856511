namespace VppWorker.Solver.Plans;

/// <summary>Extra time on one edge, beyond what the network says that it takes. It counts as driving.</summary>
/// <param name="RouteIndex">The place, in the trip's nodes, where the edge starts.</param>
/// <param name="Duration">The extra time; negative for a vehicle that was faster.</param>
public sealed record Delay(int RouteIndex, TimeSpan Duration);
