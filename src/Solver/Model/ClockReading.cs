namespace VppWorker.Solver.Model;

/// <summary>A driver's clock at some time before a departure. From then on, the driver waits.</summary>
internal sealed record ClockReading(DriverClock Clock, DateTimeOffset Since);
