using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Worker.Commands;

/// <summary>Where a plan's tours rest on something that its user may not have meant. Each notice is one line.</summary>
internal static class TourNotices
{
    private const double LongHoldSeconds = 2 * 3600;

    public static IEnumerable<string> Of(PlanDocument plan, IEnumerable<Trip> asked, RoadNetwork network)
    {
        Dictionary<string, Trip> trips = asked.DistinctBy(trip => trip.Id).ToDictionary(trip => trip.Id, StringComparer.Ordinal);
        List<LaterLeg> legs =
        [
            .. from tour in plan.Trips.Where(leg => leg.VehicleId is not null).OrderBy(leg => leg.Departure).GroupBy(leg => leg.VehicleId)
               from pair in tour.Zip(tour.Skip(1))
               select new LaterLeg(pair.Second, trips[pair.Second.TripId], Before: trips[pair.First.TripId]),
        ];
        string?[] notices = [HeldUp(legs), plan.Options.HasDriverRules() ? RepeatedHours(legs) : null, WaitsOffStops(legs, network)];
        return notices.OfType<string>();
    }

    /// <summary>Legs wait hours where a column of vehicles holds a type or a placeholder. Without deadlines, only this shows it.</summary>
    private static string? HeldUp(List<LaterLeg> legs)
    {
        List<LaterLeg> held = legs.FindAll(leg => leg.SecondsHeld >= LongHoldSeconds);
        return held.MaxBy(leg => leg.SecondsHeld) is not { } worst
            ? null
            : $"notice: {UserText.Count(held.Count, "trip")} held up 2 hours or more by a vehicle's earlier legs, such as "
            + $"{worst.Name} for {PlanSummary.Duration(worst.SecondsHeld)} by {UserText.Quote(worst.Planned.VehicleId)}; "
            + "if that is not one vehicle, leave it empty, or pass --column vehicle_id=";
    }

    private static string? RepeatedHours(List<LaterLeg> legs)
    {
        List<LaterLeg> repeats = legs.FindAll(leg => leg.Asked is not { Driver: null, Allowances: null }
            && (leg.Asked.Driver, leg.Asked.Allowances) == (leg.Before.Driver, leg.Before.Allowances)
            && leg.Asked.EarliestDeparture > leg.Before.EarliestDeparture);
        return repeats.Count == 0
            ? null
            : $"warning: the hours of the leg before are stated again for a later time on {UserText.Count(repeats.Count, "trip")}, "
            + $"such as {repeats[0].Name}. That wipes out the driving in between; unless another driver takes over, leave them empty.";
    }

    private static string? WaitsOffStops(List<LaterLeg> legs, RoadNetwork network)
    {
        // Each entry of an empty run but its first starts where the driver has stood.
        List<LaterLeg> found = legs.FindAll(leg => leg.Planned.Timeline.Where(entry => entry.Activity == Activities.EmptyRun)
            .Skip(1)
            .Any(entry => !(network.TryFindNode(entry.Node, out int node) && network.IsStop(node))));
        return found.Count == 0
            ? null
            : $"notice: the empty run before {UserText.Count(found.Count, "trip")}, such as {found[0].Name}, has a break or a rest "
            + "where the network has no stop; the driver must find a place";
    }

    /// <summary>A leg that is not its vehicle's first, with what it and the leg before it asked for.</summary>
    private sealed record LaterLeg(PlannedTripDocument Planned, Trip Asked, Trip Before)
    {
        public string Name => UserText.Quote(Planned.TripId);

        /// <summary>Its own wait counts from when its vehicle is ready.</summary>
        public double SecondsHeld => ((Planned.Departure - Asked.EarliestDeparture)?.TotalSeconds ?? 0) - Planned.WaitSeconds;
    }
}
