namespace VppWorker.Dispatch.Requests;

internal enum WindowKind
{
    /// <summary>Plans the trips that it holds, and those that repair has marked.</summary>
    Bookings,

    /// <summary>Plans trips that cannot wait. These windows have a line of their own, beside that of all the others.</summary>
    Urgent,

    /// <summary>Plans published trips again together, and publishes what is worth it.</summary>
    Review,

    /// <summary>Plans those trips again whose assignments do not hold on the latest version of the network.</summary>
    NewNetwork,
}

/// <summary>The departures from one time until just before another. Null is no limit.</summary>
internal sealed record DepartureRange(DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    public static DepartureRange All { get; } = new();

    public bool Holds(DateTimeOffset departure) => !(departure < From) && !(departure >= To);
}

/// <summary>What a window is to do. The range is that of the published trips which it looks at.</summary>
internal sealed record WindowTask(WindowKind Kind, DepartureRange Range)
{
    public static WindowTask Bookings { get; } = new(WindowKind.Bookings, DepartureRange.All);

    public static WindowTask Urgent { get; } = new(WindowKind.Urgent, DepartureRange.All);

    public static WindowTask NewNetwork { get; } = new(WindowKind.NewNetwork, DepartureRange.All);

    public static WindowTask Review(DepartureRange range) => new(WindowKind.Review, range);
}
