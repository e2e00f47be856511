namespace VppWorker.Solver.Plans;

/// <summary>A wait at a stop on the way.</summary>
/// <param name="RouteIndex">The place of the stop in the trip's nodes; never the first or the last.</param>
/// <param name="Duration">How long the vehicle stands there.</param>
public sealed record Wait(int RouteIndex, TimeSpan Duration)
{
    /// <summary>Why it stands there.</summary>
    public WaitReason Reason { get; init; }

    /// <summary>When it reaches the stop. A plan always gives it; as input it is ignored.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>When it drives on. A plan always gives it; as input it is ignored.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>The stop's name, where the network has one.</summary>
    public string? StopName { get; init; }
}

/// <summary>Why a vehicle waits. A break or a rest may last longer than the law asks, in order to meet a platoon.</summary>
public enum WaitReason
{
    /// <summary>Only to meet other vehicles. The trip would be lawful without it.</summary>
    Platoon,

    /// <summary>The driver's break, or a part of it.</summary>
    Break,

    /// <summary>The driver's daily rest.</summary>
    Rest,

    /// <summary>Positions have shown the driver stopping unasked, and it was no break.</summary>
    Unplanned,
}
