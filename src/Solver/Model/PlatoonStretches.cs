using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>Makes, compares, cuts and joins platoons.</summary>
internal static class PlatoonStretches
{
    /// <summary>Compares platoons by what they are, not by reference.</summary>
    public static IEqualityComparer<Platoon> Comparer { get; } = EqualityComparer<Platoon>.Create(
        (a, b) => a is null || b is null ? ReferenceEquals(a, b) : a.IsSameAs(b),
        platoon => HashCode.Combine(platoon.Start, platoon.Nodes.Count, platoon.Members.Count, platoon.Members[0]));

    /// <summary>The platoon that some members form on some edges of the schedule of any one of them.</summary>
    public static Platoon Along(Schedule schedule, Range edges, IReadOnlyList<PlatoonMember> members) => new(
        schedule.NodesOf(edges),
        schedule.IsTimed ? schedule.LeavesNode(edges.Start.Value) : null,
        schedule.IsTimed ? schedule.ReachesNode(edges.End.Value) : null,
        members);

    public static int EdgeCount(this Platoon platoon) => platoon.Nodes.Count - 1;

    public static bool Has(this Platoon platoon, string tripId) => platoon.Members.Any(member => member.TripId == tripId);

    /// <summary>Where the platoon starts in a member's route.</summary>
    public static int IndexOn(this Platoon platoon, string tripId) => platoon.Members.First(member => member.TripId == tripId).RouteIndex;

    /// <summary>The edges of a member's route that it drives in the platoon.</summary>
    public static Range EdgesOn(this Platoon platoon, string tripId)
    {
        int first = platoon.IndexOn(tripId);
        return first..(first + platoon.EdgeCount());
    }

    /// <summary>The index of a trip's route at which the last of its platoons ends; 0 if it has none.</summary>
    public static int AloneFrom(this IReadOnlyList<Platoon> platoons, string tripId) =>
        platoons.Count == 0 ? 0 : platoons[^1].EdgesOn(tripId).End.Value;

    public static bool IsSameAs(this Platoon platoon, Platoon other) =>
        ReferenceEquals(platoon, other)
        || (platoon.Start == other.Start
            && platoon.End == other.End
            && platoon.Nodes.Count == other.Nodes.Count
            && platoon.Nodes[0] == other.Nodes[0]
            && platoon.Nodes[^1] == other.Nodes[^1]
            && platoon.Members.SequenceEqual(other.Members));

    /// <summary>The part of the platoon on some edges of a member's route. They must lie within the platoon.</summary>
    public static Platoon Slice(this Platoon platoon, string tripId, Schedule schedule, Range edges)
    {
        Range whole = platoon.EdgesOn(tripId);
        if (edges.Equals(whole))
            return platoon;
        int skipped = edges.Start.Value - whole.Start.Value;
        return Along(schedule, edges, [.. platoon.Members.Select(member => member with { RouteIndex = member.RouteIndex + skipped })]);
    }

    /// <summary>
    /// The platoon of the members that stay, led by the first of them that may lead. Null if they are fewer than two, or none may lead.
    /// </summary>
    public static Platoon? Keeping(this Platoon platoon, Func<string, bool> stays, Func<string, Role> roleOf)
    {
        List<PlatoonMember> members = [.. platoon.Members.Where(member => stays(member.TripId))];
        if (members.Count == platoon.Members.Count)
            return platoon;
        if (members.Count < 2)
            return null;
        if (members[0] == platoon.Members[0])
            return platoon with { Members = members };

        int place = members.FindIndex(member => roleOf(member.TripId).CanLead());
        return place < 0 ? null : platoon with { Members = [members[place], .. members[..place], .. members[(place + 1)..]] };
    }

    /// <summary>True when the same vehicles drive on together, in whatever order, perhaps after a wait that they share.</summary>
    public static bool GoesOnAs(this Platoon first, Platoon next) =>
        first.Members.Count == next.Members.Count
        && first.Members.All(member => next.Members.Contains(member with { RouteIndex = member.RouteIndex + first.EdgeCount() }));

    /// <summary>Both stretches as one, in the order of the first.</summary>
    public static Platoon Then(this Platoon first, Platoon next) =>
        first with { Nodes = [.. first.Nodes, .. next.Nodes.Skip(1)], End = next.End };
}
