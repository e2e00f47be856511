using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>What positions have shown of a trip. All its times go on from here.</summary>
/// <param name="Entries">Its timeline so far, the approach included.</param>
/// <param name="Until">The end of that. A break that is still going on is left out, so that it can count whole.</param>
/// <param name="Clock">Its driver's hours then.</param>
internal sealed record Past(IReadOnlyList<TimelineEntry> Entries, DateTimeOffset Until, DriverClock Clock)
{
    public bool HasLeft { get; init; }

    public bool HasArrived { get; init; }

    /// <summary>Whether it stands, at the end, where or when it was not asked to.</summary>
    public bool IsOverdue { get; init; }

    /// <summary>How long it has stood for others, at its origin (index 0) and at stops. Its other standing was its own.</summary>
    public IReadOnlyList<Wait> ForOthers { get; init; } = [];

    /// <summary>Whether the wait at an index of the route, which begins at some time, is known to be the driver's own.</summary>
    public bool IsOwn(int index, DateTimeOffset start) =>
        start < Until ? !ForOthers.Any(wait => wait.RouteIndex == index) : start == Until && IsOverdue;
}
