using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Windows;

/// <summary>Trips that are planned together. It keeps the limits that were in force when it opened.</summary>
internal sealed record Window(Guid Id, DateTimeOffset OpenedAt, DateTimeOffset ClosesAt, int TripCount, WindowLimits Limits)
{
    /// <summary>Null while it is open.</summary>
    public DateTimeOffset? ClosedAt { get; init; }

    public WindowTask Task { get; init; } = WindowTask.Bookings;

    public bool IsUrgent => Task.Kind == WindowKind.Urgent;

    /// <summary>How many more trips it takes.</summary>
    public int Room => Limits.MaxTrips - TripCount;

    public static Window Open(WindowLimits limits, DateTimeOffset now) =>
        new(Guid.CreateVersion7(now), now, now.AddSeconds(limits.MaxSeconds), TripCount: 0, limits);

    /// <summary>A closed window with no trips of its own, which plans those again that have lost their partners.</summary>
    public static Window ForReplans(WindowLimits limits, DateTimeOffset now) => Open(limits, now) with { ClosesAt = now, ClosedAt = now };

    /// <summary>A closed window with no trips of its own.</summary>
    public static Window For(WindowTask task, WindowLimits limits, DateTimeOffset now) => ForReplans(limits, now) with { Task = task };
}

/// <summary>The trips of one batch that went into one window.</summary>
internal sealed record WindowEntry(Guid WindowId, BatchStamp Batch, string[] TripIds);
