using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Windowing;

internal sealed record WindowSettings
{
    public const double MostSeconds = 7 * 86_400;
    public const int MostTrips = 100_000;

    /// <summary>A window closes this long after its first trip.</summary>
    [Between(0, MostSeconds)]
    public double MaxSeconds { get; set; } = 30;

    /// <summary>A window closes at this many trips. A larger batch fills several.</summary>
    [Between(1, MostTrips)]
    public int MaxTrips { get; set; } = 2000;
}
