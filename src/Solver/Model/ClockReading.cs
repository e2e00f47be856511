namespace VppWorker.Solver.Model;

/// <summary>A <see cref="DriverClock"/> as plain figures, in milliseconds, to state or store it. The default is a rested driver.</summary>
/// <param name="SinceBreak">Driving since the last break or rest.</param>
/// <param name="SinceRest">Driving since the last rest.</param>
/// <param name="OnDuty">All the time since the last rest. While it is 0 the shift has not begun, and waiting does not begin it.</param>
/// <param name="HasFirstPart">Whether the first part of a split break has been taken.</param>
internal readonly record struct ClockReading(long SinceBreak, long SinceRest, long OnDuty, bool HasFirstPart = false)
{
    /// <summary>Driving and other work since the last break, or part of one.</summary>
    public long Worked { get; init; } = SinceBreak;

    public int ExtendedDaysLeft { get; init; }

    public int ReducedRestsLeft { get; init; }

    /// <summary>Null is no limit.</summary>
    public long? DrivingLeftThisWeek { get; init; }
}
