using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Drafts;

/// <summary>The published trips of the vehicles that a window plans for.</summary>
internal static class VehicleLegs
{
    /// <summary>A plan is made again if a leg that it did not know of lies this near to one of its own.</summary>
    private static readonly TimeSpan Near = TimeSpan.FromDays(1);

    /// <summary>Those that may have a bearing on trips which leave from a time on.</summary>
    public static async Task<List<Assignment>> FindAsync(IPoolStore pool, IEnumerable<string?> vehicleIds, DateTimeOffset from)
    {
        string[] vehicles = [.. vehicleIds.OfType<string>().Distinct()];
        DateTimeOffset since = from - DispatchRules.BearingOfALeg;
        return vehicles.Length == 0 ? [] : await pool.FindPublishedAsync(since, leavingBy: DateTimeOffset.MinValue, vehicles);
    }

    /// <summary>Whether a leg that the solver did not take as it now stands is in the way of the trips that are to be stored.</summary>
    /// <param name="book">The pool as it is now.</param>
    /// <param name="draft">What the solver saw.</param>
    /// <param name="planned">All that it planned.</param>
    /// <param name="stored">Those of them that are to be stored.</param>
    public static async Task<bool> ClashAsync(
        TripBook book, WindowDraft draft, IReadOnlyDictionary<string, PlannedTrip> planned, IReadOnlyCollection<string> stored)
    {
        ILookup<string?, PlannedTrip> byVehicle = stored.Select(tripId => planned[tripId]).ToLookup(trip => trip.VehicleId);
        Dictionary<string, PlannedTrip> assumed = draft.Published.ToDictionary(trip => trip.TripId, trip => trip.Trip);
        HashSet<string> replaced = [.. stored];
        foreach (Assignment leg in await FindAsync(book.Store, byVehicle.Select(vehicle => vehicle.Key), draft.NotBefore))
        {
            PlannedTrip? asAssumed = assumed.GetValueOrDefault(leg.TripId) ?? planned.GetValueOrDefault(leg.TripId);
            if (replaced.Contains(leg.TripId) || (asAssumed is not null && leg.DrivesLike(asAssumed)))
                continue;

            TimeSpan room = asAssumed is null ? Near : TimeSpan.Zero;
            if (byVehicle[leg.Trip.VehicleId].Any(trip => trip.Departure < leg.Arrival + room && leg.Departure - room < trip.Arrival))
                return true;
        }

        return false;
    }
}
