using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Trips;

/// <summary>What the other legs of its vehicle need to know of a published trip, whether or not it can be joined.</summary>
/// <param name="Request">What it asked for.</param>
/// <param name="Terms">What it was planned by.</param>
/// <param name="Timeline">What its driver does.</param>
/// <param name="Approach">How its vehicle gets ready for it; null if that is not known.</param>
internal sealed record PublishedLeg(Trip Request, PlanTerms Terms, IReadOnlyList<TimelineEntry> Timeline, Approach? Approach)
{
    /// <summary>Going by the route and times alone.</summary>
    public static PublishedLeg Of(PublishedTrip trip, PlanningOptions options)
    {
        var skipped = new Networks.Skipped(trip.SkippedAtStart, trip.SkippedAtEnd);
        IReadOnlyList<TimelineEntry> timeline = trip.Timeline.Count > 0
            ? trip.Timeline
            : Model.Timeline.OfWaits(trip.Nodes, skipped, trip.Departure, trip.Arrival, trip.Waits);
        var request = new Trip(trip.Id, Place.AtNode(timeline[0].From), Place.AtNode(timeline[^1].To))
        {
            EarliestDeparture = trip.Departure,
            LatestArrival = trip.Arrival,
        };
        return new PublishedLeg(request, PlanTerms.Of(options), timeline, Approach: null);
    }
}
