namespace VppWorker.Solver.Trips;

/// <summary>
/// A driver's clock at a trip's earliest departure. No value is negative, and each is at least the one before it. All zero is a
/// rested driver, whose shift starts at departure.
/// </summary>
/// <param name="DrivenSinceBreak">Driving since the last break or rest.</param>
/// <param name="DrivenSinceRest">Driving since the last rest.</param>
/// <param name="OnDuty">All the time since the last rest.</param>
public sealed record DriverState(TimeSpan DrivenSinceBreak, TimeSpan DrivenSinceRest, TimeSpan OnDuty);
