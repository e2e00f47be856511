using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Drafts;

/// <summary>What a window has to solve, going by one view of its pool. The pool may change during the solve.</summary>
internal sealed class WindowDraft
{
    /// <summary>The first departure that the plan may have.</summary>
    public required DateTimeOffset NotBefore { get; set; }

    /// <summary>The window's versions that stand, by trip.</summary>
    public Dictionary<string, TripVersion> Versions { get; set; } = [];

    /// <summary>Those of them that ask for just what their trips have. They are answered, and not solved.</summary>
    public HashSet<string> Repeats { get; } = [];

    /// <summary>The trips that were marked for replanning. Each gets a new plan, loses its mark, or is left to the next window.</summary>
    public List<Assignment> Marked { get; set; } = [];

    /// <summary>Those to plan again: of the marked ones, and of the partners whom the window's changes leave without a reason.</summary>
    public Dictionary<string, Assignment> Replans { get; } = [];

    /// <summary>
    /// Trips that the window itself plans again: those under review, off the new network, or in the way of their vehicle.
    /// </summary>
    public Dictionary<string, Assignment> Moved { get; } = [];

    /// <summary>The trips to solve: versions, replans and moved ones.</summary>
    public List<Trip> Trips { get; } = [];

    /// <summary>
    /// The assignments that those trips could meet, and their vehicles' other legs. Those of the trips themselves are not among them.
    /// </summary>
    public List<Assignment> Published { get; } = [];

    /// <summary>Those of them that were planned on an earlier version of the network, and hold on this one.</summary>
    public List<long> CarriedOver { get; } = [];

    /// <summary>The trips to solve that have an assignment, which stands unless the plan gives them another.</summary>
    public HashSet<string> Assigned { get; } = [];

    /// <summary>What a change must gain for each trip that it moves.</summary>
    public Cost Disturbance { get; set; }

    /// <summary>What is left for another window, where this one's task is too large.</summary>
    public WindowTask? Rest { get; set; }

    /// <summary>The first time at which a trip may leave in this window's plan.</summary>
    public DateTimeOffset EarliestDepartureOf(Trip trip) => Times.Later(trip.EarliestDeparture ?? NotBefore, NotBefore);

    public void AddMoved(Assignment assignment, Trip request)
    {
        Moved.Add(assignment.TripId, assignment);
        Assigned.Add(assignment.TripId);
        Trips.Add(request);
    }
}

/// <summary>A window's answer, yet to be checked against the pool. It has no input and no run when nothing was left to solve.</summary>
internal sealed record SolvedWindow(
    WindowContent Content, WindowDraft Draft, Exclusions Excluded, NetworkVersion Network, PlanInput? Input, SolverRun? Run);
