namespace VppWorker.Contracts.Messages;

/// <summary>Values in <see cref="PlatoonAssignment.Changes"/>. More may be added.</summary>
public static class AssignmentChanges
{
    /// <summary>It takes other roads.</summary>
    public const string Route = "route";

    /// <summary>It stands at other stops.</summary>
    public const string Stops = "stops";

    /// <summary>It leaves, passes or reaches a place at another time.</summary>
    public const string Times = "times";

    /// <summary>It has other partners, or has them on other roads.</summary>
    public const string Platoons = "platoons";

    /// <summary>It pays another amount.</summary>
    public const string Share = "share";
}
