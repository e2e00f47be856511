namespace VppWorker.Solver;

/// <summary>Inside the solver, costs and lengths are whole thousandths and times whole milliseconds, so sums compare exactly.</summary>
internal static class Units
{
    /// <summary>Above any real cost or time, and small enough that a few of them add without overflow.</summary>
    public const long Infinite = long.MaxValue / 16;

    /// <summary>The last time that a plan can state, in Unix milliseconds.</summary>
    public static readonly long EndOfTime = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    public static DateTimeOffset TimeAt(long unixMilliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(unixMilliseconds, EndOfTime));

    public static long ToThousandths(double value) => (long)Math.Round(value * 1000);

    public static double FromThousandths(double thousandths) => Math.Round(thousandths) / 1000;

    public static long ToMilliseconds(TimeSpan time) => (long)Math.Round(time.TotalMilliseconds);

    /// <summary>Rounds up, so that nobody leaves before the time asked for.</summary>
    public static long CeilingMilliseconds(DateTimeOffset time) =>
        time.ToUnixTimeMilliseconds() + (time.UtcTicks % TimeSpan.TicksPerMillisecond == 0 ? 0 : 1);
}
