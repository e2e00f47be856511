namespace VppWorker.Dispatch.Pools;

/// <summary>How slow the last vehicle on an edge found it, and when, in Unix milliseconds.</summary>
internal sealed record RoadSeen(int NetworkId, int Edge, long At, double Slowness);

/// <summary>The jams that a pool's vehicles have met lately, for the forecasts of those behind them.</summary>
internal sealed class SlowRoads(IEnumerable<RoadSeen> stored)
{
    /// <summary>After this long, what was seen says nothing.</summary>
    public static readonly TimeSpan Memory = TimeSpan.FromHours(1);

    private readonly Dictionary<(int NetworkId, int Edge), RoadSeen> latest = stored.ToDictionary(road => (road.NetworkId, road.Edge));
    private readonly HashSet<(int NetworkId, int Edge)> changed = [];

    public IEnumerable<RoadSeen> Changes => changed.Select(key => latest[key]);

    /// <summary>A free road is kept only where it ends a jam.</summary>
    public void Add(RoadSeen seen)
    {
        RoadSeen? known = latest.GetValueOrDefault((seen.NetworkId, seen.Edge));
        if (known?.At > seen.At || (seen.Slowness <= 1 && known is not { Slowness: > 1 }))
            return;
        latest[(seen.NetworkId, seen.Edge)] = seen;
        changed.Add((seen.NetworkId, seen.Edge));
    }

    /// <summary>What to expect on entering an edge at some time: the jam that was seen, fading evenly over <see cref="Memory"/>.</summary>
    public double SlownessOf(int networkId, int edge, long entry)
    {
        if (!latest.TryGetValue((networkId, edge), out RoadSeen? seen))
            return 1;
        return 1 + ((seen.Slowness - 1) * Math.Clamp(1 - ((entry - seen.At) / Memory.TotalMilliseconds), 0, 1));
    }
}
