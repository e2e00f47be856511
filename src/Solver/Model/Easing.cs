namespace VppWorker.Solver.Model;

/// <summary>Driving slower than the network says, so as to be with others.</summary>
internal static class Easing
{
    /// <summary>Nobody is asked to drive at less than this share of the network's speed.</summary>
    public const double LeastSpeed = 0.9;

    /// <summary>The longest that a vehicle may be asked to take for what the network has it drive in so many milliseconds.</summary>
    public static long Longest(long usual) => (long)(usual / LeastSpeed);
}
