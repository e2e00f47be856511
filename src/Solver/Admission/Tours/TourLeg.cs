using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>
/// One trip of a vehicle: either one to be planned, or a published one, which stays as it is. Times are Unix milliseconds.
/// </summary>
internal sealed class TourLeg
{
    public string Id => Duty.Request.Id;

    /// <summary>What its times depend on, as far as is known without the plan's other legs.</summary>
    public required Duty Duty { get; init; }

    /// <summary>The id of the node at which it starts.</summary>
    public string From => Duty.Origin;

    /// <summary>The id of the node at which it ends.</summary>
    public required string To { get; init; }

    /// <summary>The earliest departure that it asked for.</summary>
    public long ReadyAt => Duty.Asked;

    /// <summary>Its deadline, or else the arrival that it would be allowed on its own.</summary>
    public long DueAt => OnItsOwn?.Latest ?? Duty.Deadline;

    public int? Sequence => Duty.Request.Sequence;

    public bool HasLeft { get; init; }

    /// <summary>The trip as if it were its vehicle's only one; null for a published leg.</summary>
    public Journey? OnItsOwn { get; init; }

    /// <summary>The times of a published leg; null for any other.</summary>
    public (long Departure, long Arrival)? Published { get; init; }

    /// <summary>That of a published leg.</summary>
    public IReadOnlyList<TimelineEntry> Timeline { get; init; } = [];

    /// <summary>Of the legs that do not fit together, a new one is rejected first.</summary>
    public bool IsNew => OnItsOwn is { Placed.Trip.Replanning: null };

    /// <summary>A leg that may be late is never rejected.</summary>
    public bool MayBeLate => OnItsOwn?.Placed.Trip.Replanning is { MayBeLate: true };

    public static TourLeg Of(Journey journey, PlanningProblem problem) =>
        new() { Duty = journey.Duty, To = problem.Network.IdOf(journey.Placed.Destination.Node), OnItsOwn = journey };

    public static TourLeg Of(PublishedTrip trip, PlanningProblem problem)
    {
        PublishedLeg leg = trip.Leg ?? PublishedLeg.Of(trip, problem.Options);
        long departure = trip.Departure.ToUnixTimeMilliseconds();
        string origin = (leg.Timeline.FirstOrDefault(entry => entry.Activity == DriverActivity.Drive) ?? leg.Timeline[0]).From;
        return new TourLeg
        {
            Duty = new Duty(leg.Request, leg.Terms, origin, departure, leg.Approach),
            To = leg.Timeline[^1].To,
            HasLeft = trip.Departure < problem.NotBefore,
            Published = (departure, Units.CeilingMilliseconds(trip.Arrival)),
            Timeline = leg.Timeline,
        };
    }
}
