namespace VppWorker.Contracts.Plans;

/// <summary>One thing that a driver does. It starts when the one before it ends.</summary>
/// <param name="Activity">One of <see cref="Activities"/>.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="Node">Where the vehicle stands, or sets off from.</param>
public sealed record TimelineEntryDocument(string Activity, DateTimeOffset Start, DateTimeOffset End, string Node)
{
    /// <summary>Where it drives to; null while it stands.</summary>
    public string? ToNode { get; init; }

    /// <summary>The name of the stop at <see cref="Node"/>, where the network has one.</summary>
    public string? StopName { get; init; }

    /// <summary>The longitude of <see cref="Node"/>; null on a planar network.</summary>
    public double? Lon { get; init; }

    /// <summary>The latitude of <see cref="Node"/>; null on a planar network.</summary>
    public double? Lat { get; init; }
}

/// <summary>Values of <see cref="TimelineEntryDocument.Activity"/>. More may be added.</summary>
public static class Activities
{
    /// <summary>Driving the trip's route.</summary>
    public const string Drive = "drive";

    /// <summary>Driving to its origin.</summary>
    public const string EmptyRun = "empty_run";

    /// <summary>Loading, unloading or a late start.</summary>
    public const string Work = "work";

    /// <summary>The driver's break, or a part of it.</summary>
    public const string Break = "break";

    /// <summary>The driver's daily rest.</summary>
    public const string Rest = "rest";

    /// <summary>Any other standing: for partners, or for the load to be ready.</summary>
    public const string Wait = "wait";
}
