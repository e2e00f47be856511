using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Admission.TripRefusal;

namespace VppWorker.Solver.Admission;

/// <summary>Narrows the windows of one vehicle's trips so that no plan can make them overlap.</summary>
internal static class VehicleCalendar
{
    /// <summary>Returns the journeys that fit. Each must end before the next may start, and none may overlap a published trip.</summary>
    public static List<Journey> Fit(
        IEnumerable<Journey> journeys, IEnumerable<PublishedTrip> published, TripTiming timing, List<RejectedTrip> rejected)
    {
        var fitted = new List<Journey>();
        List<Booking> bookings =
        [
            .. published
                .Select(trip => new Booking(trip.Id, trip.Departure.ToUnixTimeMilliseconds(), Units.CeilingMilliseconds(trip.Arrival)))
                .OrderBy(booking => booking.Start).ThenBy(booking => booking.TripId, StringComparer.Ordinal),
        ];

        // Latest first, so that a trip's successor is known to stand before the trip makes way for it.
        foreach (Journey journey in journeys.OrderByDescending(journey => journey.Earliest))
        {
            (long earliest, long latest) = (journey.Earliest, journey.Latest);
            string? other = null;
            foreach (Booking booking in bookings)
            {
                if (booking.Start <= earliest && earliest < booking.End)
                    (earliest, other) = (booking.End, booking.TripId);
                else if (earliest < booking.Start && booking.Start < latest)
                    (latest, other) = (booking.Start, booking.TripId);
            }

            if (fitted.Count > 0 && fitted[^1].Earliest < latest)
                (latest, other) = (fitted[^1].Earliest, fitted[^1].Id);

            Journey narrowed = timing.Within(journey, earliest, latest);
            if (TripTiming.IsInTime(narrowed))
            {
                fitted.Add(narrowed);
                continue;
            }

            (string? vehicle, double seconds) = (journey.Placed.Trip.VehicleId, narrowed.Solo.Elapsed / 1000.0);
            var refusal = new TripRefusal(
                RejectionReason.VehicleConflict,
                $"vehicleId: '{vehicle}' also drives '{other}', which leaves {Time(earliest)} to {Time(latest)} for a drive of {seconds} s.",
                "Move one of the trips, or use another vehicle.");
            rejected.Add(refusal.For(journey.Id));
        }

        return fitted;
    }

    private sealed record Booking(string TripId, long Start, long End);
}
