namespace VppWorker.Solver.Model;

/// <summary>By how much all driving could take longer and still be lawful, in ten-thousandths of its time.</summary>
/// <param name="BeforeBreaks">Within the limits that a break lifts.</param>
/// <param name="BeforeRests">Within those that only a rest lifts.</param>
internal readonly record struct Margin(short BeforeBreaks, short BeforeRests)
{
    public const int Whole = 10_000;

    public bool IsAny => (BeforeBreaks | BeforeRests) != 0;

    public double Least => (double)Math.Min(BeforeBreaks, BeforeRests) / Whole;

    /// <param name="share">From 0 to 1.</param>
    public static short PartsOf(double share) => (short)Math.Round(share * Whole);
}

/// <summary>The driving that a driver should have left on getting to a stop, for it to be in safe reach. In milliseconds.</summary>
/// <param name="BeforeBreak">Within the limits that a break lifts.</param>
/// <param name="BeforeRest">Within those that only a rest lifts.</param>
internal readonly record struct Reserve(long BeforeBreak, long BeforeRest)
{
    /// <summary>One jam takes no less because the stop is near. That is worth an earlier break, but not a night's rest.</summary>
    private const long LeastDrivingBeforeBreak = 3_600_000;

    public static Reserve For(long driving, double margin) =>
        new((long)(margin * Math.Max(driving, LeastDrivingBeforeBreak)), (long)(margin * driving));
}
