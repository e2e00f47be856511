using VppWorker.Solver;

namespace VppWorker.Dispatch;

internal static class Times
{
    public static DateTimeOffset Earlier(DateTimeOffset a, DateTimeOffset b) => a < b ? a : b;

    public static DateTimeOffset Later(DateTimeOffset a, DateTimeOffset b) => a > b ? a : b;

    /// <summary>The time itself if it is a whole millisecond, as all times of a plan are, and else the next that is.</summary>
    public static DateTimeOffset NextMillisecond(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Units.CeilingMilliseconds(time));
}
