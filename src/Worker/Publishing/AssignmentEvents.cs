using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Formats.Maps;
using VppWorker.Formats.Plans;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Networks;

namespace VppWorker.Worker.Publishing;

/// <summary>An assignment as its driver needs it.</summary>
internal static class AssignmentEvents
{
    private static readonly (Changed Change, string Name)[] NamesOfChanges =
    [
        (Changed.Route, AssignmentChanges.Route), (Changed.Stops, AssignmentChanges.Stops), (Changed.Times, AssignmentChanges.Times),
        (Changed.Platoons, AssignmentChanges.Platoons), (Changed.Share, AssignmentChanges.Share),
    ];

    public static PlatoonAssignment Of(Pool pool, Revision revision, Guid eventId, DateTimeOffset storedAt)
    {
        Assignment assignment = revision.Assignment!;
        RoadNetwork network = revision.Network!;
        PlannedTripDocument trip = assignment.Trip.ToDocument(network, assignment.CostPerKm);
        return new PlatoonAssignment(trip)
        {
            EventId = eventId,
            OccurredAt = storedAt,
            Network = pool.Network,
            Pool = pool.Name,
            BatchId = revision.Batch.BatchId,
            PlanId = assignment.PlanId.ToString(),
            Revision = revision.Number,
            Status = assignment.HasArrived ? TripStatuses.Arrived
                : assignment.HasLeftBy(storedAt) ? TripStatuses.UnderWay
                : TripStatuses.Planned,
            Changes = [.. NamesOfChanges.Where(each => assignment.Changes.HasFlag(each.Change)).Select(each => each.Name)],
            Replanning = assignment.Replanning,
            Polyline = Polyline.Encode(network.ShapeOf(trip)),
            Platoons =
            [
                .. assignment.Platoons.Zip(assignment.PlatoonsAtOwnTimes(network), (agreed, own) =>
                    AsSeenBy(trip.TripId, own.ToDocument() with { PlatoonId = agreed.Id }, network)),
            ],
        };
    }

    /// <summary>The event, then ever shorter forms of it. The last has no list, and so a bounded size.</summary>
    public static IEnumerable<PlatoonAssignment> FullestFirst(PlatoonAssignment full)
    {
        yield return full;
        PlatoonAssignment shapeless = full with
        {
            Truncated = true,
            Polyline = "",
            SoloNodes = null,
            Platoons = [.. full.Platoons.Select(platoon => platoon with { Nodes = [] })],
        };
        yield return shapeless;
        yield return shapeless with { Platoons = [.. shapeless.Platoons.Select(platoon => platoon with { Members = [] })] };
        yield return shapeless with { Nodes = [], Platoons = [], Waits = [], Delays = [], Timeline = [] };
    }

    private static AssignedPlatoon AsSeenBy(string tripId, PlatoonDocument platoon, RoadNetwork network)
    {
        (int place, PlatoonMemberDocument own) = platoon.Members.Index().First(member => member.Item.TripId == tripId);
        return new AssignedPlatoon
        {
            PlatoonId = platoon.PlatoonId,
            Nodes = platoon.Nodes,
            Start = platoon.Start,
            End = platoon.End,
            Members = platoon.Members,
            Position = place + 1,
            RouteIndex = own.RouteIndex,
            Join = PointAt(platoon.Nodes[0], platoon.Start, network),
            Leave = PointAt(platoon.Nodes[^1], platoon.End, network),
        };
    }

    private static RoutePoint PointAt(string node, DateTimeOffset? time, RoadNetwork network)
    {
        Position? position = network.Coordinates == CoordinateSystem.Geographic ? network.PositionOf(network.NodeOf(node)) : null;
        return new RoutePoint(node, position?.X, position?.Y, time.GetValueOrDefault());
    }
}
