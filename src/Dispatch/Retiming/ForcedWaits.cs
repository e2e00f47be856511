using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// A delay may cost a driver a further break or rest. That is no cost of platooning, and partners must not pay for it, so it is counted
/// into what the trip would cost alone.
/// </summary>
internal static class ForcedWaits
{
    /// <summary>Alone means on the same route, knowing the same delays beforehand, and with no margin.</summary>
    public static Assignment WithForcedWaits(this Assignment trip, Schedule schedule, PlanningOptions options)
    {
        if (trip.Driver is not { } driver)
            return trip;

        var vehicle = new Vehicle(trip, schedule);
        vehicle.Leeway = Leeway.Of(vehicle, fixedUntil: 0, toldBy: trip.ReadyAt, otherLegs: []);
        if (vehicle.Leeway is null)
            return trip;

        var emptyRoads = new Traffic([]);
        emptyRoads.Watch([vehicle]);
        var cost = new TimingCost(vehicle, emptyRoads, options with { TimeMargin = 0 });
        Schedule alone = new WaitSearch(vehicle, emptyRoads, cost).Run().Schedule;

        CostModel costs = trip.Terms.ToCostModel();
        Cost chosen = costs.TimeOf(trip.ReadyAt, trip.Departure, trip.Arrival) - costs.TimeOf(trip.ReadyAt, alone.Departure, alone.Arrival);
        chosen = Cost.Max(Cost.Zero, chosen);
        Cost timeCost = Cost.FromFigure(trip.Trip.TimeCost);

        // Less than a part of a break is the time of a detour. As much below zero is a forced wait that a later report has taken back.
        Cost least = costs.TimeOnTheWay(TimeSpan.FromMilliseconds(driver.Limits.FirstPart));
        if (least == Cost.Zero || (timeCost - chosen < least && timeCost > -least))
            return trip;
        Cost soloTimeCost = Cost.FromFigure(trip.Trip.SoloTimeCost) + timeCost - chosen;
        return trip with { Trip = trip.Trip with { TimeCost = chosen.Figure, SoloTimeCost = soloTimeCost.Figure } };
    }
}
