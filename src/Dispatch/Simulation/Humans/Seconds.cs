namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>In this folder, every time is in seconds, and a moment is the seconds since the Unix epoch.</summary>
internal static class Seconds
{
    public const double Minute = 60;
    public const double Hour = 3600;

    /// <summary>The step of the simulated clock.</summary>
    public const double Tick = 10;

    public static double Of(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    public static DateTimeOffset ToTime(double moment) => DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(1000 * moment));
}
