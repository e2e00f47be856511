using VppWorker.Solver.Model;

namespace VppWorker.Solver.Timing;

/// <summary>Some milliseconds spent at the link with this index in a route: at the stop where it begins, or by easing off on it.</summary>
internal readonly record struct LinkWait(int Index, long Time);

/// <summary>How a vehicle stands where its times are to be chosen: at its origin, at a stop, or on the road.</summary>
/// <param name="Standing">Its driver when it got there. So a break that has begun counts whole.</param>
/// <param name="Earliest">The first time at which it can go on, in Unix milliseconds.</param>
/// <param name="MayWait">False for one that goes on just then.</param>
internal readonly record struct Start(Progress Standing, long Earliest, bool MayWait = true);

/// <summary>One vehicle's links and waits, before they are expanded to a <see cref="Schedule"/>. Times are in milliseconds.</summary>
/// <param name="Links">The route.</param>
/// <param name="Driving">The time at the wheel, without easing off.</param>
internal sealed record Way(int[] Links, long Driving)
{
    /// <summary>The wait at the start, past the earliest time to go on.</summary>
    public long OriginWait { get; init; }

    /// <summary>The waits at stops, in driving order.</summary>
    public LinkWait[] Waits { get; init; } = [];

    /// <summary>Where it takes longer in order to be with others, in driving order.</summary>
    public LinkWait[] Easing { get; init; } = [];

    /// <summary>From the earliest time to go on until the arrival.</summary>
    public long Elapsed => OriginWait + Driving + Sum(Waits) + Sum(Easing);

    public bool HasSameTimesAs(Way other) =>
        OriginWait == other.OriginWait && Waits.AsSpan().SequenceEqual(other.Waits) && Easing.AsSpan().SequenceEqual(other.Easing);

    public long WaitAt(int index) => index == 0 ? OriginWait : At(Waits, index);

    public long EasingOn(int index) => At(Easing, index);

    private static long At(LinkWait[] times, int index)
    {
        foreach (LinkWait time in times)
        {
            if (time.Index == index)
                return time.Time;
        }

        return 0;
    }

    private static long Sum(LinkWait[] times) => times.Length == 0 ? 0 : times.Sum(time => time.Time);
}
