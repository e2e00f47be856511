using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Trips;

/// <summary>A request to drive from one place to another. The planner rejects, one by one, the trips that make no sense.</summary>
/// <param name="Id">Unique among the trips planned together.</param>
/// <param name="Origin">Where it starts.</param>
/// <param name="Destination">Where it ends.</param>
public sealed record Trip(string Id, Place Origin, Place Destination)
{
    /// <summary>The earliest time to leave. A timed plan needs it, unless <see cref="PlanningProblem.NotBefore"/> is set.</summary>
    public DateTimeOffset? EarliestDeparture { get; init; }

    /// <summary>The deadline, itself allowed. Without one, <see cref="PlanningOptions.MaxDelay"/> applies.</summary>
    public DateTimeOffset? LatestArrival { get; init; }

    /// <summary>
    /// In a timed plan, the trips of one vehicle form a tour: they never overlap, and it has time to get from one to the next.
    /// </summary>
    public string? VehicleId { get; init; }

    /// <summary>Its place in its vehicle's tour. Without one, legs go by earliest departure, and else end to start.</summary>
    public int? Sequence { get; init; }

    /// <summary>How long the vehicle must be at the origin before it leaves, if it comes from an earlier leg. At most a week.</summary>
    public TimeSpan Loading { get; init; }

    /// <summary>Work at the destination, after the arrival. At most a week.</summary>
    public TimeSpan Unloading { get; init; }

    /// <summary>
    /// The driver's clock at the earliest departure. What the vehicle does after that time comes on top. It counts only under driver
    /// rules. Null carries the clock on from the vehicle's earlier legs, or else is a rested driver.
    /// </summary>
    public DriverState? Driver { get; init; }

    /// <summary>What the week still allows the driver then. It counts only under driver rules.</summary>
    public DriverAllowances? Allowances { get; init; }

    /// <summary>Whether the vehicle may lead a platoon.</summary>
    public bool CanLead { get; init; } = true;

    /// <summary>Whether the vehicle may follow in a platoon. One that can neither lead nor follow drives alone.</summary>
    public bool CanFollow { get; init; } = true;

    /// <summary>Whose trip it is. It does not change the plan: a fleet is owed the sum of its trips' cost less share.</summary>
    public string? FleetId { get; init; }

    internal Replanning? Replanning { get; init; }
}

/// <summary>A node of the network, or a coordinate to be snapped to a road.</summary>
public sealed record Place
{
    private Place(string? node, Position? coordinate)
    {
        Node = node;
        Coordinate = coordinate;
    }

    /// <summary>The node's id; null for a coordinate.</summary>
    public string? Node { get; }

    /// <summary>The longitude as X and the latitude as Y; null for a node.</summary>
    public Position? Coordinate { get; }

    /// <summary>The node with this id.</summary>
    public static Place AtNode(string id) => new(id ?? throw new ArgumentNullException(nameof(id)), null);

    /// <summary>A WGS 84 coordinate, in degrees.</summary>
    public static Place AtCoordinate(double lon, double lat) => new(null, new Position(lon, lat));
}
