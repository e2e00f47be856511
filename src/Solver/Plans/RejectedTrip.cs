namespace VppWorker.Solver.Plans;

/// <summary>A trip that could not be planned.</summary>
/// <param name="Id">The trip's id.</param>
/// <param name="Reason">The kind of fault.</param>
/// <param name="Message">Names the field, the value and the likely fix.</param>
public sealed record RejectedTrip(string Id, RejectionReason Reason, string Message);

/// <summary>Why the planner rejects a trip.</summary>
public enum RejectionReason
{
    /// <summary>A value is missing, out of range or contradicts another.</summary>
    Invalid,

    /// <summary>Another trip has the same id.</summary>
    DuplicateTrip,

    /// <summary>The network has no node of that id.</summary>
    UnknownNode,

    /// <summary>A coordinate is farther from the network than the snap distance.</summary>
    OffNetwork,

    /// <summary>No road leads from the origin to the destination.</summary>
    NoRoute,

    /// <summary>Even the fastest lawful way arrives late.</summary>
    DeadlineUnreachable,

    /// <summary>The trip does not fit among its vehicle's other trips.</summary>
    VehicleConflict,

    /// <summary>Every route has a stretch without a stop that is longer than the driver may drive.</summary>
    NoStop,

    /// <summary>The trip needs more driving than its driver has left this week.</summary>
    WeeklyLimit,
}
