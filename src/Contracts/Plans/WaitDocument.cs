namespace VppWorker.Contracts.Plans;

/// <summary>A wait at a stop on the way.</summary>
/// <param name="RouteIndex">The place of the stop in the trip's nodes.</param>
/// <param name="Seconds">How long it lasts.</param>
public sealed record WaitDocument(int RouteIndex, double Seconds)
{
    /// <summary>When the vehicle reaches the stop.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>When it drives on.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>Why it waits: one of <see cref="WaitReasons"/>.</summary>
    public string Reason { get; init; } = WaitReasons.Platoon;

    /// <summary>The stop's node.</summary>
    public string? Node { get; init; }

    /// <summary>The stop's name, where the network has one.</summary>
    public string? StopName { get; init; }

    /// <summary>The stop's longitude; null on a planar network.</summary>
    public double? Lon { get; init; }

    /// <summary>The stop's latitude; null on a planar network.</summary>
    public double? Lat { get; init; }
}

/// <summary>Values of <see cref="WaitDocument.Reason"/>. More may be added.</summary>
public static class WaitReasons
{
    /// <summary>The driver takes a break, or a part of one.</summary>
    public const string Break = "break";

    /// <summary>The driver takes the daily rest.</summary>
    public const string Rest = "rest";

    /// <summary>The vehicle waits for others.</summary>
    public const string Platoon = "platoon";

    /// <summary>Positions have shown the driver stopping unasked, and it was no break.</summary>
    public const string Unplanned = "unplanned";
}
