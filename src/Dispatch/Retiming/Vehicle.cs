using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>A published trip while the times of a pool's trips are being chosen again.</summary>
/// <param name="trip">Its assignment, with what it has just reported.</param>
/// <param name="schedule">That assignment's schedule.</param>
internal sealed class Vehicle(Assignment trip, Schedule schedule)
{
    public string TripId => Trip.TripId;

    public Assignment Trip { get; set; } = trip;

    /// <summary>The times that it has before any are chosen again.</summary>
    public Schedule Standing { get; } = schedule;

    /// <summary>The best times so far. Change them through <see cref="Traffic"/>.</summary>
    public Schedule Schedule { get; set; } = schedule;

    public Role Role { get; } = trip.Role;

    /// <summary>Null until it is drawn in, and for one that can no longer be told anything in time.</summary>
    public Leeway? Leeway { get; set; }

    /// <summary>It has reported or lost a partner, so it gets a revision whatever its times.</summary>
    public bool IsTouched { get; set; }

    /// <summary>Whether it may be in a platoon on the edge at an index of its route.</summary>
    public bool MayJoinOn(int index) =>
        Role != Role.Neither
        && index >= Standing.WholeEdges.Start.Value
        && index < Standing.WholeEdges.End.Value
        && !Standing.Network.Graph.ClosedToPlatoons[Standing.Edges[index]];
}
