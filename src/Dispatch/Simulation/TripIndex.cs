namespace VppWorker.Dispatch.Simulation;

/// <summary>The ids of trips, by something that several may share.</summary>
internal sealed class TripIndex<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, HashSet<string>> tripIds = [];

    public IEnumerable<string> Find(IEnumerable<TKey> keys) => keys.Distinct().SelectMany(key => tripIds.GetValueOrDefault(key) ?? []);

    public void Add(TKey key, string tripId)
    {
        if (!tripIds.TryGetValue(key, out HashSet<string>? sharing))
            tripIds[key] = sharing = [];
        sharing.Add(tripId);
    }

    public void Remove(TKey key, string tripId)
    {
        tripIds[key].Remove(tripId);
        if (tripIds[key].Count == 0)
            tripIds.Remove(key);
    }
}
