namespace VppWorker.Dispatch.Windows;

/// <summary>Which trips of a batch cannot wait for other windows to be planned, and the latest that their own may close.</summary>
internal sealed record Urgency(IReadOnlySet<string> TripIds, DateTimeOffset CloseBy)
{
    /// <summary>A window of up to so many trips is solved quickly enough for the urgent ones among them.</summary>
    public const int FewTrips = 200;

    public static Urgency None { get; } = new(new HashSet<string>(), DateTimeOffset.MaxValue);

    public Urgency And(Urgency other) =>
        other == None ? this : new Urgency(TripIds.Union(other.TripIds).ToHashSet(), Times.Earlier(CloseBy, other.CloseBy));
}
