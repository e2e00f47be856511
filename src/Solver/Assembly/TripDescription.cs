using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Assembly;

/// <summary>Writes a trip's schedule and bill out as the plan shows them.</summary>
internal sealed class TripDescription(LinkSchedules schedules)
{
    public PlannedTrip Of(Journey journey, Schedule schedule, Bill bill, TimeSpan held)
    {
        PlacedTrip placed = journey.Placed;
        var untimed = new PlannedTrip
        {
            Id = journey.Id,
            VehicleId = placed.Trip.VehicleId,
            FleetId = placed.Trip.FleetId,
            Nodes = schedule.NodesOf(..),
            SoloNodes = schedules.IsSoloRoute(journey, schedule.Edges) ? null : schedules.Alone(journey).NodesOf(..),
            SkippedAtStart = schedule.Skipped.AtStart,
            SkippedAtEnd = schedule.Skipped.AtEnd,
            OriginSnapMetres = placed.Trip.Origin.Node is null ? Math.Round(placed.Origin.Metres, 1) : null,
            DestinationSnapMetres = placed.Trip.Destination.Node is null ? Math.Round(placed.Destination.Metres, 1) : null,
            Held = held,
            Cost = bill.Cost.Figure,
            Share = bill.Share.Figure,
            FollowerMetres = bill.Followed.Metres,

            // These are derived below.
            Departure = null,
            Arrival = null,
            Wait = default,
            SoloCost = 0,
            SoloDuration = default,
            DetourCost = 0,
            DistanceMetres = 0,
        };
        return Figures.Of(untimed, journey.Duty, schedule, easing: [], journey.Baseline);
    }
}
