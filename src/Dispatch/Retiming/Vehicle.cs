using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>A published trip while the times of a pool's trips are being chosen again.</summary>
/// <param name="trip">Its assignment.</param>
/// <param name="standing">The times that it has before any are chosen again.</param>
internal sealed class Vehicle(Assignment trip, Schedule standing)
{
    public string TripId => Trip.TripId;

    public Assignment Trip { get; } = trip;

    public Schedule Standing { get; } = standing;

    /// <summary>The best times so far. Change them through <see cref="Traffic"/>.</summary>
    public Schedule Schedule { get; set; } = standing;

    public Role Role { get; } = trip.Role;

    /// <summary>What can be chosen of its times. Null until it is drawn in, and if it can no longer be told in time.</summary>
    public RouteAhead? Ahead { get; set; }

    /// <summary>It has reported or lost a partner, so it gets a revision whatever its times.</summary>
    public bool IsTouched { get; set; }

    /// <summary>Whether it may be in a platoon on the edge at an index of its route.</summary>
    public bool MayJoinOn(int index) =>
        Role != Role.Neither
        && index >= Standing.WholeEdges.Start.Value
        && index < Standing.WholeEdges.End.Value
        && !Standing.Network.Graph.ClosedToPlatoons[Standing.Edges[index]];
}
