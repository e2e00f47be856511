namespace VppWorker.Solver.Paths;

/// <summary>A wait, in milliseconds, at the stop where the link at an index of a route begins.</summary>
internal readonly record struct LinkWait(int Index, long Time);

/// <summary>How a vehicle stands at its origin.</summary>
/// <param name="Earliest">The earliest departure, in Unix milliseconds.</param>
/// <param name="MayWait">False for one that is passing through.</param>
/// <param name="IsUnderWay">Whether a wait there is priced as time on the way.</param>
internal readonly record struct Start(long Earliest, bool MayWait = true, bool IsUnderWay = false);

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
    public long Elapsed => OriginWait + Driving + (Waits.Length == 0 ? 0 : Waits.Sum(wait => wait.Time));
}
