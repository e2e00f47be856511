using System.Diagnostics;

namespace VppWorker.Benchmarks.Reports;

internal readonly record struct Timed<T>(T Value, double Seconds);

internal static class Clock
{
    private const int MostRuns = 50;

    /// <summary>Below this, the system does not count processor time finely enough.</summary>
    private static readonly TimeSpan ShortestProcessorTime = TimeSpan.FromMilliseconds(OperatingSystem.IsWindows() ? 500 : 0.1);

    /// <summary>The time on the wall; or the processor time where that is less, since other processes then held this one up.</summary>
    public static Timed<T> Once<T>(Func<T> run)
    {
        (TimeSpan busyBefore, long start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        T value = run();
        (TimeSpan wall, TimeSpan busy) = (Stopwatch.GetElapsedTime(start), Environment.CpuUsage.TotalTime - busyBefore);
        return new Timed<T>(value, (busy < wall && busy > ShortestProcessorTime ? busy : wall).TotalSeconds);
    }

    /// <summary>
    /// The fastest of the runs that start within a budget. Compiling and other processes only ever add time, and both matter little to a
    /// run that is longer than the budget.
    /// </summary>
    public static Timed<T> Warm<T>(Func<T> run, double budgetSeconds)
    {
        long start = Stopwatch.GetTimestamp();
        Timed<T> fastest = Once(run);
        for (int runs = 1; runs < MostRuns && Stopwatch.GetElapsedTime(start).TotalSeconds < budgetSeconds; runs++)
            fastest = fastest with { Seconds = Math.Min(fastest.Seconds, Once(run).Seconds) };
        return fastest;
    }
}
