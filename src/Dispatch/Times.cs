using VppWorker.Solver;

namespace VppWorker.Dispatch;

internal static class Times
{
    public static DateTimeOffset Earlier(DateTimeOffset a, DateTimeOffset b) => a < b ? a : b;

    public static DateTimeOffset Later(DateTimeOffset a, DateTimeOffset b) => a > b ? a : b;

    public static TimeSpan Least(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Most(TimeSpan a, TimeSpan b) => a > b ? a : b;

    /// <summary>Schedules are in whole milliseconds.</summary>
    public static DateTimeOffset UpToMillisecond(DateTimeOffset time) => Units.TimeAt(Units.CeilingMilliseconds(time));
}
