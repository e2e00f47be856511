using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Assembly;

/// <summary>Writes a trip's schedule and bill out as the plan shows them.</summary>
internal sealed class TripDescription(LinkSchedules schedules, CostModel costs)
{
    public PlannedTrip Of(Journey journey, Schedule schedule, Bill bill, TimeSpan held)
    {
        PlacedTrip placed = journey.Placed;
        TimeSpan wait = schedule.Departure - journey.EarliestDeparture;
        (WaitReason atOrigin, WaitReason[] atStops) = journey.Driver?.ReasonsFor(schedule, journey.EarliestDeparture)
            ?? (WaitReason.Platoon, [.. schedule.Waits.Select(_ => WaitReason.Platoon)]);
        bool isOnlyHeld = atOrigin == WaitReason.Platoon && (bill.Stake.Platoons.Count == 0 || wait == held);
        return new PlannedTrip
        {
            Id = journey.Id,
            VehicleId = placed.Trip.VehicleId,
            FleetId = placed.Trip.FleetId,
            Nodes = schedule.NodesOf(..),
            SkippedAtStart = schedule.Skipped.AtStart,
            SkippedAtEnd = schedule.Skipped.AtEnd,
            Departure = schedule.IsTimed ? schedule.Departure : null,
            Arrival = schedule.IsTimed ? schedule.Arrival : null,
            Waits = [.. schedule.Waits.Select((each, i) => schedule.Described(each, atStops[i]))],
            Late = LatenessOf(schedule, placed.Trip.LatestArrival),
            Wait = wait,
            Held = held,
            HoldCost = costs.TimeAtOrigin(held).Figure,
            WaitReason = wait == TimeSpan.Zero || isOnlyHeld ? null : atOrigin,
            Cost = bill.Cost.Figure,
            Share = bill.Share.Figure,
            TimeCost = bill.Stake.TimeCost.Figure,
            SoloCost = bill.Stake.SoloCost.Figure,
            SoloTimeCost = journey.SoloTimeCost(costs).Figure,
            SoloDuration = TimeSpan.FromMilliseconds(journey.Solo.Elapsed),
            SoloNodes = schedules.IsSoloRoute(journey, schedule.Edges) ? null : schedules.Alone(journey).NodesOf(..),
            DetourCost = (schedule.RoadCost - bill.Stake.SoloCost).Figure,
            DistanceMetres = schedule.LengthOf(..).Metres,
            FollowerMetres = bill.Followed.Metres,
            OriginSnapMetres = placed.Trip.Origin.Node is null ? Math.Round(placed.Origin.Metres, 1) : null,
            DestinationSnapMetres = placed.Trip.Destination.Node is null ? Math.Round(placed.Destination.Metres, 1) : null,
        };
    }

    private static TimeSpan LatenessOf(Schedule schedule, DateTimeOffset? deadline) =>
        schedule.IsTimed && schedule.Arrival > deadline ? schedule.Arrival - deadline.Value : TimeSpan.Zero;
}
