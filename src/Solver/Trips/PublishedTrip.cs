using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Trips;

/// <summary>A trip of an earlier plan. New trips may fall in behind it; its route and times stay as they are.</summary>
/// <param name="Id">Its id, which no new trip may have.</param>
/// <param name="Nodes">
/// Its route on the network being planned. Empty for a trip that cannot be joined, such as one on another version of the network,
/// but still keeps its vehicle busy.
/// </param>
/// <param name="Departure">When it leaves its first node.</param>
/// <param name="Arrival">When it arrives.</param>
public sealed record PublishedTrip(string Id, IReadOnlyList<string> Nodes, DateTimeOffset Departure, DateTimeOffset Arrival)
{
    /// <summary>New trips of this vehicle fit around this one, with time for the empty runs between them.</summary>
    public string? VehicleId { get; init; }

    /// <summary>The share of the first edge that is not driven, where the trip starts in mid-edge.</summary>
    public double SkippedAtStart { get; init; }

    /// <summary>The share of the last edge that is not driven, where the trip ends in mid-edge.</summary>
    public double SkippedAtEnd { get; init; }

    /// <summary>Its waits at stops, in driving order.</summary>
    public IReadOnlyList<Wait> Waits { get; init; } = [];

    /// <summary>
    /// Its <see cref="PlannedTrip.Timeline"/>, which its vehicle's later trips go on from. Without it, they go by its waits.
    /// </summary>
    public IReadOnlyList<TimelineEntry> Timeline { get; init; } = [];

    /// <summary>The edges on which it is known to take longer, in driving order. Nobody joins it on those.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];

    /// <summary>Whether it may lead. Where it drives alone, new trips can fall in behind it only if so.</summary>
    public bool CanLead { get; init; } = true;

    /// <summary>Whether it may follow.</summary>
    public bool CanFollow { get; init; } = true;

    /// <summary>Null leaves its vehicle's other trips to go by <see cref="Nodes"/> and the times.</summary>
    internal PublishedLeg? Leg { get; init; }
}
