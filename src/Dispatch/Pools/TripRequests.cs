using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Pools;

/// <summary>Between a trip as it was sent, as its assignment keeps it, and as the solver gets it to plan it again.</summary>
internal static class TripRequests
{
    /// <summary>The request with the times that the solver took for it, which a later plan must not count from its own time.</summary>
    /// <param name="request">What the solver got.</param>
    /// <param name="trip">What it made of that.</param>
    /// <param name="notBefore">The first departure that the plan could have.</param>
    /// <param name="maxDelay">How much later than alone a trip without a deadline may arrive.</param>
    public static Trip ToKeep(Trip request, PlannedTrip trip, DateTimeOffset notBefore, TimeSpan maxDelay)
    {
        Replanning notes = (request.Replanning ?? new Replanning()) with { Standing = null };

        // A trip that may be late is not moved for bookings, so one that turned out to be on time does not keep that leave.
        if (trip.Late == TimeSpan.Zero && notes.NotBefore is null)
            notes = notes with { MayBeLate = false };

        // A timeline begins at the earliest departure, and a leg has its place in a tour by it.
        if (request.EarliestDeparture is null)
        {
            request = request with { EarliestDeparture = notBefore };
            notes = notes with { DepartureIsImplied = true };
        }

        if (request.LatestArrival is null)
        {
            DateTimeOffset implied = trip.Departure.GetValueOrDefault() - trip.Wait + trip.SoloDuration + maxDelay;
            request = request with { LatestArrival = Times.Later(implied, trip.Arrival.GetValueOrDefault()) };
            notes = notes with { DeadlineIsImplied = true };
        }

        return request with { Replanning = notes == new Replanning() ? null : notes };
    }

    /// <summary>The request of a vehicle that starts late. It is planned even if that costs it its deadline.</summary>
    public static Trip NotLeavingBefore(this Trip request, DateTimeOffset readyAt) =>
        request with { Replanning = (request.Replanning ?? new Replanning()) with { NotBefore = readyAt, MayBeLate = true } };

    /// <summary>Whether a version asks for just what the assignment answers.</summary>
    public static bool IsRepeatedBy(this Assignment assignment, TripVersion version, DateTimeOffset now) =>
        AsSent(assignment.Request) == version.Trip && assignment.Departure > now;

    /// <summary>Whether the trip is on the road, and a version differs from it only in what can still be changed there.</summary>
    public static bool IsAmendedUnderWayBy(this Assignment assignment, TripVersion version, DateTimeOffset now)
    {
        bool hasEnded = assignment.Past?.HasArrived ?? assignment.Arrival <= now;
        return assignment.Departure <= now && !hasEnded && !version.NotDeparted
            && AsSent(assignment.Request) != version.Trip && AsSent(assignment.Request.AmendedBy(version.Trip)) == version.Trip;
    }

    /// <summary>A kept request with another's deadline, destination and roles. With none, its deadline stays as an implied one.</summary>
    public static Trip AmendedBy(this Trip kept, Trip other) => kept with
    {
        Destination = other.Destination,
        LatestArrival = other.LatestArrival ?? kept.LatestArrival,
        CanLead = other.CanLead,
        CanFollow = other.CanFollow,
        Replanning = (kept.Replanning ?? new Replanning()) with { DeadlineIsImplied = other.LatestArrival is null },
    };

    /// <summary>The request as the solver gets it again. One that is late already may stay so.</summary>
    public static Trip ToPlanAgain(this Assignment assignment)
    {
        Replanning notes = assignment.Request.Replanning ?? new Replanning();
        return assignment.Request with { Replanning = notes with { MayBeLate = notes.MayBeLate || assignment.Trip.Late > TimeSpan.Zero } };
    }

    /// <summary>The same, to be planned from the route and times that it has.</summary>
    public static Trip ToImprove(this Assignment assignment)
    {
        Trip trip = assignment.ToPlanAgain();
        var standing = new StandingPlan(assignment.Trip.Nodes, assignment.Departure, assignment.Trip.Waits);
        return trip with { Replanning = trip.Replanning! with { Standing = standing } };
    }

    /// <summary>The same for a trip that has to move. A deadline that the planner gave it does not hold it back.</summary>
    public static Trip ToMove(this Assignment assignment, bool mayBeLate)
    {
        Trip trip = assignment.ToImprove();
        Replanning notes = trip.Replanning!;
        return trip with
        {
            LatestArrival = notes.DeadlineIsImplied ? null : trip.LatestArrival,
            Replanning = notes with { MayBeLate = notes.MayBeLate || mayBeLate },
        };
    }

    private static Trip AsSent(Trip kept) => kept with
    {
        EarliestDeparture = kept.Replanning is { DepartureIsImplied: true } ? null : kept.EarliestDeparture,
        LatestArrival = kept.Replanning is { DeadlineIsImplied: true } ? null : kept.LatestArrival,
        Replanning = null,
    };
}
