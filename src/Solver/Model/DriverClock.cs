using System.Runtime.CompilerServices;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Model;

/// <summary>
/// A driver's hours so far, in milliseconds, and the one place that knows what is lawful. The default is a rested driver.
/// </summary>
/// <param name="SinceBreak">Driving since the last break or rest.</param>
/// <param name="SinceRest">Driving since the last rest.</param>
/// <param name="OnDuty">All the time since the last rest. While it is 0 the shift has not begun, and waiting does not begin it.</param>
/// <param name="HasFirstPart">Whether the first part of a split break has been taken.</param>
internal readonly record struct DriverClock(int SinceBreak, int SinceRest, int OnDuty, bool HasFirstPart = false)
{
    /// <summary>Far beyond every limit. No count goes higher, so none overflows.</summary>
    private const int Ceiling = 1 << 29;

    public static DriverClock Of(DriverState? state) => state is null
        ? default
        : new DriverClock(Capped(state.DrivenSinceBreak), Capped(state.DrivenSinceRest), Capped(state.OnDuty));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DriverClock AfterDriving(long time) =>
        new(Capped(SinceBreak + time), Capped(SinceRest + time), Capped(OnDuty + time), HasFirstPart);

    /// <summary>Any wait that is long enough counts as a rest, a break or a part of one, whatever it was for.</summary>
    public DriverClock AfterWait(long time, DrivingLimits limits)
    {
        if (time >= limits.Rest || OnDuty == 0)
            return default;
        DriverClock waited = AfterIdling(time);
        if (time >= WaitThatEndsBreak(limits))
            return waited with { SinceBreak = 0, HasFirstPart = false };
        return time >= limits.FirstPart ? waited with { HasFirstPart = true } : waited;
    }

    /// <summary>The clock after time on duty that counts as nothing else.</summary>
    public DriverClock AfterIdling(long time) => this with { OnDuty = Capped(OnDuty + time) };

    /// <summary>
    /// The least wait, longer than the one given, that counts for more than it does: the first part, a break, a rest. Null if none does.
    /// </summary>
    public long? NextWaitThatCounts(long time, DrivingLimits limits)
    {
        if (time >= limits.Rest || OnDuty == 0)
            return null;
        if (!HasFirstPart && time < limits.FirstPart)
            return limits.FirstPart;
        return time < WaitThatEndsBreak(limits) ? WaitThatEndsBreak(limits) : limits.Rest;
    }

    /// <summary>The shortest wait that counts for as much as the one given.</summary>
    public long LeastWaitAsGoodAs(long time, DrivingLimits limits)
    {
        long least = 0;
        while (NextWaitThatCounts(least, limits) is { } next && next <= time)
            least = next;
        return least;
    }

    /// <summary>How much longer the driver may drive without a wait. Negative once a limit is broken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrivingLeft(DrivingLimits limits) => Math.Min(limits.BetweenBreaks - SinceBreak, DrivingLeftInShift(limits));

    /// <summary>The clock set back just far enough to allow so much more driving, where that is possible.</summary>
    public DriverClock WithDrivingLeft(long time, DrivingLimits limits) => this with
    {
        SinceBreak = (int)Math.Clamp(limits.BetweenBreaks - time, 0, SinceBreak),
        SinceRest = (int)Math.Clamp(limits.BetweenRests - time, 0, SinceRest),
        OnDuty = (int)Math.Clamp(limits.Shift - time, 0, OnDuty),
    };

    public bool IsLawful(DrivingLimits limits) => DrivingLeft(limits) >= 0;

    /// <summary>Whether this driver may do all that the other may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAsFreshAs(in DriverClock other) =>
        SinceBreak <= other.SinceBreak && SinceRest <= other.SinceRest && OnDuty <= other.OnDuty && (HasFirstPart || !other.HasFirstPart);

    /// <summary>The least waiting that so much more driving needs, were there a stop wherever one is wanted.</summary>
    public long LeastWaitingFor(long driving, DrivingLimits limits)
    {
        if (driving <= Math.Max(0, DrivingLeft(limits)))
            return 0;

        long beyondBreak = driving - Math.Max(0, limits.BetweenBreaks - SinceBreak);
        long beyondShift = driving - Math.Max(0, DrivingLeftInShift(limits));
        long rests = PeriodsFor(beyondShift, limits.BetweenRests);
        long breaks = Math.Max(0, PeriodsFor(beyondBreak, limits.BetweenBreaks) - rests);
        long inBreaks = breaks == 0 ? 0 : WaitThatEndsBreak(limits) + ((breaks - 1) * limits.Break);
        if (rests == 0 && OnDuty + driving + inBreaks > limits.Shift)
            return limits.Rest;
        return (rests * limits.Rest) + inBreaks;
    }

    private static long PeriodsFor(long driving, int period) => driving <= 0 ? 0 : driving <= period ? 1 : ((driving - 1) / period) + 1;

    private static int Capped(long time) => (int)Math.Min(time, Ceiling);

    private static int Capped(TimeSpan time) => Capped((long)Math.Ceiling(time.TotalMilliseconds));

    private int WaitThatEndsBreak(DrivingLimits limits) => HasFirstPart ? limits.SecondPart : limits.Break;

    private int DrivingLeftInShift(DrivingLimits limits) => Math.Min(limits.BetweenRests - SinceRest, limits.Shift - OnDuty);
}
