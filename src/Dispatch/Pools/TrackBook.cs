namespace VppWorker.Dispatch.Pools;

/// <summary>A working copy of what positions have shown. It is loaded apart from the trips, since most changes need none of it.</summary>
internal sealed class TrackBook(IPoolStore store)
{
    private readonly Dictionary<string, Track?> tracks = [];
    private readonly HashSet<string> changed = [];
    private SlowRoads? roads;

    /// <summary>It is loaded with the first tracks.</summary>
    public SlowRoads Roads => roads ?? throw new InvalidOperationException("No tracks have been loaded.");

    /// <summary>Null for a trip that has sent no position since it was last planned.</summary>
    public Track? this[Assignment trip] => tracks[trip.TripId] is { } track && track.PlanId == trip.PlanId ? track : null;

    public async Task LoadAsync(IEnumerable<string> tripIds, DateTimeOffset now)
    {
        roads ??= new SlowRoads(await store.FindRoadsSeenAsync(now - SlowRoads.Memory));
        string[] missing = [.. tripIds.Where(id => !tracks.ContainsKey(id)).Distinct()];
        if (missing.Length == 0)
            return;

        Dictionary<string, Track> found = await store.FindTracksAsync(missing);
        foreach (string id in missing)
            tracks.Add(id, found.GetValueOrDefault(id));
    }

    public void Put(string tripId, Track track)
    {
        tracks[tripId] = track;
        changed.Add(tripId);
    }

    public void ListIn(PoolChanges changes)
    {
        foreach (string tripId in changed)
            changes.Tracks.Add(tripId, tracks[tripId]!);
        changes.RoadsSeen.AddRange(roads?.Changes ?? []);
    }
}
