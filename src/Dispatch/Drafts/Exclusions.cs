using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Drafts;

/// <summary>What a window leaves out of its solve, because an earlier round found that it cannot be planned.</summary>
internal sealed class Exclusions
{
    public Dictionary<TripVersion, Refusal> Versions { get; } = [];

    /// <summary>Trips that cannot be planned again, and so keep their assignments.</summary>
    public Dictionary<string, Refusal> Replans { get; } = [];

    public void Add(WindowDraft draft, Refusal refusal)
    {
        if (draft.Replans.ContainsKey(refusal.TripId) || draft.Moved.ContainsKey(refusal.TripId))
            Replans.Add(refusal.TripId, refusal);
        else
            Versions.Add(draft.Versions[refusal.TripId], refusal);
    }
}
