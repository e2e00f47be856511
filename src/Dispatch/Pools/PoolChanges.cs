using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Pools;

/// <summary>What one transaction does to a pool's trips. Each revision and each rejection is also an event.</summary>
internal sealed class PoolChanges
{
    public List<TripState> Trips { get; } = [];

    public Dictionary<string, Track> Tracks { get; } = [];

    public List<RoadSeen> RoadsSeen { get; } = [];

    public List<Revision> Revisions { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    /// <summary>What became of each report from the road.</summary>
    public List<ReportOutcome> Reports { get; } = [];

    public List<string> EndedPlatoonIds { get; } = [];

    public List<(Platoon Platoon, RoadNetwork Network)> NewPlatoons { get; } = [];

    /// <summary>Each gets a window of its own, at the end of the line.</summary>
    public List<WindowTask> NextTasks { get; } = [];
}

/// <summary>An assignment on its network. A cancellation has neither.</summary>
internal sealed record Revision(string TripId, int Number, BatchStamp Batch, Assignment? Assignment, RoadNetwork? Network)
{
    public bool IsCancellation => Assignment is null or { IsCancelled: true };

    /// <summary>True for a cancellation of an id that the pool has never heard of. It is remembered all the same.</summary>
    public bool TripUnknown { get; init; }
}

/// <summary>A refusal of something in a batch, and whether an earlier assignment of its trip is still in force.</summary>
internal sealed record Rejection(BatchStamp Batch, Refusal Refusal, bool AssignmentStands);
