using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model.Forming;

/// <summary>A platoon while it is being formed: new trips that drive some edges in one order, perhaps behind a published convoy.</summary>
/// <param name="behind">The convoy at the first edge, if any.</param>
internal sealed class Formation(ConvoyPassage? behind)
{
    public ConvoyPassage? Behind => behind;

    /// <summary>The new trips at the first edge, in driving order.</summary>
    public List<Passage> Members { get; } = [];

    public int EdgeCount { get; set; } = 1;

    public int Size => Members.Count + (behind?.Convoy.Members.Count ?? 0);

    /// <summary>Its edges on the route of its first new trip.</summary>
    public Range Edges => Members[0].Index..(Members[0].Index + EdgeCount);

    public Platoon ToPlatoon(IReadOnlyList<Candidate> trips)
    {
        var members = new List<PlatoonMember>(Size);
        if (behind is (Convoy convoy, int index))
            members.AddRange(convoy.Members.Select(member => member with { RouteIndex = member.RouteIndex + index }));
        foreach (Passage member in Members)
            members.Add(new PlatoonMember(trips[member.Trip].TripId, member.Index));
        return PlatoonStretches.Along(trips[Members[0].Trip].Schedule, Edges, members);
    }
}

/// <summary>A new trip that may get places in platoons.</summary>
internal sealed record Candidate(string TripId, Schedule Schedule, Role Role)
{
    /// <summary>For each edge, a number that it shares with those who are with it there. Null goes by its times.</summary>
    public long[]? Groups { get; init; }
}
