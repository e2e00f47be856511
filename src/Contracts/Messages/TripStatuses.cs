namespace VppWorker.Contracts.Messages;

/// <summary>Values of <see cref="PlatoonAssignment.Status"/>. More may be added.</summary>
public static class TripStatuses
{
    /// <summary>The trip has yet to leave.</summary>
    public const string Planned = "planned";

    /// <summary>Positions have shown it to have left. Without any, its departure has passed.</summary>
    public const string UnderWay = "under_way";

    /// <summary>A position has shown it at its end. Its times are final.</summary>
    public const string Arrived = "arrived";
}
