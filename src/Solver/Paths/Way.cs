namespace VppWorker.Solver.Paths;

/// <summary>A wait, in milliseconds, at the stop where the link at an index of a route begins.</summary>
internal readonly record struct LinkWait(int Index, long Time);

/// <summary>One vehicle's links and waits, before they are expanded to a <see cref="Model.Schedule"/>. Times are in milliseconds.</summary>
/// <param name="Links">The route.</param>
/// <param name="Driving">The time at the wheel.</param>
internal sealed record Way(int[] Links, long Driving)
{
    /// <summary>The wait at the origin, past the earliest departure.</summary>
    public long OriginWait { get; init; }

    /// <summary>The waits at stops, in driving order.</summary>
    public LinkWait[] Waits { get; init; } = [];

    /// <summary>From the earliest departure to the arrival.</summary>
    public long Elapsed => OriginWait + Driving + Waits.Sum(wait => wait.Time);
}
