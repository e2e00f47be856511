using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Formats.Plans;

/// <summary>Between the solver's results and the plan document, which know nothing of each other.</summary>
internal static class PlanMapping
{
    /// <param name="trip">The trip.</param>
    /// <param name="network">The network that it was planned on, which knows where its stops lie.</param>
    /// <param name="costPerKm">The price of fuel that it was planned with, if any.</param>
    public static PlannedTripDocument ToDocument(this PlannedTrip trip, RoadNetwork network, double? costPerKm) => new()
    {
        TripId = trip.Id,
        VehicleId = trip.VehicleId,
        FleetId = trip.FleetId,
        Nodes = trip.Nodes,
        SkippedAtStart = trip.SkippedAtStart,
        SkippedAtEnd = trip.SkippedAtEnd,
        Departure = trip.Departure,
        Arrival = trip.Arrival,
        Cost = trip.Cost,
        Share = trip.Share,
        SoloCost = trip.SoloCost,
        SoloSeconds = trip.SoloDuration.TotalSeconds,
        SoloNodes = trip.SoloNodes,
        SoloTimeCost = trip.SoloTimeCost,
        TimeCost = trip.TimeCost,
        MoneySaved = MoneySaving.Of(trip.SoloCost - trip.Share, trip.TimeCost, costPerKm),
        Waits = [.. trip.Waits.Select(wait => ToDocument(wait, trip.Nodes[wait.RouteIndex], network))],
        Timeline = [.. trip.Timeline.Select(entry => ToDocument(entry, trip, network))],
        MarginKept = trip.MarginKept,
        Delays = [.. trip.Delays.Select(delay => new DelayDocument(delay.RouteIndex, delay.Duration.TotalSeconds))],
        LateSeconds = trip.Late.TotalSeconds,
        WaitSeconds = trip.Wait.TotalSeconds,
        WaitReason = trip.WaitReason is { } reason ? NameOf(reason) : null,
        HeldSeconds = trip.Held.TotalSeconds,
        HoldCost = trip.HoldCost,
        DetourCost = trip.DetourCost,
        DistanceMetres = trip.DistanceMetres,
        FollowerMetres = trip.FollowerMetres,
        OriginSnapMetres = trip.OriginSnapMetres,
        DestinationSnapMetres = trip.DestinationSnapMetres,
    };

    public static PlatoonDocument ToDocument(this Platoon platoon) => new()
    {
        PlatoonId = platoon.Id,
        Nodes = platoon.Nodes,
        Start = platoon.Start,
        End = platoon.End,
        Members = [.. platoon.Members.Select(member => new PlatoonMemberDocument(member.TripId, member.RouteIndex))],
    };

    public static Platoon ToPlatoon(this PlatoonDocument platoon) =>
        new(platoon.Nodes, platoon.Start, platoon.End, [.. platoon.Members.Select(
            member => new PlatoonMember(member.TripId, member.RouteIndex))]);

    public static RejectedTripDocument ToDocument(this RejectedTrip trip) => new(trip.Id, CodeOf(trip.Reason), trip.Message);

    private static WaitDocument ToDocument(Wait wait, string node, RoadNetwork network)
    {
        Position? position = DegreesOf(node, network);
        return new WaitDocument(wait.RouteIndex, wait.Duration.TotalSeconds)
        {
            Start = wait.Start,
            End = wait.End,
            Reason = NameOf(wait.Reason),
            Node = node,
            StopName = wait.StopName,
            Lon = position?.X,
            Lat = position?.Y,
        };
    }

    private static TimelineEntryDocument ToDocument(TimelineEntry entry, PlannedTrip trip, RoadNetwork network)
    {
        Position? position = DegreesInMidEdge(entry, trip, network) ?? DegreesOf(entry.From, network);
        return new TimelineEntryDocument(NameOf(entry.Activity), entry.Start, entry.End, entry.From)
        {
            ToNode = entry.Activity is DriverActivity.Drive or DriverActivity.EmptyRun ? entry.To : null,
            StopName = network.TryFindNode(entry.From, out int node) ? network.StopNameOf(node) : null,
            Lon = position?.X,
            Lat = position?.Y,
        };
    }

    /// <summary>Where an entry starts, if that is an end of its trip that lies between two nodes.</summary>
    private static Position? DegreesInMidEdge(TimelineEntry entry, PlannedTrip trip, RoadNetwork network)
    {
        bool isAtEnd = entry.Start >= trip.Arrival;
        double skipped = isAtEnd ? trip.SkippedAtEnd : trip.SkippedAtStart;
        if (skipped == 0 || network.Coordinates != CoordinateSystem.Geographic)
            return null;

        bool hasLeft = entry.Start > trip.Departure;
        bool isOnItsWayThere = trip.Timeline.Any(run => run.Activity == DriverActivity.EmptyRun && run.Start >= entry.Start);
        string[] ends = [.. isAtEnd ? trip.Nodes.TakeLast(2) : trip.Nodes.Take(2)];
        if ((hasLeft && !isAtEnd) || isOnItsWayThere || !network.TryFindEdges(ends, out int[] edges))
            return null;

        Position exact = network.LineOf(edges[0]).At(isAtEnd ? 1 - skipped : skipped);
        return new Position(Math.Round(exact.X, 6), Math.Round(exact.Y, 6));
    }

    private static Position? DegreesOf(string nodeId, RoadNetwork network) =>
        network.TryFindNode(nodeId, out int node) && network.Coordinates == CoordinateSystem.Geographic ? network.PositionOf(node) : null;

    private static string NameOf(DriverActivity activity) => activity switch
    {
        DriverActivity.Drive => Activities.Drive,
        DriverActivity.EmptyRun => Activities.EmptyRun,
        DriverActivity.Work => Activities.Work,
        DriverActivity.Break => Activities.Break,
        DriverActivity.Rest => Activities.Rest,
        DriverActivity.Wait => Activities.Wait,
        _ => throw new ArgumentOutOfRangeException(nameof(activity)),
    };

    private static string NameOf(WaitReason reason) => reason switch
    {
        WaitReason.Break => WaitReasons.Break,
        WaitReason.Rest => WaitReasons.Rest,
        WaitReason.Platoon => WaitReasons.Platoon,
        WaitReason.Unplanned => WaitReasons.Unplanned,
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };

    private static string CodeOf(RejectionReason reason) => reason switch
    {
        RejectionReason.Invalid => RejectionCodes.Invalid,
        RejectionReason.DuplicateTrip => RejectionCodes.DuplicateTrip,
        RejectionReason.UnknownNode => RejectionCodes.UnknownNode,
        RejectionReason.OffNetwork => RejectionCodes.OffNetwork,
        RejectionReason.NoRoute => RejectionCodes.NoRoute,
        RejectionReason.DeadlineUnreachable => RejectionCodes.DeadlineUnreachable,
        RejectionReason.NoStop => RejectionCodes.NoStop,
        RejectionReason.WeeklyLimit => RejectionCodes.WeeklyLimit,
        RejectionReason.VehicleConflict => RejectionCodes.VehicleConflict,
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
