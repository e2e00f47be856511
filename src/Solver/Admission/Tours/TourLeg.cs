using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>
/// One trip of a vehicle: either one to be planned, or a published one, which stays as it is. Times are Unix milliseconds.
/// </summary>
internal sealed class TourLeg
{
    /// <summary>Stands for a place that the network does not have.</summary>
    public const int Nowhere = -1;

    public required string Id { get; init; }

    /// <summary>The node at which it starts.</summary>
    public required int From { get; init; }

    /// <summary>The node at which it ends.</summary>
    public required int To { get; init; }

    /// <summary>The earliest departure that it asked for.</summary>
    public required long ReadyAt { get; init; }

    /// <summary>Its deadline, or else the arrival that it would be allowed on its own.</summary>
    public required long DueAt { get; init; }

    public required int? Sequence { get; init; }

    public required long Loading { get; init; }

    public required bool HasLeft { get; init; }

    /// <summary>True if the trip states its driver's hours, so that none are carried on to it.</summary>
    public required bool HasOwnClock { get; init; }

    /// <summary>Its driver, as far as is known without the legs before it; null without driver rules.</summary>
    public required Driver? Driver { get; init; }

    /// <summary>The trip as if it were its vehicle's only one; null for a published leg.</summary>
    public Journey? OnItsOwn { get; init; }

    /// <summary>How a published leg is driven; null for any other.</summary>
    public Drive? Published { get; init; }

    /// <summary>Of the legs that do not fit together, a new one is rejected first.</summary>
    public bool IsNew => OnItsOwn is { Placed.Trip.Replanning: null };

    /// <summary>A leg that may be late is never rejected.</summary>
    public bool MayBeLate => OnItsOwn?.Placed.Trip.Replanning is { MayBeLate: true } or { UnderWay: not null };

    public static TourLeg Of(Journey journey, Driver? driver)
    {
        Trip trip = journey.Placed.Trip;
        return new TourLeg
        {
            Id = trip.Id,
            From = journey.Placed.Origin.Node,
            To = journey.Placed.Destination.Node,
            ReadyAt = trip.EarliestDeparture?.ToUnixTimeMilliseconds() ?? journey.Earliest,
            DueAt = journey.Latest,
            Sequence = trip.Sequence,
            Loading = Units.ToMilliseconds(trip.Loading),
            HasLeft = journey.IsUnderWay,
            HasOwnClock = trip.Driver is not null || journey.IsUnderWay,
            Driver = driver,
            OnItsOwn = journey,
        };
    }

    public static TourLeg Of(PublishedTrip trip, PlanningProblem problem, DrivingLimits? limits)
    {
        PublishedLeg leg = trip.Leg ?? PublishedLeg.Of(trip);
        return new TourLeg
        {
            Id = trip.Id,
            From = NodeOf(leg.From, problem.Network),
            To = NodeOf(leg.To, problem.Network),
            ReadyAt = leg.ReadyAt.ToUnixTimeMilliseconds(),
            DueAt = leg.DueAt.ToUnixTimeMilliseconds(),
            Sequence = leg.Sequence,
            Loading = Units.ToMilliseconds(leg.Loading),
            HasLeft = trip.Departure < problem.NotBefore,
            HasOwnClock = leg.HasOwnClock,
            Driver = limits is null ? null : new Driver(limits, leg.Clock.Clock, leg.Clock.Since),
            Published = Drive.Of(trip.Departure, trip.Arrival, leg.Waits),
        };
    }

    private static int NodeOf(string? id, RoadNetwork network) => id is not null && network.TryFindNode(id, out int node) ? node : Nowhere;
}
