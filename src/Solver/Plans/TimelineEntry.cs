namespace VppWorker.Solver.Plans;

/// <summary>One thing that a driver does. It starts when the one before it ends.</summary>
/// <param name="Activity">What it is.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="From">The id of the node at which the vehicle is when it starts.</param>
/// <param name="To">The id of the node at which the vehicle is when it ends.</param>
public sealed record TimelineEntry(DriverActivity Activity, DateTimeOffset Start, DateTimeOffset End, string From, string To);

/// <summary>What a driver does. A vehicle's timelines are lawful when only their breaks and rests count as such.</summary>
public enum DriverActivity
{
    /// <summary>Driving the trip's route.</summary>
    Drive,

    /// <summary>Driving to its origin.</summary>
    EmptyRun,

    /// <summary>Loading, unloading or a late start.</summary>
    Work,

    /// <summary>A break, or a part of one.</summary>
    Break,

    /// <summary>A daily rest.</summary>
    Rest,

    /// <summary>Any other standing: for partners, or for the load to be ready.</summary>
    Wait,
}
