using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Integration.Tests.Dispatching;

/// <summary>Holds the events of a pool to the <see cref="PoolChecker"/>.</summary>
internal sealed class EventChecker(RoadNetwork network, PlanOptions options)
{
    private readonly PoolChecker checker = new(network, options.ToSolverOptions(), TimeSpan.FromSeconds(options.MinNoticeSeconds));

    public void Check(Subscriber pool, DateTimeOffset now)
    {
        pool.AssertComplete();
        checker.Remember(pool.History.Select(See));
        checker.Check(pool.Assigned.Values.Select(See).ToDictionary(trip => trip.TripId), pool.EverCancelled, now);
    }

    public void Hear(Message message) => checker.Hear(message);

    public void CheckHistory(Subscriber pool) => checker.CheckHistory(pool.History.Select(See));

    public void CheckAgainst(PlatoonAssignment trip, TripRequest request) => checker.CheckAgainst(See(trip), request.ToTrip());

    private static Wait See(WaitDocument wait) => new(wait.RouteIndex, TimeSpan.FromMilliseconds(Math.Round(wait.Seconds * 1000)))
    {
        Start = wait.Start,
        End = wait.End,
        Reason = Enum.Parse<WaitReason>(wait.Reason, ignoreCase: true),
    };

    private static TimelineEntry See(TimelineEntryDocument entry) => new(
        Enum.Parse<DriverActivity>(entry.Activity.Replace("_", "", StringComparison.Ordinal), ignoreCase: true),
        entry.Start,
        entry.End,
        entry.Node,
        entry.ToNode ?? entry.Node);

    public static SeenTrip See(PlatoonAssignment trip)
    {
        foreach (AssignedPlatoon platoon in trip.Platoons)
            Assert.Equal(new PlatoonMemberDocument(trip.TripId, platoon.RouteIndex), platoon.Members[platoon.Position - 1]);

        return new SeenTrip
        {
            TripId = trip.TripId,
            VehicleId = trip.VehicleId,
            BatchId = trip.BatchId,
            PlanId = trip.PlanId,
            Revision = trip.Revision,
            Replanning = trip.Replanning,
            OccurredAt = trip.OccurredAt,
            Nodes = trip.Nodes,
            Departure = trip.Departure!.Value,
            Arrival = trip.Arrival!.Value,
            Waits = [.. trip.Waits.Select(See)],
            Delays = [.. trip.Delays.Select(delay =>
                new Delay(delay.RouteIndex, TimeSpan.FromMilliseconds(Math.Round(delay.Seconds * 1000))))],
            Timeline = [.. trip.Timeline.Select(See)],
            SoloNodes = trip.SoloNodes ?? trip.Nodes,
            LateSeconds = trip.LateSeconds,
            WaitReason = trip.WaitReason is null ? null : Enum.Parse<WaitReason>(trip.WaitReason, ignoreCase: true),
            Platoons = [.. trip.Platoons.Select(PlanMapping.ToPlatoon)],
            Cost = trip.Cost,
            Share = trip.Share,
            SoloCost = trip.SoloCost,
            TimeCost = trip.TimeCost,
            SoloTimeCost = trip.SoloTimeCost,
            SoloSeconds = trip.SoloSeconds,
            WaitSeconds = trip.WaitSeconds,
            HeldSeconds = trip.HeldSeconds,
            DetourCost = trip.DetourCost,
            FollowerMetres = trip.FollowerMetres,
        };
    }
}
