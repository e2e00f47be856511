using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Tests;

/// <summary>What a consumer knows from a pool's revisions and rejections alone.</summary>
internal sealed class Subscriber
{
    private readonly Dictionary<string, int> lastRevision = [];

    public Dictionary<string, SeenTrip> Assigned { get; } = [];

    /// <summary>The number of the revision that cancelled each trip.</summary>
    public Dictionary<string, int> Cancelled { get; } = [];

    public HashSet<string> EverCancelled { get; } = [];

    public List<SeenTrip> History { get; } = [];

    public List<(string TripId, string Code, string BatchId, bool AssignmentStands)> Rejections { get; } = [];

    public string? LastRejectionMessage { get; private set; }

    /// <summary>The ids whose cancellation said that no such trip was known.</summary>
    public List<string> CancelledUnknown { get; } = [];

    public SeenTrip this[string tripId] => Assigned[tripId];

    /// <summary>A trip's platoons, as in "m0-m2 a+b; m2-m4 a+b+c".</summary>
    public string PlatoonsOf(string tripId) => string.Join("; ", this[tripId].Platoons.Select(Describe));

    /// <summary>A trip's waits at stops, with their minutes, as in "h3 45 Break; h6 10 Platoon".</summary>
    public string WaitsOf(string tripId) => string.Join(
        "; ", this[tripId].Waits.Select(wait => $"{this[tripId].Nodes[wait.RouteIndex]} {wait.Duration.TotalMinutes} {wait.Reason}"));

    public void Take(PoolChanges changes, DateTimeOffset now)
    {
        foreach (Rejection rejection in changes.Rejections)
            Rejections.Add((rejection.Refusal.TripId, rejection.Refusal.Code, rejection.Batch.BatchId, rejection.AssignmentStands));
        LastRejectionMessage = changes.Rejections.LastOrDefault()?.Refusal.Message ?? LastRejectionMessage;
        CancelledUnknown.AddRange(changes.Revisions.Where(revision => revision.TripUnknown).Select(revision => revision.TripId));
        foreach (Revision revision in changes.Revisions)
        {
            Assert.Equal(lastRevision.GetValueOrDefault(revision.TripId) + 1, revision.Number);
            lastRevision[revision.TripId] = revision.Number;
            if (revision.Assignment is { IsCancelled: false } assignment)
            {
                Cancelled.Remove(revision.TripId);
                Assigned[revision.TripId] = See(assignment, revision.Number, now);
                History.Add(Assigned[revision.TripId]);
            }
            else
            {
                Assigned.Remove(revision.TripId);
                Cancelled[revision.TripId] = revision.Number;
                EverCancelled.Add(revision.TripId);
            }
        }
    }

    private static string Describe(Platoon platoon) =>
        $"{platoon.Nodes[0]}-{platoon.Nodes[^1]} {string.Join('+', platoon.Members.Select(member => member.TripId))}";

    public static SeenTrip See(Assignment assignment, int revision, DateTimeOffset now)
    {
        PlannedTrip trip = assignment.Trip;
        return new SeenTrip
        {
            TripId = trip.Id,
            VehicleId = trip.VehicleId,
            BatchId = assignment.Batch.BatchId,
            PlanId = assignment.PlanId.ToString(),
            Revision = revision,
            Replanning = assignment.Replanning,
            OccurredAt = now,
            Nodes = trip.Nodes,
            Departure = assignment.Departure,
            Arrival = assignment.Arrival,
            Waits = trip.Waits,
            Delays = trip.Delays,
            Timeline = trip.Timeline,
            SoloNodes = trip.SoloNodes ?? trip.Nodes,
            LateSeconds = trip.Late.TotalSeconds,
            WaitReason = trip.WaitReason,
            Platoons = assignment.Platoons,
            Cost = trip.Cost,
            Share = trip.Share,
            SoloCost = trip.SoloCost,
            TimeCost = trip.TimeCost,
            SoloTimeCost = trip.SoloTimeCost,
            SoloSeconds = trip.SoloDuration.TotalSeconds,
            WaitSeconds = trip.Wait.TotalSeconds,
            HeldSeconds = trip.Held.TotalSeconds,
            DetourCost = trip.DetourCost,
            FollowerMetres = trip.FollowerMetres,
        };
    }
}
