using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Trips;

/// <summary>What the other legs of its vehicle need to know of a published trip, whether or not it can be joined.</summary>
/// <param name="From">The node at which it starts; null if unknown.</param>
/// <param name="To">The node at which it ends; null if unknown.</param>
/// <param name="ReadyAt">The earliest departure that it asked for.</param>
/// <param name="DueAt">Its deadline.</param>
/// <param name="Clock">Its driver's hours before departure.</param>
/// <param name="Waits">Its waits, with their times.</param>
internal sealed record PublishedLeg(
    string? From, string? To, DateTimeOffset ReadyAt, DateTimeOffset DueAt, ClockReading Clock, IReadOnlyList<Wait> Waits)
{
    public int? Sequence { get; init; }

    public TimeSpan Loading { get; init; }

    /// <summary>True if the trip stated its driver's hours, so that none are carried on to it.</summary>
    public bool HasOwnClock { get; init; }

    /// <summary>The node nearest to where a route starts, which in mid-edge may be its second.</summary>
    public static string StartOf(IReadOnlyList<string> nodes, double skipped) => skipped > 0.5 ? nodes[1] : nodes[0];

    public static string EndOf(IReadOnlyList<string> nodes, double skipped) => skipped >= 0.5 ? nodes[^2] : nodes[^1];

    /// <summary>Going by the route and times alone.</summary>
    public static PublishedLeg Of(PublishedTrip trip)
    {
        string? from = trip.Nodes.Count == 0 ? null : StartOf(trip.Nodes, trip.SkippedAtStart);
        string? to = trip.Nodes.Count == 0 ? null : EndOf(trip.Nodes, trip.SkippedAtEnd);
        return new PublishedLeg(from, to, trip.Departure, trip.Arrival, new ClockReading(default, trip.Departure), trip.Waits);
    }
}
