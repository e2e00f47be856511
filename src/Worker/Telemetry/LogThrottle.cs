namespace VppWorker.Worker.Telemetry;

/// <summary>Lets a line that may apply to every message through twice a minute.</summary>
internal sealed class LogThrottle
{
    private const long IntervalMilliseconds = 30_000;

    private long nextAt;

    public bool Allows()
    {
        long now = Environment.TickCount64;
        long due = Volatile.Read(ref nextAt);
        return now >= due && Interlocked.CompareExchange(ref nextAt, now + IntervalMilliseconds, due) == due;
    }
}
